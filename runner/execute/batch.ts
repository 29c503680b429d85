/** One process, and the results of the test files that it ran: one file by itself, or some through their runner. */
import { basename, resolve } from 'node:path';
import type { TclValue } from '../../interp/syntax/words';
import { hasTestName } from '../choose/find-tests';
import type { IsIgnored } from '../choose/ignoring';
import type { Launch, Runner } from '../config/inferred';
import type { Recording } from '../measure/recorder';
import type { FileResult, RunEvent, TestRef, TestResult } from '../model/run';
import { resultsOfTurns, withCaughtError, type TurnResult } from '../verdicts/runner-turns';
import { Attempt, type AttemptContext, type AttemptResult, type Start } from './attempt';
import type { JobOrders } from './job';
import { launching } from './launch';
import { RunnerGate, type GatePolicy } from './runner-gate';

export interface BatchOrders {
  /** The files to give results for. There is one, unless there is a runner. */
  paths: string[];
  runner?: Runner;
  /** Files to run before and among them only for what they leave behind. */
  replayed?: string[];
  /** For a runner that was named as a test file. */
  isIgnored?: IsIgnored;
  launch?: Launch;
  how: Pick<JobOrders, 'launch' | 'lockFiles'>;
  start?: Pick<Start, 'env' | 'wrapper'>;
}

export interface Batch extends Omit<AttemptResult, 'file'> {
  /** A runner may end before it has come to every file. */
  results: TurnResult[];
  /** The names of the files that it appended to, and the paths of those that it had to wait for. */
  appended: Set<string>;
  waitedFor: Set<string>;
}

/** The setting of `agent/runners/runner.tcl`. */
export function runnerModule(setting: {
  unknownOptions?: string[];
  compare?: boolean;
  skipAll?: boolean;
}): Record<string, TclValue> {
  return { 'runners/runner': { unknownOptions: [], compare: false, skipAll: false, ...setting } };
}

/** An Attempt's measurements, with a gate before them. `testOf` may move a test to the file that it is in. */
export function gated(
  measurements: AttemptContext['measurements'],
  gate: RunnerGate | undefined,
  hear: (...heard: Parameters<Recording['accept']>) => boolean = () => false,
  testOf = (test: TestRef | undefined): TestRef | undefined => test,
): AttemptContext['measurements'] {
  return {
    modules: measurements.modules,
    answer: (question) => gate?.answer(question) ?? measurements.answer(question),
    begin(path) {
      const recording = measurements.begin(path);
      return {
        ...recording,
        accept(event, test) {
          if (!gate?.accept(event) && !hear(event, test)) recording.accept(event, testOf(test));
        },
      };
    },
  };
}

function policyFor(
  { runner, paths, replayed = [] }: BatchOrders & { runner: Runner },
  hasBailed: () => boolean,
): GatePolicy {
  const known = new Set(runner.files);
  const wanted = new Set([...paths, ...replayed]);
  return {
    runner: runner.path,
    isTestFile: (path, isListed) => known.has(path) || isListed,
    admits: (path) => wanted.has(path) && !hasBailed(),
    keepsListed: (path) => wanted.has(path),
  };
}

/** A runner that is itself the test file runs all that it would, less the files that are to be ignored. */
function ignoringPolicy(path: string, isIgnored?: IsIgnored, watched: string[] = []): GatePolicy {
  return {
    runner: path,
    isTestFile: (other, isListed) =>
      watched.includes(other) || ((isListed || hasTestName(other)) && Boolean(isIgnored?.(other))),
    admits: (other) => watched.includes(other),
    keepsListed: () => false,
  };
}

export async function runBatch(context: AttemptContext, orders: BatchOrders): Promise<Batch> {
  const { paths, runner, replayed = [], how } = orders;
  const first = paths[0] as string;
  const { settings, start } = launching(context.settings, orders.launch);
  const isWhole = runner !== undefined && (paths.length + replayed.length > 1 || runner.hasOwnTests);
  const isIgnored = !runner && !settings.safe && !hasTestName(first) ? orders.isIgnored : undefined;

  const harnessOf = orders.launch?.harnessOf;

  let hasFailed = false;
  const hasBailed = (): boolean => hasFailed && settings.bail && settings.retries === 0;
  const policy = runner
    ? policyFor({ ...orders, runner }, hasBailed)
    : (isIgnored ?? harnessOf) && ignoringPolicy(first, isIgnored, harnessOf);
  const gate = policy && new RunnerGate(settings.root, policy);
  const current = (): string => {
    if (!isWhole) return first;
    return gate?.open?.path ?? (runner.hasOwnTests ? runner.path : (gate?.turns.at(-1)?.path ?? first));
  };

  const owners = new Map<TestResult, string>();
  const emit = (event: RunEvent): void => {
    if (orders.launch?.isBrokenRunner && event.type === 'test-finished' && event.test.name === first) return;
    if (!runner || !('path' in event)) return context.emit(event);
    const path = current();
    if (event.type === 'test-finished') {
      const { test } = event;
      owners.set(test, path);
      hasFailed ||= test.status === 'failed';
      if (test.line !== undefined) test.file ??= first;
      if (test.file === path) delete test.file;
    }
    if (paths.includes(path)) context.emit({ ...event, path });
  };

  const appended = new Set<string>();
  const waitedFor = new Set<string>();
  const moved = new WeakMap<TestRef, TestRef>();
  const measurements = gated(
    context.measurements,
    gate,
    (event) => {
      if (event.type !== 'shared-file') return false;
      if (event.use === 'waits') waitedFor.add(event.path);
      else appended.add(basename(event.path));
      return true;
    },
    (test) => {
      if (test && isWhole && !moved.has(test)) moved.set(test, { ...test, path: current() });
      return test && (moved.get(test) ?? test);
    },
  );

  const compare = Boolean(runner?.isShared) && !isWhole && (runner?.files.length ?? 0) > 1;
  const { file, ...attempt } = await new Attempt({ ...context, settings, measurements, emit }, first, how, {
    ...start,
    ...orders.start,
    env: { ...start.env, ...orders.start?.env },
    script: runner && resolve(settings.root, runner.path),
    modules: {
      ...start.modules,
      ...(gate && runnerModule({ unknownOptions: runner?.unknownOptions ?? [], compare })),
      ...(how.lockFiles && settings.infer && !settings.safe && { 'runners/writes': {} }),
    },
  }).run();

  if (orders.launch?.isBrokenRunner && file.error && file.judgedBy === 'exit-code') {
    Object.assign(file, { judgedBy: 'tcltest', tests: [] });
    delete file.error.test;
  }
  const ownerOf = (test: TestResult): string | undefined => owners.get(test);
  const results: TurnResult[] =
    runner && gate
      ? resultsOfTurns(withoutPassedOver(file, runner), gate.turns, {
          root: settings.root,
          runner,
          paths,
          isWhole,
          ownerOf,
        })
      : [{ file: gate ? withCaughtError(file, gate.turns) : file }];
  return { ...attempt, results, appended, waitedFor };

  function withoutPassedOver(whole: FileResult, { path, files }: Runner): FileResult {
    const isPassedOver = (other: string): boolean =>
      files.includes(other) && !gate?.turns.some((turn) => turn.path === other);
    const loaded = whole.loaded.filter((other) => !isPassedOver(other) && (isWhole || other !== first));
    return { ...whole, loaded: [...new Set([...loaded, path])].sort() };
  }
}
