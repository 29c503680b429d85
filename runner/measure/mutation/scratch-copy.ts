/** A copy of the project for one job to run mutants in. After each run it is put back as it was. */
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isOutside, projectPath } from '../../files/paths';
import { relocatedEnvironment } from './relocate';
import type { Entry, Snapshot } from './snapshot';

/** With more entries than this, the system is asked which folders changed, so that not all need a look. */
const SCANNED_WHOLE = 100;

/** Linux drops events beyond 16,384 that wait, and Node does not say so. */
const MOST_EVENTS = 2000;

function signature({ ino, mode, size, ctimeMs, mtimeMs }: fs.Stats, kind: Entry['kind']): string {
  return kind === 'folder' ? `${ino} ${mode}` : `${ino} ${mode} ${size} ${ctimeMs} ${mtimeMs}`;
}

/** It follows no link. */
function remove(path: string): void {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return fs.rmSync(path, { force: true });
  fs.chmodSync(path, 0o700);
  for (const name of fs.readdirSync(path)) remove(join(path, name));
  fs.rmdirSync(path);
}

interface Placed {
  entry: Entry;
  /** The file in the snapshot. */
  source?: string;
  /** What the entry looked like once it was made. */
  signature?: string;
}

export class ScratchCopy {
  readonly root: string;
  /** Leads the tests into this copy, and gives them a temporary folder that is emptied with it. */
  readonly env: NodeJS.ProcessEnv;
  /** By folder, then by name. Paths are absolute. */
  private readonly layout = new Map<string, Map<string, Placed>>();
  private readonly own: Placed = { entry: { kind: 'folder', mode: 0o700 } };
  private watchers?: Map<string, fs.FSWatcher>;
  private readonly touched = new Set<string>();
  private events = 0;

  /** With `hasNeighbours`, what stands beside the project is linked beside the copy. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly folder: string,
    hasNeighbours: boolean,
  ) {
    const { names, entries, settings } = snapshot;
    const temporary = join(folder, 'tmp');
    this.root = join(folder, 'in', ...names);
    this.env = {
      ...relocatedEnvironment(settings.root, this.root),
      TMPDIR: temporary,
      TMP: temporary,
      TEMP: temporary,
    };
    const place = (path: string, placed: Placed): void =>
      void this.layout.set(
        dirname(path),
        (this.layout.get(dirname(path)) ?? new Map<string, Placed>()).set(path, placed),
      );
    place(temporary, { ...this.own });
    for (let path = this.root; path !== folder; path = dirname(path))
      place(path, { entry: { kind: 'folder', mode: 0o755 } });
    for (const [path, entry] of entries)
      place(join(this.root, path), { entry, source: join(snapshot.root, path) });
    for (const [path, target] of hasNeighbours ? snapshot.neighbours() : [])
      place(join(this.root, path), { entry: { kind: 'link', target } });
    if (process.platform === 'linux' && entries.size > SCANNED_WHOLE) this.watchers = new Map();
    this.mend(folder, this.own, true);
  }

  /** Runs a task with these files in place of the project's, and then undoes all that it did to the copy. */
  async with<T>(files: Iterable<[path: string, content: Buffer]>, task: () => Promise<T>): Promise<T> {
    for (const [path, content] of files) {
      const absolute = join(this.root, path);
      const { entry } = this.layout.get(dirname(absolute))?.get(absolute) ?? {};
      if (entry?.kind !== 'file') continue;
      // The file may be one that its owner cannot write.
      fs.rmSync(absolute);
      fs.writeFileSync(absolute, content, { mode: entry.stats.mode });
      this.touched.add(dirname(absolute));
    }
    try {
      return await task();
    } finally {
      await this.restore();
    }
  }

  close(): void {
    for (const watcher of this.watchers?.values() ?? []) watcher.close();
    this.watchers = undefined;
  }

  private async restore(): Promise<void> {
    // The events of a process that has ended are waiting by now, and a whole turn of the loop delivers them.
    for (let turn = 0; this.watchers && turn < 2; turn++) await nextTurn();
    const isWhole = !this.watchers || this.events > MOST_EVENTS;
    // A folder sorts before those within it, and so is sound by the time that they are looked at.
    for (const path of isWhole ? [this.folder] : [...this.touched].sort())
      this.mend(path, this.layout.get(dirname(path))?.get(path) ?? this.own, isWhole, true);
    this.touched.clear();
    this.events = 0;
  }

  private mend(path: string, placed: Placed, isDeep: boolean, isEntered = isDeep): void {
    const { entry } = placed;
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    const isIntact = stats !== undefined && signature(stats, entry.kind) === placed.signature;
    if (!isIntact) {
      if (stats) remove(path);
      this.make(path, placed);
    }
    if (entry.kind !== 'folder' || (isIntact && !isEntered)) return;
    const wanted = this.layout.get(path) ?? new Map<string, Placed>();
    // A folder that was removed and made again may have its old number, and no watcher.
    this.watch(path);
    for (const name of fs.readdirSync(path)) if (!wanted.has(join(path, name))) remove(join(path, name));
    for (const [inner, one] of wanted) this.mend(inner, one, isDeep || !isIntact);
  }

  private make(path: string, placed: Placed): void {
    const { entry, source = '' } = placed;
    if (entry.kind === 'folder') fs.mkdirSync(path, { mode: entry.mode | 0o700 });
    else if (entry.kind === 'link') {
      const inner = projectPath(this.snapshot.settings.root, entry.target);
      fs.symlinkSync(isOutside(inner) ? entry.target : join(this.root, inner), path);
    } else {
      fs.copyFileSync(source, path, fs.constants.COPYFILE_FICLONE);
      fs.utimesSync(path, entry.stats.atime, entry.stats.mtime);
    }
    placed.signature = signature(fs.lstatSync(path), entry.kind);
  }

  private watch(folder: string): void {
    if (!this.watchers) return;
    const earlier = this.watchers.get(folder);
    try {
      const watcher = fs.watch(folder, { persistent: false }, () => {
        this.events++;
        this.touched.add(folder);
      });
      this.watchers.set(
        folder,
        watcher.on('error', () => this.close()),
      );
      earlier?.close();
    } catch {
      // The system is out of watches.
      this.close();
    }
  }
}
