/** Decides what a test file's run comes to. Whatever is in doubt here is decided against it. */
import { stringMatch } from '../../interp/syntax/string-match';
import { isPlainTclsh } from '../execute/host-command';
import type { FileError, FileResult, TestResult } from '../model/run';
import type { Settings } from '../config/settings';
import { FILTERED, firstLine } from './failure';
import type { TestTracker } from './test-tracker';
import { TAP_BYTES, type Output } from './output';
import { readPrintedTap } from './printed-tap';

/** How the process ended. */
export interface Ending {
  code: number | null;
  signal: string | null;
  /** Why the runner ended it, if it did. */
  stopped?: 'timeout' | 'interrupt' | 'deadlock';
  /** Some of the agent's events were lost. */
  isDamaged: boolean;
  durationMs: number;
}

export type Verdict = Pick<FileResult, 'status' | 'judgedBy' | 'error' | 'tests'>;

function processError(
  { code, signal, stopped, isDamaged }: Ending,
  tracker: TestTracker,
  settings: Settings,
): FileError | undefined {
  const test = tracker.running.at(-1)?.name;
  const during = test === undefined ? '' : ` during ${test}`;
  const last = tracker.tests.at(-1)?.name;
  if (stopped === 'timeout') {
    const idle = last === undefined ? 'the file ran' : `after ${last}, the file ran with no test`;
    return {
      kind: 'timeout',
      message: `${test === undefined ? idle : `${test} ran`} for more than ${settings.timeout} s`,
    };
  }
  if (stopped) return { kind: 'crash', message: `the run was interrupted${during}` };
  if (signal) return { kind: 'crash', message: `the interpreter was killed by ${signal}${during}` };
  if (isDamaged)
    return { kind: 'crash', message: 'the record of its tests was damaged or deleted while it ran' };
  if (!tracker.hasAgent) {
    return {
      kind: 'crash',
      message: `${settings.tclsh.join(' ')} ended with code ${code} without running the file as Tcl`,
    };
  }
  if (tracker.error) return tracker.error;
  if (test !== undefined) {
    const isExit = code !== 0 || tracker.hasExitedInTest;
    return isExit
      ? { kind: 'exit', message: `exit ${code} inside ${test}` }
      : { kind: 'script', message: `${test} began and never ended` };
  }
  if (tracker.unfinishedSuiteFile) {
    return {
      kind: 'exit',
      message: `exit ${code} in ${tracker.unfinishedSuiteFile} ended runAllTests early`,
    };
  }
  if (code === 0 && !tracker.hasReachedExit && !isPlainTclsh(settings.tclsh))
    return { kind: 'exit', message: 'the host ended the process before the file had run to its end' };
  if (tracker.failuresHandedOn > 0 && !hasFailure(tracker.tests)) {
    return {
      kind: 'script',
      message: `tcltest counted ${tracker.failuresHandedOn} failed in tests that could not be followed`,
    };
  }
  return undefined;
}

function hasFailure(tests: TestResult[]): boolean {
  return tests.some(({ status }) => status === 'failed');
}

/** A script runs whole whatever is selected, so its failures count all the same. */
function select(test: TestResult, { match, skip }: Settings): TestResult {
  const matches = (glob: string): boolean => stringMatch(glob, test.name);
  const isWanted = (match.length === 0 || match.some(matches)) && !skip.some(matches);
  return isWanted || test.status !== 'passed' ? test : { ...test, status: 'skipped', skipReason: FILTERED };
}

export async function judge(
  path: string,
  ending: Ending,
  tracker: TestTracker,
  output: Output,
  settings: Settings,
): Promise<Verdict> {
  let error = processError(ending, tracker, settings);
  const exited: FileError | undefined = ending.code
    ? { kind: 'exit', message: `the script exited with code ${ending.code}` }
    : undefined;
  const printed =
    output.match &&
    `printed a line that matches --fail-on ${output.match.pattern.source}: ${firstLine(output.match.line)}`;
  const failed = (name: string, description: string, message: string): TestResult => ({
    name,
    description,
    status: 'failed',
    durationMs: 0,
    failure: { message },
  });
  let judgedBy: Verdict['judgedBy'] = 'tcltest';
  let { tests } = tracker;

  if (tracker.usesTcltest) {
    const running = tracker.running.at(-1);
    if (error && running) error.test = running.name;
    for (const test of tracker.running)
      tracker.abandon(test, error?.message ?? 'it never ended', output.size);
    // `exit [runAllTests]`, or an exit with the number of failures, only repeats what the failed tests say.
    const failures = tests.filter(({ status }) => status === 'failed').length;
    if (failures === 0 || (ending.code !== 1 && ending.code !== failures)) error ??= exited;
  } else {
    if (!output.tap)
      error ??= { kind: 'script', message: `the script printed more than ${TAP_BYTES / 2 ** 20} MB of TAP` };
    const tap = await readPrintedTap(output.tap ?? []);
    if (tap) {
      judgedBy = 'tap';
      tests = tap.tests;
      if (!hasFailure(tests)) error ??= exited;
      if (tap.flaw) error ??= { kind: 'script', message: tap.flaw };
    } else {
      judgedBy = 'exit-code';
      error ??= exited;
      const message = error?.message ?? printed;
      const description = 'a script, judged by its exit code';
      const test = message
        ? failed(path, description, message)
        : { name: path, description, status: 'passed' as const };
      if (error) error.test = path;
      tests = [{ ...test, durationMs: ending.durationMs }];
    }
    tests = tests.map((test) => select(test, settings));
  }
  if (printed && !hasFailure(tests)) tests.push(failed('(output)', 'what the file printed', printed));
  const status = error ? 'error' : hasFailure(tests) ? 'failed' : tests.length === 0 ? 'empty' : 'passed';
  return { status, judgedBy, ...(error && { error }), tests };
}
