/** Splits the result of a project's runner among the test files that it ran. No error is lost on the way. */
import { posix, resolve } from 'node:path';
import type { Runner } from '../config/inferred';
import type { Turn } from '../execute/runner-gate';
import type { FileError, FileResult, TestResult } from '../model/run';
import { testsNotReached } from './early-end';
import { firstLine } from './failure';

export interface TurnResult {
  file: FileResult;
  turn?: Turn;
  /** The file was all right, or never ran, and its runner failed. That may be for want of the other files. */
  runnerFailed?: boolean;
}

interface Split {
  root: string;
  runner: Runner;
  paths: string[];
  /** The runner ran more than one file. */
  isWhole: boolean;
  ownerOf(test: TestResult): string | undefined;
}

function failuresIn(tests: TestResult[]): number {
  return tests.filter(({ status }) => status === 'failed').length;
}

function messageIn(stack: string): string {
  return stack.split(/\n {4}(?:while |invoked from|\()/, 1)[0] ?? '';
}

/** The frames below the file's own are the runner's. */
function scriptError(message: string, whole: string): FileError {
  const frame = [...whole.matchAll(/\n {4}\(file "[^\n]*" line (\d+)\)/g)].at(-1);
  const stack = frame ? whole.slice(0, frame.index + frame[0].length) : whole;
  const text = message || messageIn(stack);
  return {
    kind: 'script',
    message: firstLine(text) || 'the script raised an error with no message',
    ...(stack && { stack }),
    ...(frame && { line: Number(frame[1]) }),
  };
}

/** What the way in which a file ended says against it. */
function endingError({ end }: Turn, tests: TestResult[]): FileError | undefined {
  if (!end) return { kind: 'crash', message: 'its process ended before the file had run to its end' };
  if (end.outcome === 'error') return scriptError(end.message, end.stack);
  const code = end.outcome === 'exit' ? Number(end.message) : 0;
  const failures = failuresIn(tests);
  // `exit` with 1, or with the number of failures, only repeats what the failed tests say.
  if (code === 0 || (failures > 0 && (code === 1 || code === failures))) return undefined;
  return { kind: 'exit', message: `the script exited with code ${end.message}` };
}

function withStatus(file: FileResult): FileResult {
  const { error, tests, ...rest } = file;
  const status = error ? 'error' : failuresIn(tests) > 0 ? 'failed' : tests.length === 0 ? 'empty' : 'passed';
  return { ...rest, status, ...(error && { error }), tests };
}

/** A script that is judged by its exit code is one test, which fails with it. */
function withError(file: FileResult, error: FileError | undefined): FileResult {
  const [whole] = file.tests;
  if (!error || !whole || file.judgedBy !== 'exit-code') return withStatus({ ...file, error });
  const failed: TestResult = { ...whole, status: 'failed', failure: { message: error.message } };
  return withStatus({ ...file, error: { ...error, test: whole.name }, tests: [failed] });
}

/** Offsets hold only while nothing has been cut from the output. */
function printedIn(output: string, turn: Turn, next: Turn | undefined): string {
  const bytes = Buffer.from(output);
  if (/bytes left out …/.test(output) || turn.outputStart > bytes.length) return output;
  return bytes.subarray(turn.outputStart, next?.outputStart).toString();
}

const BANNER = /^Tests running in interp: .*\n(?:.*\n){1,14}?Tests began at .*\n/m;
const TOTALS =
  /\n?^Tests ended at .*\n(?:(?:.*:\tTotal\t|Sourced \d+ Test Files|Files with failing tests:|Number of tests skipped|\t\d+\t).*\n)*(?:\nTest files exiting with errors: *\n(?: {2}.*\n|\n)*)?/m;

/** What `runAllTests` prints around a file, and its copy of the file's error, would bury what the file printed. */
function withoutRunnersLines(output: string, { path, end }: Turn): string {
  const errors = end?.outcome === 'error' ? [end.stack, messageIn(end.stack)] : [];
  const echoes = errors.map((text) => `Test file error: ${text}\n`);
  const own = output.replace(BANNER, '').replace(TOTALS, '');
  const name = `${posix.basename(path)}\n`;
  return echoes.reduce(
    (text, echo) => text.replace(echo, ''),
    own.startsWith(name) ? own.slice(name.length) : own,
  );
}

/** An error that the runner raised or exited with itself, as many do when a test has failed. */
function isRunners({ kind, stack, test }: FileError, runner: Runner): boolean {
  if (test !== undefined) return false;
  const firstFile = /\(file "([^\n]*)" line \d+\)/.exec(stack ?? '')?.[1];
  return kind === 'exit' || (firstFile?.endsWith(runner.path) ?? false);
}

function hasFailed({ file }: TurnResult): boolean {
  return file.error !== undefined || failuresIn(file.tests) > 0;
}

/** The line of an error in the runner is not one of the test file. */
function located(error: FileError, runner: Runner): FileError {
  return isRunners(error, runner) && error.line !== undefined ? { file: runner.path, ...error } : error;
}

/** Gives the error of the process as a whole to the file that it is about, unless the results tell of it already. */
function placeError(error: FileError, results: TurnResult[], { root, runner, paths }: Split): void {
  const last = results.findLast(({ turn }) => turn);
  const ending = last?.turn?.end;
  const stopped = results.find(({ file }) =>
    file.tests.some(({ name, status }) => name === error.test && status === 'failed'),
  );
  if (last && (stopped || error.kind === 'timeout' || error.kind === 'crash' || !ending)) {
    const { file, turn } = stopped ?? last;
    file.error = turn?.end?.outcome === 'error' && file.error ? { ...file.error, test: error.test } : error;
    return;
  }
  if (error.kind === 'exit' && last?.turn?.way === 'source' && ending?.outcome === 'exit') {
    // The files that its `exit` would have kept from running get another process. Its own later tests do not.
    const { file } = last;
    if (error.file !== undefined || testsNotReached(resolve(root, file.path), file.tests))
      file.error ??= error;
    return;
  }
  const isTold = results.some(({ file }) => file.error && error.message.includes(file.error.message));
  if (isTold || (isRunners(error, runner) && results.some(hasFailed))) return;
  const chosen = results.filter(({ file }) => paths.includes(file.path));
  const culprit =
    chosen.find(({ file }) => file.path === error.file || error.message.includes(file.path)) ?? chosen.at(-1);
  if (!culprit || culprit.file.error) return;
  culprit.runnerFailed = isRunners(error, runner);
  culprit.file.error =
    culprit.runnerFailed && error.kind === 'exit' && error.line === undefined
      ? { ...error, message: `${runner.path}: ${error.message}` }
      : located(error, runner);
}

/** A harness may catch the error that ends one of its files, and still exit with 0. */
export function withCaughtError(file: FileResult, turns: Turn[]): FileResult {
  const turn = turns.find(({ end }) => end?.outcome === 'error');
  if (!turn?.end || hasFailed({ file })) return file;
  return withError(file, { ...scriptError(turn.end.message, turn.end.stack), file: turn.path });
}

export function resultsOfTurns(whole: FileResult, turns: Turn[], split: Split): TurnResult[] {
  const { runner, paths, isWhole, ownerOf } = split;
  const { error, remarks, ...plain } = whole;
  const lastPath = turns.at(-1)?.path ?? whole.path;
  const testsOf = (path: string): TestResult[] =>
    whole.tests.filter((test) => (ownerOf(test) ?? lastPath) === path);

  const byPath = new Map<string, TurnResult>();
  for (const [index, turn] of turns.entries()) {
    const { path, startedAt, end } = turn;
    const tests = testsOf(path);
    const file: FileResult = {
      ...plain,
      path,
      tests,
      error: byPath.get(path)?.file.error ?? endingError(turn, tests),
    };
    if (remarks && path === whole.path) file.remarks = remarks;
    if (isWhole) file.durationMs = Math.round((end?.at ?? performance.now()) - startedAt);
    const printed = isWhole || file.error ? printedIn(whole.output, turn, turns[index + 1]) : whole.output;
    file.output = withoutRunnersLines(printed, turn);
    byPath.set(path, { file, turn });
  }
  if (runner.hasOwnTests)
    byPath.set(runner.path, { file: { ...plain, path: runner.path, tests: testsOf(runner.path) } });
  const results = [...byPath.values()];
  if (error) placeError(error, results, split);

  const chosen = results.filter(({ file }) => paths.includes(file.path));
  if (chosen.length > 0)
    return chosen.map((result) => ({ ...result, file: withError(result.file, result.file.error) }));
  const cause: FileError = error
    ? { ...located(error, runner), test: undefined }
    : { kind: 'script', message: `${runner.path} ended without running this file` };
  return [
    { file: withStatus({ ...plain, judgedBy: 'tcltest', tests: [], error: cause }), runnerFailed: true },
  ];
}
