/** The pretty reporter's short lines: one for each file, the warnings, and the totals. */
import type { createColors } from 'picocolors';
import { type FileError, fileFailed, type FileResult, type Run } from '../../runner/model/run';
import { countsText, countTests, fileNotes, runCounts, runFaults, runNotices, testTitle } from '../findings';
import { abridged, clipped, duration, firstOf, printable, printableLine } from '../text';

export type Colors = ReturnType<typeof createColors>;

const ENDINGS: Record<FileError['kind'], string> = {
  script: 'ended by an error',
  exit: 'exited',
  crash: 'killed',
  timeout: 'timed out',
};

export function coloredCounts(counts: Record<string, number>, colors: Colors): string {
  const { green, yellow, red } = colors;
  const mild: Record<string, Colors['red']> = {
    passed: green,
    flaky: yellow,
    skipped: yellow,
    empty: yellow,
  };
  return countsText(counts, (text, word) => (mild[word] ?? red)(text));
}

function mark(file: FileResult, colors: Colors): string {
  if (fileFailed(file)) return colors.red('✗');
  if (file.flaky) return colors.yellow('↻');
  return file.tests.some(({ status }) => status === 'passed') ? colors.green('✓') : colors.yellow('○');
}

export function fileLine(file: FileResult, colors: Colors): string {
  const { error, tests } = file;
  const parts = tests.length > 0 ? [coloredCounts(countTests(tests), colors)] : [];
  if (error) {
    const during = error.test === undefined || file.judgedBy === 'exit-code' ? '' : ` in ${error.test}`;
    parts.push(colors.red(printableLine(ENDINGS[error.kind] + during)));
  }
  parts.push(...fileNotes(file).map((note) => (file.flaky ? colors.yellow(note) : colors.dim(note))));
  const time = colors.dim(duration(file.durationMs));
  return `${mark(file, colors)} ${printableLine(file.path)}  ${parts.join(', ')}  ${time}`;
}

export function slowestLines({ files }: Run, count: number, colors: Colors): string[] {
  if (count === 0) return [];
  const slowest = files
    .flatMap(({ path, tests }) => tests.flatMap((test) => (test.status === 'skipped' ? [] : { path, test })))
    .sort((a, b) => b.test.durationMs - a.test.durationMs)
    .slice(0, count);
  const times = slowest.map(({ test: { durationMs } }) =>
    durationMs < 9.95 ? `${durationMs.toFixed(1)} ms` : duration(durationMs),
  );
  const width = times.reduce((widest, time) => Math.max(widest, time.length), 0);
  const lines = slowest.map(({ path, test }, index) => {
    const place = `${test.file ?? path}${test.line === undefined ? '' : `:${test.line}`}`;
    const title = test.name === path ? '' : `  ${clipped(testTitle(test), 100)}`;
    return `${times[index]?.padStart(width)}  ${printableLine(place + title)}`;
  });
  return lines.length > 0 ? [colors.bold('Slowest tests'), ...lines] : [];
}

function sentence(text: string): string {
  return abridged(printable(text), 4000).replaceAll('\n', '\n  ');
}

export function noticeLines(run: Run, colors: Colors): string[] {
  return runNotices(run).map((notice) => `${colors.yellow('!')} ${sentence(notice)}`);
}

/** A run without test files, as `tcl-test cover` makes, has no totals. */
export function summaryLines(run: Run, colors: Colors): string[] {
  const named = (paths: string[]): string => printableLine(firstOf(paths, 20));
  const lines = runFaults(run).map((fault) => colors.red(`✗ ${sentence(fault)}`));
  if (run.notRun.length > 0) lines.push(colors.red(`✗ Not run: ${named(run.notRun)}`));
  if (run.files.length + run.notRun.length === 0) return lines;

  const { tests, files } = runCounts(run);
  const row = (label: string, text: string): void =>
    void lines.push(`${colors.dim(label.padEnd(6))} ${text}`);
  const empty = run.files.filter(({ status }) => status === 'empty').map(({ path }) => path);
  if (lines.length > 0) lines.push('');
  if (empty.length > 0) row('Empty', colors.yellow(named(empty)));
  if (run.shard) row('Shard', `${run.shard.index} of ${run.shard.count}`);
  row('Files', coloredCounts(files, colors));
  row('Tests', coloredCounts(tests, colors));
  const verdict = run.ok ? colors.green('PASSED') : colors.red(run.interrupted ? 'INTERRUPTED' : 'FAILED');
  row('Run', `${colors.bold(verdict)} ${run.interrupted ? 'after' : 'in'} ${duration(run.durationMs)}`);
  return lines;
}
