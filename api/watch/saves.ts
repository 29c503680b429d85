/**
 * Tells which files were saved, made or deleted. chokidar drops events that come close together, and an editor's
 * one save is many, so an event only says where to look: a file has changed if it differs from when last seen.
 */
import type { Stats } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FSWatcher } from 'chokidar';
import { hasTestName } from '../../runner/choose/find-tests';
import { causeOf, errorCode } from '../../runner/model/user-error';
import { statOf } from '../../runner/files/paths';

/** Longer than a tick of the kernel's file clock, so that a write after it gives the file another time. */
const QUIET_MS = 12;

/** A file that has come or gone may be one half of an editor's save by renaming. */
const RENAME_MS = 80;

/** A file that is written without pause must not hold the others up. */
const PATIENCE_MS = 500;

export interface Save {
  /** Absolute. */
  path: string;
  /** As `Date.now` counts. */
  at: number;
}

function signature(stats: Stats | undefined): string | undefined {
  return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : undefined;
}

function complaint(error: unknown): string {
  return ['ENOSPC', 'EMFILE'].includes(errorCode(error) ?? '')
    ? "the system's limit on watched files is reached, so saves may be missed. Raise it, or set CHOKIDAR_USEPOLLING=1."
    : `saves may be missed in ${(error as NodeJS.ErrnoException).path}: ${causeOf(error)}`;
}

export class Saves {
  private readonly watcher: FSWatcher;
  private readonly seen = new Map<string, string | undefined>();
  /** Where to look, and when the last event for it came. */
  private readonly hints = new Map<string, number>();
  private readonly followed = new Set<string>();
  private lastHint = 0;
  private isReady = false;

  /** `wake` is called whenever something may have changed. */
  constructor(out: string, wake: () => void, warn: (message: string) => void) {
    const isSkipped = (path: string): boolean =>
      (path === out || /^\.|^node_modules$/.test(basename(path))) && !this.followed.has(path);
    this.watcher = new FSWatcher({
      atomic: false,
      alwaysStat: true,
      ignored: (path, stats) => Boolean(stats?.isDirectory()) && isSkipped(path),
    });
    const hint = (path: string): void => {
      this.hints.set(path, (this.lastHint = Date.now()));
      wake();
    };
    this.watcher.on('all', (event, path, stats) => {
      if (event === 'add' && !this.isReady) this.seen.set(path, signature(stats));
      else hint(path);
    });
    this.watcher.on('raw', (_, name, details) => {
      const { watchedPath } = details as { watchedPath?: string };
      if (this.isReady && watchedPath)
        hint(this.seen.has(watchedPath) || !name ? watchedPath : join(watchedPath, name));
    });
    const said = new Set<string>();
    this.watcher.on('error', (error) => {
      if (errorCode(error) === 'ELOOP' || said.has(complaint(error))) return;
      said.add(complaint(error));
      warn(complaint(error));
    });
  }

  /** Watches these files and folders too. The first call resolves once they have been read. */
  async follow(paths: string[]): Promise<void> {
    const fresh = paths.filter((path) => !this.followed.has(path) && !this.seen.has(path) && statOf(path));
    for (const path of fresh) {
      this.followed.add(path);
      if (statOf(path)?.isFile()) this.seen.set(path, signature(statOf(path)));
    }
    if (fresh.length > 0) this.watcher.add(fresh);
    if (!this.isReady) await new Promise<void>((resolve) => this.watcher.once('ready', resolve));
    this.isReady = true;
  }

  private async settle(quietMs: number): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let wait; (wait = Math.min(this.lastHint + quietMs, deadline) - Date.now()) > 0;) await sleep(wait);
  }

  private isHalfSaved(path: string): boolean {
    const isThere = signature(statOf(path)) !== undefined;
    return this.seen.has(path) ? !isThere : isThere && !hasTestName(path);
  }

  get hasHints(): boolean {
    return this.hints.size > 0;
  }

  /** What has changed since the last call. */
  async take(): Promise<Save[]> {
    await this.settle(QUIET_MS);
    if ([...this.hints.keys()].some((path) => this.isHalfSaved(path))) await this.settle(RENAME_MS);
    const saves = [...this.hints].flatMap(([path, heardAt]) => {
      const stats = statOf(path);
      const now = signature(stats);
      if (now === this.seen.get(path)) return [];
      if (now === undefined) this.seen.delete(path);
      else this.seen.set(path, now);
      return { path, at: Math.min(heardAt, stats?.ctimeMs ?? Infinity) };
    });
    this.hints.clear();
    return saves;
  }

  close(): Promise<void> {
    return this.watcher.close();
  }
}
