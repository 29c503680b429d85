/** Starts a program that the user has named. */
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';

export function startProcess(program: string, args: string[], options: SpawnOptions): ChildProcess {
  return spawn(program, args, options);
}
