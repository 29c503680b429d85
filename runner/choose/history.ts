/** What earlier runs found out about each test file: whether it is failing, and what it loads. */
import { posix, resolve } from 'node:path';
import { digestOf, type FileDigests } from '../files/digests';
import { fileFailed, type FileResult, type Run } from '../model/run';
import { UserError } from '../model/user-error';
import { statOf } from '../files/paths';
import { running } from '../saved/provenance';
import { allLoaded } from '../verdicts/loaded-files';
import type { Settings } from '../config/settings';
import { emptyMemory, forget, readMemory, updateMemory, type Loads, type Memory } from './history-file';
import { failuresAfter, filterOf } from './open-failures';

/** Several states are kept, so that undoing an edit does not make a test file unknown. */
const STATES_KEPT = 20;

/** Tcl reads these in passing, so they are in no list of loaded files, yet they decide what is loaded. */
const INDEXES = ['pkgIndex.tcl', 'tclIndex'];

/** Lists of an earlier version leave out the files outside the root, so they must not pass for current. */
const LOADS_VERSION = 2;

export class History {
  private found?: Memory | string;
  /** The settings that can change what a file loads. A filter is allowed for apart from these. */
  private readonly how: unknown;

  constructor(private readonly settings: Settings) {
    const flags = { ...running(settings), '--match': '', '--skip': '' };
    this.how = [LOADS_VERSION, flags, settings.tclsh, process.env.TCLLIBPATH];
  }

  private read(): Memory | string {
    return (this.found ??= readMemory(this.settings.out));
  }

  private get memory(): Memory {
    const found = this.read();
    return typeof found === 'string' ? emptyMemory() : found;
  }

  /** Why nothing is known of these test files, if that is so. */
  whyUnknown(paths: string[]): string | undefined {
    const found = this.read();
    if (typeof found === 'string') return found;
    return paths.some((path) => found.tests.has(path)) ? undefined : 'no earlier run included any of them';
  }

  isFailing(path: string): boolean {
    return Boolean(this.memory.tests.get(path)?.failures.length);
  }

  /** What a test file loaded when it last ran, which may no longer hold. */
  lastLoaded(path: string): string[] {
    return this.memory.tests.get(path)?.loads?.loaded ?? [];
  }

  /** Every file that any test file has loaded. */
  get sources(): Set<string> {
    return new Set(this.memory.since.keys());
  }

  /**
   * What a test file loads, if that is certain. It is not if the file, anything that it loaded or the settings
   * have changed since it ran, or if one of `changes` is newer than that run: it may load all that a folder holds.
   */
  loadsOf(path: string, changes: Set<string>, digests: FileDigests): string[] | undefined {
    const { tests, since } = this.memory;
    const loads = tests.get(path)?.loads;
    // Whatever else it loads, that is enough to choose it.
    if (loads?.loaded.some((source) => changes.has(source))) return loads.loaded;
    if (!loads || !['', filterOf(this.settings)].includes(loads.filter)) return undefined;
    if ([...changes].some((change) => (since.get(change) ?? 0) > loads.at)) return undefined;
    return this.isCurrent(path, loads, digests) ? loads.loaded : undefined;
  }

  /** Never fails: where the history cannot be saved, it lasts as long as this object. */
  async record(run: Run, digests: FileDigests): Promise<void> {
    const learn = (memory: Memory): void => this.learn(memory, run, digests);
    try {
      this.found = await updateMemory(this.settings.out, learn);
    } catch (error) {
      if (!(error instanceof UserError || (error instanceof Error && 'syscall' in error))) throw error;
      learn((this.found = this.memory));
      forget(this.settings.out);
    }
  }

  private learn({ tests, since }: Memory, run: Run, digests: FileDigests): void {
    const at = Date.parse(run.startedAt);
    const used = new Set(run.files.flatMap((file) => [file.path, ...allLoaded(file)]));
    const unsteady = new Set([...used].filter((path) => digests.changedSince(path, at)));
    for (const file of run.files) {
      const earlier = tests.get(file.path);
      const isWhole =
        file.status !== 'error' &&
        !(this.settings.bail && fileFailed(file)) &&
        ![file.path, ...allLoaded(file)].some((path) => unsteady.has(path));
      tests.set(file.path, {
        failures: failuresAfter(earlier?.failures ?? [], file, this.settings, digests.of(file.path)),
        loads: file.loadsUnknown
          ? undefined
          : isWhole
            ? this.loadsAfter(earlier?.loads, file, at, digests)
            : earlier?.loads,
      });
    }
    for (const path of tests.keys()) if (!statOf(resolve(this.settings.root, path))) tests.delete(path);
    const sources = new Set([...tests.values()].flatMap(({ loads }) => loads?.loaded ?? []));
    for (const path of since.keys()) if (!sources.has(path)) since.delete(path);
    for (const path of sources) if (!since.has(path)) since.set(path, Math.min(at, digests.changedAt(path)));
  }

  private loadsAfter(earlier: Loads | undefined, file: FileResult, at: number, digests: FileDigests): Loads {
    const { path } = file;
    const loaded = allLoaded(file);
    const filter = filterOf(this.settings);
    // Some of a file's tests may load less than all of them did.
    if (filter !== '' && earlier?.filter === '' && this.isCurrent(path, earlier, digests)) return earlier;
    const state = this.stateOf(path, loaded, digests);
    const isSame = earlier?.filter === filter && earlier.loaded.join('\0') === loaded.join('\0');
    const states = isSame ? earlier.states.filter((other) => other !== state) : [];
    return { loaded, states: [...states, state].slice(-STATES_KEPT), filter, at };
  }

  private isCurrent(path: string, { loaded, states }: Loads, digests: FileDigests): boolean {
    return states.includes(this.stateOf(path, loaded, digests));
  }

  private stateOf(path: string, loaded: string[], digests: FileDigests): string {
    const folders = [...new Set(loaded.map((source) => posix.dirname(source)))];
    const indexes = folders.flatMap((folder) => INDEXES.map((name) => posix.join(folder, name)));
    const files = [path, ...loaded, ...indexes, ...this.settings.setup];
    return digestOf([this.how, files.map((file) => digests.of(file))]);
  }
}
