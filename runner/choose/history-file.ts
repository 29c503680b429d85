/** The file in `--out` that remembers earlier runs. It is a cache: without it, everything runs. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeAtomically } from '../files/atomic-write';
import { digestOf } from '../files/digests';
import { errorCode } from '../model/user-error';
import { statOf } from '../files/paths';
import type { OpenFailure } from './open-failures';

const NAME = '.tcl-test-history.json';
const VERSION = 1;

/** The lock is held for milliseconds, so one as old as this was left by a run that was killed. */
const STALE_LOCK_MS = 5000;

/** What a test file loaded when it last ran to its end. */
export interface Loads {
  loaded: string[];
  /** Digests of the settings and the contents with which it has loaded just these files. The latest is last. */
  states: string[];
  /** Its `--match` and `--skip`. */
  filter: string;
  /** When that run began. */
  at: number;
}

export interface Memory {
  tests: Map<string, { loads?: Loads; failures: OpenFailure[] }>;
  /** For each loaded file, a time when it is known to have existed. */
  since: Map<string, number>;
}

export function emptyMemory(): Memory {
  return { tests: new Map(), since: new Map() };
}

type Entries<T> = T extends Map<infer Key, infer Value> ? [Key, Value][] : never;
type Stored = { [Key in keyof Memory]: Entries<Memory[Key]> };

/** The memory, or why there is none. A checksum stands in for a schema, which would slow the start of each run. */
export function readMemory(out: string): Memory | string {
  const path = join(out, NAME);
  if (!statOf(path)) return 'there is no earlier run to go by';
  try {
    const { version, checksum, memory } = JSON.parse(fs.readFileSync(path, 'utf8')) as {
      version: unknown;
      checksum: unknown;
      memory: Stored;
    };
    if (version !== VERSION) return `${path} is from another release of tcl-test`;
    if (checksum !== digestOf(memory)) return `${path} is damaged`;
    fs.accessSync(out, fs.constants.W_OK);
    return { tests: new Map(memory.tests), since: new Map(memory.since) };
  } catch (error) {
    if (errorCode(error) === undefined) return `${path} is damaged`;
    return `${path} cannot be read and written, so it may be out of date`;
  }
}

async function lock(path: string): Promise<void> {
  for (const deadline = Date.now() + STALE_LOCK_MS; ; await sleep(10)) {
    try {
      return fs.mkdirSync(path);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
      if (Date.now() > Math.min(deadline, (statOf(path)?.mtimeMs ?? Infinity) + STALE_LOCK_MS)) return;
    }
  }
}

/** Reads, changes and writes under a lock, so that two runs at once lose nothing of each other's. */
export async function updateMemory(out: string, change: (memory: Memory) => void): Promise<Memory> {
  const path = join(out, NAME);
  fs.mkdirSync(out, { recursive: true });
  await lock(`${path}.lock`);
  try {
    const found = readMemory(out);
    const memory = typeof found === 'string' ? emptyMemory() : found;
    change(memory);
    const stored: Stored = { tests: [...memory.tests], since: [...memory.since] };
    writeAtomically(path, JSON.stringify({ version: VERSION, checksum: digestOf(stored), memory: stored }));
    return memory;
  } finally {
    fs.rmSync(`${path}.lock`, { recursive: true, force: true });
  }
}

/** For when an update fails: a history that lacks the last run's failures would mislead. */
export function forget(out: string): void {
  try {
    fs.rmSync(join(out, NAME), { force: true });
  } catch {
    // The folder cannot be written, and `readMemory` does not trust such a one.
  }
}
