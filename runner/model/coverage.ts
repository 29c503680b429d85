/** Statement, branch and proc coverage, as a Run holds it. */
import type { TestRef, TestRefs } from './run';

/** Lines count from 1 and columns from 0, as in istanbul. The end is exclusive. */
export interface Range {
  start: { line: number; column: number };
  end: { line: number; column: number };
}

export interface StatementCoverage {
  range: Range;
  hits: number;
}

export interface ProcCoverage {
  /** `::ns::p`, `::Class method`, or `(lambda)`. */
  name: string;
  /** Where the name stands. */
  declaration: Range;
  /** The body. */
  range: Range;
  hits: number;
  tests: TestRefs;
}

export interface BranchCoverage {
  kind: 'if' | 'switch';
  range: Range;
  /** A missing `else` or `default` is `implicit`, and has the range of the whole command. */
  arms: { range: Range; hits: number; implicit?: true }[];
}

/** A braced word that reads as code and that no shape explains, or a body that is not valid Tcl. It is in no total. */
export interface UnmeasuredCode {
  /** The word, with its braces. */
  range: Range;
  /** The command that it is given to, as written. */
  command: string;
  /** The line for `shapes` that would measure it. Absent where measuring could change the program. */
  shape?: string;
  /** The lines on which its statements start. */
  lines: number[];
  /** How much it would add to the totals. `branches` counts arms. */
  statements: number;
  branches: number;
  procs: number;
}

/** The tests that ran each line of one file. Lines that the same tests ran share a set. Read it with `testsByLine`. */
export interface LineTests {
  /** Sorted by path and name. */
  tests: TestRef[];
  /** `count` tests ran these lines. `first` are the first few of them, as indexes into `tests`. */
  sets: { lines: number[]; count: number; first: number[] }[];
}

/** Each list is in source order. */
export interface SourceCoverage {
  /** The source, decoded, with `\n` line ends. */
  text: string;
  statements: StatementCoverage[];
  procs: ProcCoverage[];
  branches: BranchCoverage[];
  /** Less what an ignore comment excuses. Absent when there is none. */
  unmeasured?: UnmeasuredCode[];
  /** Absent when no line ran within a test. */
  lineTests?: LineTests;
}

export interface Coverage {
  engine: 'probe' | 'trace';
  /** By path, relative to the root. */
  files: Record<string, SourceCoverage>;
  /** The test files whose last counts were lost to a timeout or a crash. Counts are then lower bounds. */
  partial: string[];
  /** Source files that nothing loaded, and that are in no total, sorted. With `--include` they are in `files` instead. */
  neverLoaded?: string[];
  /** Source files that could not be measured, with the number of lines that may hold code. A warning says why. */
  notCounted?: Record<string, number>;
}

export interface Tally {
  covered: number;
  total: number;
}

export type CoverageKey = 'statements' | 'lines' | 'branches' | 'procs';

/** Hits by line, as istanbul counts them: the most of any statement that starts on the line. */
export function lineHits(source: SourceCoverage): Map<number, number> {
  const lines = new Map<number, number>();
  for (const { range, hits } of source.statements) {
    lines.set(range.start.line, Math.max(hits, lines.get(range.start.line) ?? 0));
  }
  return lines;
}

function count(tally: Tally, hits: number): void {
  tally.total++;
  if (hits > 0) tally.covered++;
}

export function coverageTotals(sources: SourceCoverage[]): Record<CoverageKey, Tally> {
  const none = (): Tally => ({ covered: 0, total: 0 });
  const totals = { statements: none(), lines: none(), branches: none(), procs: none() };
  for (const source of sources) {
    for (const { hits } of source.statements) count(totals.statements, hits);
    for (const hits of lineHits(source).values()) count(totals.lines, hits);
    for (const { arms } of source.branches) for (const { hits } of arms) count(totals.branches, hits);
    for (const { hits } of source.procs) count(totals.procs, hits);
  }
  return totals;
}

/** The lines on which only unmeasured statements start, in order. */
export function unmeasuredLines(source: SourceCoverage): number[] {
  if (!source.unmeasured) return [];
  const measured = lineHits(source);
  const lines = new Set(source.unmeasured.flatMap((code) => code.lines));
  return [...lines].filter((line) => !measured.has(line)).sort((a, b) => a - b);
}

/** How much code is unmeasured. */
export function unmeasuredTotals(sources: SourceCoverage[]): Record<CoverageKey, number> {
  const totals = { statements: 0, lines: 0, branches: 0, procs: 0 };
  for (const source of sources) {
    totals.lines += unmeasuredLines(source).length;
    for (const code of source.unmeasured ?? [])
      for (const key of ['statements', 'branches', 'procs'] as const) totals[key] += code[key];
  }
  return totals;
}

/** The tallies that a gate judges: unmeasured code counts as not covered. */
export function gateTotals(sources: SourceCoverage[]): Record<CoverageKey, Tally> {
  const totals = coverageTotals(sources);
  for (const [key, count] of Object.entries(unmeasuredTotals(sources)))
    totals[key as CoverageKey].total += count;
  return totals;
}

/** The tests that ran each line. Lines of one set share one object. A line that ran only outside tests has none. */
export function testsByLine({ lineTests }: Pick<SourceCoverage, 'lineTests'>): Map<number, TestRefs> {
  const byLine = new Map<number, TestRefs>();
  for (const { lines, count, first } of lineTests?.sets ?? []) {
    const tests = { count, first: first.flatMap((index) => lineTests?.tests[index] ?? []) };
    for (const line of lines) byLine.set(line, tests);
  }
  return byLine;
}

/** Rounded down to one decimal, so that 100 means all. Undefined when there is nothing to cover. */
export function percent({ covered, total }: Tally): number | undefined {
  return total === 0 ? undefined : Math.floor((covered * 1000) / total) / 10;
}
