/** Finds and starts a program that the user has named. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { statOf } from '../files/paths';
import { IS_WINDOWS } from '../files/system-paths';

/** The file that a shell would run for this name. */
export function findProgram(name: string): string | undefined {
  const folders = /[\\/]/.test(name) ? [''] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = IS_WINDOWS && !/\.(com|exe|bat|cmd)$/i.test(name) ? ['.com', '.exe', '.bat', '.cmd'] : [''];
  for (const folder of folders) {
    const found = endings.map((ending) => join(folder, name + ending)).find((path) => statOf(path)?.isFile());
    if (found) return found;
  }
  return undefined;
}

/** Node itself refuses a batch file, which is how vendors' tools start on Windows. */
export function startProcess(program: string, args: string[], options: SpawnOptions): ChildProcess {
  if (!IS_WINDOWS || !/\.(bat|cmd)$/i.test(findProgram(program) ?? '')) return spawn(program, args, options);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a batch file pays for loading it
  return (require('cross-spawn') as typeof spawn)(program, args, options);
}

/** `tclsh`, unless the PATH has only one with a version in its name, as Tcl's own Windows build installs. */
export function defaultTclsh(): string {
  const versions = IS_WINDOWS ? ['86t', '86', '90', '85t', '85'] : ['8.6', '9.0', '8.5'];
  return ['', ...versions].map((version) => `tclsh${version}`).find(findProgram) ?? 'tclsh';
}
