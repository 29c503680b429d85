/** Runs a job's command on our own terminal, leaving its input and output to itself. */
import { constants } from 'node:os';
import type { Job } from './job';
import { terminateTree } from './process-tree';
import { startProcess } from './start-process';

export interface Exit {
  /** As a shell would give it: 128 plus the number of the signal that killed the command. */
  code: number;
  signal: NodeJS.Signals | null;
}

/** `read` takes the job's events, now and then and once more at the end. `refusal` words a failure to start. */
export async function runInForeground(
  job: Job,
  [program = '', ...args]: string[],
  interruption: AbortSignal,
  read: () => void,
  refusal: (program: string, error: unknown) => Error,
  streams: [number, number] | ['inherit', 'inherit'] = ['inherit', 'inherit'],
): Promise<Exit> {
  const child = startProcess(program, args, { env: job.env, stdio: ['inherit', ...streams] });
  const terminate = (): void => void (child.pid !== undefined && terminateTree(child.pid, job.folder));
  // Ctrl-C reaches the command by itself, since it shares our terminal.
  interruption.addEventListener('abort', () => interruption.reason !== 'SIGINT' && terminate());
  const exit = await new Promise<Exit>((done, fail) => {
    job.watch(() => {
      try {
        read();
      } catch (error) {
        terminate();
        fail(error);
      }
    });
    child.on('error', (error) => fail(refusal(program, error)));
    child.on('exit', (code, signal) =>
      done({ code: code ?? 128 + constants.signals[signal ?? 'SIGKILL'], signal }),
    );
  });
  read();
  return exit;
}
