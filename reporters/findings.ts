/** What every reporter has to tell besides plain verdicts, worded once so that no format leaves a kind out. */
import { unmeasuredTotals } from '../runner/model/coverage';
import type { FileResult, Run, TestResult } from '../runner/model/run';
import { counted, duration, firstOf, grouped } from './text';

export const NOT_RUN = 'not run: the run stopped before this file had a verdict';

/** Why the run fails, apart from its files. */
export function runFaults(run: Run): string[] {
  return run.interrupted ? ['The run was interrupted.', ...run.problems] : run.problems;
}

/** What the reader should know, though it fails nothing. */
export function runNotices({ warnings, coverage, stubs = {} }: Run): string[] {
  const notices = [...warnings];
  if (coverage?.partial.length) {
    notices.push(`Coverage is partial: the last counts of ${firstOf(coverage.partial, 10)} were lost.`);
  }
  const stubbed = Object.entries(stubs).map(([name, calls]) => `${name} (${counted(calls, 'call')})`);
  if (stubbed.length > 0) notices.push(`Stubbed, so not really run: ${stubbed.join(', ')}.`);
  return notices;
}

/** The code that is in no total, for the formats that have no table of coverage to say so under. */
export function coverageNotices({ coverage }: Run): string[] {
  const sources = Object.entries(coverage?.files ?? {}).filter(([, { unmeasured }]) => unmeasured);
  const { statements } = unmeasuredTotals(sources.map(([, source]) => source));
  const places = sources.flatMap(([path, { unmeasured = [] }]) =>
    unmeasured.map(({ range }) => `${path}:${range.start.line}`),
  );
  const notices = [];
  if (places.length > 0)
    notices.push(
      `Unmeasured, so in no total: ${counted(statements, 'statement')}, at ${firstOf(places, 10)}.`,
    );
  if (coverage?.neverLoaded?.length)
    notices.push(`Never loaded, so in no total: ${firstOf(coverage.neverLoaded, 10)}.`);
  return notices;
}

const JUDGED_BY: Record<FileResult['judgedBy'], string | undefined> = {
  tcltest: undefined,
  'exit-code': 'judged by its exit code',
  tap: 'judged by its TAP output',
  dejagnu: 'judged by its DejaGnu results',
  patterns: 'judged by the lines that it printed',
  golden: 'judged by its golden file',
};

/** What a file's verdict rests on, when that is not simply tcltest's word. */
export function fileNotes(file: FileResult): string[] {
  const notes = [];
  const judge = JUDGED_BY[file.judgedBy];
  if (file.status === 'empty') notes.push(`empty: ${file.emptyReason ?? 'it defines no test'}`);
  else if (judge) notes.push(judge);
  if (file.flaky) notes.push(`flaky: passed on attempt ${file.attempts ?? 2}`);
  else if (file.attempts) notes.push(`tried ${file.attempts} times`);
  return notes;
}

export function slowNotice({
  path,
  name,
  elapsedMs,
}: {
  path: string;
  name: string;
  elapsedMs: number;
}): string {
  return `${path}: ${name} is still running after ${duration(elapsedMs)}`;
}

export function testTitle({ name, description }: TestResult): string {
  return `${name} ${description.trim().replace(/\s+/g, ' ')}`.trim();
}

/** Counts by the word that reports use, worst first. A flaky test counts as flaky and not as passed. */
export type TestCounts = Record<'failed' | 'flaky' | 'passed' | 'skipped', number>;

export function countTests(
  tests: TestResult[],
  counts = { failed: 0, flaky: 0, passed: 0, skipped: 0 },
): TestCounts {
  for (const { status, flaky } of tests) counts[flaky && status === 'passed' ? 'flaky' : status]++;
  return counts;
}

export function runCounts(run: Run): { tests: TestCounts; files: Record<string, number> } {
  const tests = countTests([]);
  const files = {
    failed: 0,
    'did not finish': 0,
    'not run': run.notRun.length,
    flaky: 0,
    passed: 0,
    empty: 0,
  };
  for (const file of run.files) {
    countTests(file.tests, tests);
    files[file.status === 'error' ? 'did not finish' : file.flaky ? 'flaky' : file.status]++;
  }
  return { tests, files };
}

/** `2 failed, 10 passed`. */
export function countsText(
  counts: Record<string, number>,
  style: (text: string, word: string) => string = (text) => text,
): string {
  const present = Object.entries(counts).filter(([, count]) => count > 0);
  return present.map(([word, count]) => style(`${grouped(count)} ${word}`, word)).join(', ') || 'none';
}
