/** Finds and starts a program that the user has named. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { statOf } from '../files/paths';
import { IS_WINDOWS } from '../files/system-paths';

/** On Windows, Node itself finds only `.exe` files and refuses a batch file, which is how vendors' tools start. */
export function startProcess(program: string, args: string[], options: SpawnOptions): ChildProcess {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only Windows pays for loading it
  const start = IS_WINDOWS ? (require('cross-spawn') as typeof spawn) : spawn;
  return start(program, args, options);
}

/** `tclsh`, unless the PATH has only one with a version in its name, as Tcl's own Windows build installs. */
export function defaultTclsh(): string {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = IS_WINDOWS
    ? ['tclsh', 'tclsh86t', 'tclsh86', 'tclsh90', 'tclsh85t', 'tclsh85']
    : ['tclsh', 'tclsh8.6', 'tclsh9.0', 'tclsh8.5'];
  const isFound = (name: string): boolean =>
    folders.some((folder) => statOf(join(folder, IS_WINDOWS ? `${name}.exe` : name)));
  return names.find(isFound) ?? 'tclsh';
}
