/** Under `cover`, reads a command's output on its way to our own streams. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Job } from './job';
import { Output } from './output';
import type { Workspace } from './workspace';

export class PassedOutput {
  readonly stdout: Output;
  private readonly stderr?: Output;

  /** With `isJoined`, both streams go to standard output, which alone keeps their order. */
  constructor(workspace: Workspace, job: Job, isJoined: boolean) {
    this.stdout = new Output(workspace, job);
    if (isJoined) return;
    const folder = workspace.fresh('stderr');
    mkdirSync(folder);
    this.stderr = new Output(workspace, { folder, outputPath: join(folder, 'output') });
  }

  get descriptors(): [number, number] {
    return [this.stdout.descriptor, (this.stderr ?? this.stdout).descriptor];
  }

  /** Passes on what has come, and gives its whole lines. */
  *newText(isOver: boolean): Iterable<string> {
    for (const name of ['stdout', 'stderr'] as const) {
      const output = this[name];
      if (!output) continue;
      output.catchUp();
      process[name].write(output.unshownBytes());
      yield* output.newText(isOver);
    }
  }

  close(): void {
    this.stdout.close();
    this.stderr?.close();
  }
}
