/**
 * Finds out when a file may have failed only because others ran beside it. Files that Tcl writes are claimed in turn
 * (see `claims.ts`); this is for those that other programs write, or that a test only reads, and for ports.
 */
import { watch, type FSWatcher } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ProjectTree } from '../infer/project-tree';
import { mentions } from '../infer/test-text';
import type { FileResult } from '../model/run';
import { messagesOf } from './shared-state';

const MOST_FOLDERS = 24;
const MOST_NAMES = 2000;

export class Clashes {
  /** When each name in the watched folders last changed. */
  private readonly changed = new Map<string, number>();
  private readonly watchers: FSWatcher[] = [];

  constructor(
    folders: string[],
    private readonly paths: string[],
    private readonly tree: ProjectTree,
  ) {
    const note = (_: string, name: string | null): void => {
      if (name && (this.changed.size < MOST_NAMES || this.changed.has(name)))
        this.changed.set(name, performance.now());
    };
    for (const folder of [...new Set(folders)].slice(0, MOST_FOLDERS)) {
      try {
        this.watchers.push(watch(folder, { persistent: false }, note).on('error', () => undefined));
      } catch {
        // With no watch to be had, only the messages of a failure can tell.
      }
    }
  }

  /** What a failed file has in common with another, if it changed since the file began. */
  async sharedBy(file: FileResult, since: number, appended: Set<string>): Promise<string | undefined> {
    const messages = messagesOf(file).join('\n');
    if (/address already in use/i.test(messages)) return 'a port';
    if (/database is locked/.test(messages)) return 'a database';
    // The system's word of a change may come after that of the process's end.
    await sleep(5);
    const own = this.tree.code(file.path);
    const helpers = file.loaded.map((path) => this.tree.code(path)).join('\n');
    const isAnothers = (name: string): boolean =>
      this.paths.some(
        (path) =>
          path !== file.path && this.tree.text(path).includes(name) && mentions(this.tree.code(path), name),
      );
    for (const [name, at] of this.changed) {
      if (at < since || appended.has(name) || name.length < 3 || name === 'coverage') continue;
      if (`${own}\n${helpers}`.split('\n').some((line) => line.includes('>>') && line.includes(name)))
        continue;
      if (mentions(helpers, name) || (mentions(own, name) && isAnothers(name))) return name;
    }
    // It may have come too early for a file that an earlier one makes.
    const missing = /"(?:[^"]*\/)?([^"/]+)": no such file/.exec(messages)?.[1];
    const isMadeBy = (path: string): boolean =>
      path < file.path &&
      this.tree
        .code(path)
        .split('\n')
        .some((line) => mentions(line, missing as string) && !/\b(?:source|load)\s/.test(line));
    return missing && this.paths.some(isMadeBy) ? missing : undefined;
  }

  close(): void {
    for (const watcher of this.watchers) watcher.close();
  }
}
