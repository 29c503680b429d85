/** A Run: everything that one run found out. It is plain JSON data, and enough to write every report. */
import type { Audit } from './audit';
import type { Changes } from './changes';
import type { Coverage } from './coverage';
import type { Mutation, MutationEvent } from './mutation';
import type { Origin } from './origin';
import type { CallGraph, VariableTable } from './recordings';

export type TestStatus = 'passed' | 'failed' | 'skipped';

export interface Failure {
  /** One line: what went wrong. Failures with one cause have the same message. */
  message: string;
  /** Both are set when a result, an output or an error code differed. */
  expected?: string;
  actual?: string;
  /** tcltest's `-match` mode, when it is not `exact`. */
  match?: string;
  /** Tcl's errorInfo, without the frames of tcltest and of the agent. */
  stack?: string;
  errorCode?: string;
  /** Where two lists or dicts differ, a sentence each. */
  differences?: string[];
  /** The place in the project's own code, and the way there. */
  origin?: Origin;
  /** Advice on this failure. The file's `hint` repeats its first. */
  hint?: string;
}

export interface TestResult {
  name: string;
  description: string;
  status: TestStatus;
  /** The file that `line` is in, when that is not the test file: under `all.tcl`, say. */
  file?: string;
  line?: number;
  durationMs: number;
  skipReason?: string;
  failure?: Failure;
  /** What a failed test printed, on both streams. */
  output?: string;
  /** It failed, then passed on a retry. `failure` holds the earlier failure. */
  flaky?: boolean;
}

export type FileStatus = 'passed' | 'failed' | 'empty' | 'error';

/** Why a file did not finish. */
export interface FileError {
  kind: 'script' | 'exit' | 'crash' | 'timeout';
  message: string;
  /** The test that was running. It is also in `tests`, as failed. */
  test?: string;
  /** The file that `line` is in, when that is not the test file. */
  file?: string;
  /** The line that raised a `script` error, or that called `exit`. */
  line?: number;
  stack?: string;
  /** The place in the project's own code, and the way there. */
  origin?: Origin;
  /** Advice on this failure. The file's `hint` repeats its first. */
  hint?: string;
}

/** Where a file's verdicts came from. With `exit-code` and `golden`, the whole script is the one test. */
export const JUDGES = ['tcltest', 'tap', 'exit-code', 'dejagnu', 'patterns', 'golden'] as const;

export interface FileResult {
  /** Relative to the root, with `/`. */
  path: string;
  status: FileStatus;
  judgedBy: (typeof JUDGES)[number];
  error?: FileError;
  /** Why an `empty` file ran no test, as in "it only defines procs". */
  emptyReason?: string;
  /** What the reader should know of a verdict that is right by the rules, such as tests that were never reached. */
  remarks?: string[];
  /** Advice on a failure that the working folder or a missing package caused. */
  hint?: string;
  tests: TestResult[];
  durationMs: number;
  /** The start and the end of what the file printed, on both streams. */
  output: string;
  /** How often the file ran, when `--retries` made that more than once. */
  attempts?: number;
  /** The file failed, then passed on a retry. */
  flaky?: boolean;
  /** The files under the root that it loaded, sorted. */
  loaded: string[];
  /** Those outside the root, apart from Tcl's own library. They too are relative to the root. */
  loadedOutside?: string[];
  /** It started a Tcl that we could not follow, so it may have loaded other files too. */
  loadsUnknown?: boolean;
}

/** Names one test of a run: the test file's path and the test's name. */
export interface TestRef {
  path: string;
  name: string;
}

/** The tests that reach something: how many there are, and the first of them by path and name. */
export interface TestRefs {
  count: number;
  first: TestRef[];
}

export interface Shard {
  /** Counts from 1. */
  index: number;
  count: number;
  /** Identifies the whole suite that was split, so that shards of different suites are not merged. */
  suite: string;
}

export interface Run {
  /** False when a test failed, a file did not finish, or there is a problem. */
  ok: boolean;
  /** Absolute. */
  root: string;
  /** ISO 8601. */
  startedAt: string;
  durationMs: number;
  /** Sorted by path. */
  files: FileResult[];
  /** Test files that never started, or were stopped by `--bail`. */
  notRun: string[];
  /** Reasons to fail that belong to no file, a sentence each: no test ran, a `--min` was missed. */
  problems: string[];
  /** What the reader should know though it fails nothing, a sentence each: what could not be measured. */
  warnings: string[];
  interrupted: boolean;
  /** The flags that a command needs to rerun one of these files in the same way. */
  rerunFlags: string[];
  shard?: Shard;
  /** Each of these is absent when it was not measured. */
  coverage?: Coverage;
  audit?: Audit;
  calls?: CallGraph;
  variables?: VariableTable;
  /** With `--diff`. */
  changes?: Changes;
  mutation?: Mutation;
  /** How often each stubbed command was called. */
  stubs?: Record<string, number>;
}

/** What a run tells its reporters while it goes, in the order it happens. */
export type RunEvent =
  | { type: 'run-started'; paths: string[] }
  | { type: 'file-started'; path: string }
  | { type: 'test-started'; path: string; name: string }
  /** What a file has printed, in order with its tests. It is sent only with `verbose`. */
  | { type: 'output'; path: string; text: string }
  | { type: 'test-finished'; path: string; test: TestResult }
  | { type: 'test-slow'; path: string; name: string; elapsedMs: number }
  /** `reason` is given when that is not `--retries`, as in "it needed a display". */
  | { type: 'file-retried'; path: string; attempt: number; reason?: string }
  | { type: 'file-finished'; file: FileResult }
  /** `--repeat` is about to run every file again. `round` counts from 1. */
  | { type: 'run-repeated'; round: number; rounds: number }
  /** A sentence for the user that is no part of any report, such as why these files were chosen. */
  | { type: 'notice'; message: string }
  | MutationEvent;

export function fileFailed(file: FileResult): boolean {
  return file.status === 'failed' || file.status === 'error';
}

export function isOk(run: Omit<Run, 'ok'>): boolean {
  return (
    !run.interrupted && run.problems.length === 0 && run.notRun.length === 0 && !run.files.some(fileFailed)
  );
}
