/**
 * The library: all that is public, and the command line's only way in. A failed test is a result, and wrong usage
 * is a promise rejected with a UserError. Each part is loaded when it is first called.
 */
import { REPORTERS } from '../reporters';
import { FLAG_GROUPS, type Flag, type FlagKey } from '../runner/config/flags';
import type { Settings } from '../runner/config/settings';
import type { CallsOptions } from './calls';
import { readOptions, type Options, type Result } from './options';
import type { Initialised } from './init';
import type { TestListing } from './list-tests';
import type { MutationResult } from './mutate';
import type { Listing } from './run';
import type { TraceOptions } from './trace';
import type { Watcher, WatchOptions } from './watch/watch';

export { UserError } from '../runner/model/user-error';
export type { Config } from '../runner/config/given';
export type { Mutant } from '../runner/model/mutation';
export type { Failure, FileError, FileResult, RunEvent, TestResult } from '../runner/model/run';
export type {
  CallsOptions,
  Initialised,
  Listing,
  MutationResult,
  Options,
  Result,
  Settings,
  TestListing,
  TraceOptions,
  Watcher,
  WatchOptions,
};

/** Runs test files, and saves the run in `out`. */
export async function run(options: Options = {}): Promise<Result> {
  return (await import('./run')).run(await readOptions(options));
}

/** The test files that `run` would run. */
export async function list(options: Options = {}): Promise<Listing> {
  return (await import('./run')).list(await readOptions(options));
}

/** The tests that `run` would run. It loads each tcltest file, and runs no test in it. */
export async function listTests(options: Options = {}): Promise<TestListing> {
  return (await import('./list-tests')).listTests(await readOptions(options));
}

/** Merges the saved runs that `paths` names, writes the reporters and applies `min`. It runs no Tcl. */
export async function merge(options: Options = {}): Promise<Result> {
  return (await import('./merge')).merge(await readOptions(options));
}

/** Measures a command that starts Tcl. The command has this process's input and output, and its exit code counts. */
export async function cover(command: string[], options: Options = {}): Promise<Result> {
  return (await import('./cover')).cover(command, await readOptions(options));
}

/** Runs the tests against small changes to the source, in scratch copies of the project, and saves the run in `out`. */
export async function mutate(options: Options = {}): Promise<MutationResult> {
  return (await import('./mutate')).mutate(await readOptions(options));
}

/** Runs the tests, and again on each save, until the signal is aborted or the watcher is told to quit. */
export async function watch(options: WatchOptions = {}): Promise<Watcher> {
  return (await import('./watch/watch')).watch(options);
}

/** The lines that show the callers and callees of these procs, from a saved run. */
export async function calls(names: string[], options: CallsOptions = {}): Promise<Iterable<string>> {
  return (await import('./calls')).calls(names, options);
}

/** Runs one script, logs its procs' entries and exits, and gives its exit code. */
export async function trace(
  script: string,
  args: string[] = [],
  options: TraceOptions = {},
): Promise<number> {
  return (await import('./trace')).trace(script, args, options);
}

/** Writes what a run would infer into `tcl-test.json`, with the options given. With no test, it writes a first one. */
export async function init(options: Options = {}): Promise<Initialised> {
  return (await import('./init')).init(await readOptions(options));
}

/** What these options and `tcl-test.json` come to. */
export async function settings(options: Options = {}): Promise<Settings> {
  return (await readOptions(options)).settings;
}

export interface FlagDescription extends Pick<Flag, 'usage' | 'type' | 'help'> {
  key: FlagKey;
  /** The heading that `--help` puts it under. */
  group: string;
}

/** Every setting, as a flag. */
export const flags: FlagDescription[] = Object.entries<Record<string, Flag>>(FLAG_GROUPS).flatMap(
  ([group, rows]) =>
    Object.entries(rows).map(([key, { usage, type, help }]) => ({
      key: key as FlagKey,
      group,
      usage,
      type,
      help: help.replace('REPORTERS', Object.keys(REPORTERS).join(', ')),
    })),
);
