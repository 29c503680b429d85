/** The saved run, `run.json`: a Run, and what it takes to tell whether it may be merged with another. */
import type { Run, Shard } from './run';

export const SAVED_RUN_NAME = 'run.json';
export const SAVED_RUN_FORMAT = 'tcl-test run';

/** Keys may be added within a version. Any other change needs a new one, and a reader for each before it. */
export const SAVED_RUN_VERSION = 1;

/** One start of the runner. A merged run has several. */
export interface Part {
  /** Random, so that a copy of a run is not counted twice. */
  id: string;
  /** `cover` measures another program, and so has no test files. */
  command: 'run' | 'cover';
  shard?: Shard;
}

export interface SavedRun {
  format: typeof SAVED_RUN_FORMAT;
  version: typeof SAVED_RUN_VERSION;
  parts: Part[];
  /** The settings that decide what is measured, by flag. All merged runs must agree on them. */
  measuring: Record<string, string>;
  /** The settings that decide what a test file does, by flag. The shards of a suite must agree on them. */
  running: Record<string, string>;
  /** The test files that were found, before `--shard`, `--changed` or `--failed` chose among them. */
  suite: string[];
  /** Digests of the files that the run used, by path. */
  used: Record<string, string>;
  /** For a shard, digests of the other Tcl files of its checkout, which another shard may have used. */
  unused: Record<string, string>;
  /** The `--min` figures, by key. */
  min: Record<string, number>;
  /** The `--min-file` figures. */
  minFile?: Record<string, number>;
  /** The problems and warnings of `run` that judge it as a whole. A merge drops them and judges afresh. */
  provisional: string[];
  run: Run;
}
