/** What the runner has to know about the command line of a host. */
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isGroupRunning } from './process-tree';
import { statOf } from '../files/paths';

function isProgram(word: string | undefined, name: string): boolean {
  return new RegExp(`^(?:${name})[\\d.]*(?:\\.exe)?$`, 'i').test(basename(word ?? ''));
}

/** Only tclsh is known to have all its commands when the agent starts, and to tell of an error in its script. */
export function isPlainTclsh(command: string[]): boolean {
  return command.length === 1 && /^tclsh/i.test(basename(command[0] as string));
}

function startsDisplay(command: string[]): boolean {
  return isProgram(command[0], 'xvfb-run');
}

/** Left to itself, xvfb-run gives every file that runs at once the same display, and all but one fail. */
export function withOwnDisplay(command: string[]): string[] {
  if (!startsDisplay(command) || command.some((word) => /^(-n|--server-num)/.test(word))) return command;
  return command.toSpliced(1, 0, '-a');
}

/** xvfb-run ends before its X server has. Killed just then, the server would leave its display locked. */
export async function displayClosed(command: string[], group: number): Promise<void> {
  if (!startsDisplay(command)) return;
  for (let waited = 0; waited < 1000 && isGroupRunning(group); waited += 10) await sleep(10);
}

/** The index of the script of a host that runs it without `source`, and so needs the launcher in its place. */
export function hostScriptAt(command: string[]): number | undefined {
  const host = startsDisplay(command) ? command.findIndex((word) => isProgram(word, 'expect|wish')) : 0;
  let at = -1;
  if (isProgram(command[host], 'expect|wish')) {
    at = host + 1;
    while (/^-(f|d|n|N|-)$/.test(command[at] ?? '')) at++;
  } else if (isProgram(command[host], 'yosys') && command.includes('-c')) {
    at = command.indexOf('-c') + 1;
  }
  return statOf(command[at] ?? '')?.isFile() ? at : undefined;
}
