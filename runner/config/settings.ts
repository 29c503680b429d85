/** What flags and `tcl-test.json` come to: a value for each row of `flags.ts`. Paths are absolute; globs are relative to the root. */
import type { FlagKey, FLAGS } from './flags';
import type { Inferred } from './inferred';

export type Settings = { [Key in FlagKey]: Awaited<ReturnType<(typeof FLAGS)[Key]['read']>> } & {
  /** The real path of the folder that holds `tcl-test.json`, else of `here`. */
  root: string;
  /** The folder that the run was started from. Paths that were typed are relative to it. */
  here: string;
  /** The settings that a flag or the config gives, as against defaults. */
  given: FlagKey[];
  /** Those of them that the config gives. */
  configured: FlagKey[];
  /** With `FILE:LINE`: the lines whose tests are to run, by the file's real path. */
  places?: Record<string, { starts: number[]; ranges: number[] }>;
  /** Absent until the test files have been found. */
  inferred?: Inferred;
  /** The flags, as typed, that bear on how a file runs. */
  rerunFlags: string[];
};
