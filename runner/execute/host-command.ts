/** What the runner has to know about the command line of a host. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isGroupRunning } from './process-tree';
import { findProgram } from './start-process';
import { statOf } from '../files/paths';

function isProgram(word: string | undefined, name: string): boolean {
  return new RegExp(`^(?:${name})[\\d.]*[tsg]*(?:\\.exe)?$`, 'i').test(basename(word ?? ''));
}

/** Only tclsh is known to have all its commands when the agent starts, and to tell of an error in its script. */
export function isPlainTclsh(command: string[]): boolean {
  return command.length === 1 && /^tclsh/i.test(basename(command[0] as string));
}

export function isTclProgram(word: string | undefined): boolean {
  return isProgram(word, 'tclsh|wish|expect');
}

/** The text of a script or a makefile. Empty for anything else. */
export function textOf(path: string): string {
  const stats = statOf(path);
  try {
    return stats?.isFile() && stats.size < 2 ** 18 ? readFileSync(path, 'latin1') : '';
  } catch {
    return '';
  }
}

/** Whether a program is a shell script that sets TCL_LIBRARY, and passes its arguments on without looking at them. */
function isLibraryWrapper(program: string): boolean {
  const text = textOf(findProgram(program) ?? '');
  return (
    /\bTCL_LIBRARY\b/.test(text) &&
    /\$[@*]|%\*/.test(text) &&
    !/\$\{?[1-9](?!\+)|%~?\w*[1-9]|\.tcl\b/.test(text)
  );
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

/** The index of the script of a host that runs it without `source`, or without our TCL_LIBRARY, and so needs the launcher in its place. */
export function hostScriptAt(command: string[]): number | undefined {
  const host = startsDisplay(command) ? command.findIndex((word) => isProgram(word, 'expect|wish')) : 0;
  let at = -1;
  if (isProgram(command[host], 'expect|wish')) {
    at = host + 1;
    while (/^-(f|d|n|N|-)$/.test(command[at] ?? '')) at++;
  } else if (isProgram(command[host], 'yosys') && command.includes('-c')) {
    at = command.indexOf('-c') + 1;
  } else if (isProgram(command[host], 'jimsh')) {
    at = host + 1;
  } else if (isLibraryWrapper(command[0] ?? '')) {
    at = command.findIndex((word, index) => index > 0 && /\.(tcl|test|exp|do)$/.test(word));
  }
  return statOf(command[at] ?? '')?.isFile() ? at : undefined;
}

/** Why a command under `cover` may have run no agent, and the way round. */
export function nothingMeasured(label: string): string {
  return (
    `Nothing was measured: ${label} started no Tcl interpreter, or only one whose TCL_LIBRARY it sets itself. ` +
    'To measure such a one, begin its script or start-up file with: ' +
    'if {[info exists env(TCL_TEST_AGENT)]} {source $env(TCL_TEST_AGENT)}'
  );
}
