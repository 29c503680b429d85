/** A run's temporary folder. Only its owner can open it, and it holds all that the runner and the agents exchange. */
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { killStrays } from './process-tree';

function removeFolder(path: string): void {
  try {
    fs.rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A test has left a folder that its owner may not write.
    unlock(path);
    fs.rmSync(path, { recursive: true, force: true });
  }
}

/** Lets the next test file start first. The path is within a workspace, whose end tries again and reports a failure. */
export function removeSoon(path: string): void {
  setImmediate(() => {
    try {
      removeFolder(path);
    } catch {
      // It goes with the workspace.
    }
  });
}

function unlock(folder: string): void {
  fs.chmodSync(folder, 0o700);
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) unlock(join(folder, entry.name));
  }
}

/** One listener serves them all, however many runs go at once. */
const open = new Set<Workspace>();

function disposeAll(): void {
  for (const workspace of open) workspace.dispose();
}

export class Workspace {
  readonly path = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'tcl-test-')));
  private made = 0;

  /** Without `ownsProcesses`, what the user's command has left running is left alone. */
  constructor(private readonly ownsProcesses: boolean) {
    if (open.size === 0) process.on('exit', disposeAll);
    open.add(this);
  }

  /** A path that nothing has yet. */
  fresh(prefix: string): string {
    return join(this.path, `${prefix}-${++this.made}`);
  }

  dispose(): void {
    open.delete(this);
    if (open.size === 0) process.off('exit', disposeAll);
    if (this.ownsProcesses) killStrays(this.path);
    removeFolder(this.path);
  }
}
