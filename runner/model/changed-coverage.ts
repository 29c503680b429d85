/** The coverage of what `--diff` found: the changed lines that hold code, and the options that they add. */
import type { Hunk } from './changes';
import { lineHits, type Range, type SourceCoverage, type Tally } from './coverage';
import type { Run } from './run';
import { isBefore, StatementFinder } from './statement-finder';

/** A `partial` line ran, and so is covered, though a statement on it did not. An `unmeasured` one is not covered. */
export type LineState = 'covered' | 'partial' | 'missed' | 'unmeasured';

export interface ChangedSource extends Tally {
  path: string;
  /** The changed lines that count, in order. */
  lines: Map<number, LineState>;
  /** No test loaded the file. Its text is then not in the run. */
  neverLoaded: boolean;
}

export interface AddedOption {
  command: string;
  option: string;
  path: string;
  line: number;
  calls: number;
}

export interface ChangedCoverage extends Tally {
  ref: string;
  /** The files with a changed line that counts. */
  sources: ChangedSource[];
  options: AddedOption[];
  others: string[];
}

function holds({ start, end }: Range, position: Range['start']): boolean {
  return !isBefore(position, start) && isBefore(position, end);
}

/** The state of each line on which a statement or an arm starts. */
function startStates(source: SourceCoverage): Map<number, LineState> {
  const states = new Map<number, LineState>();
  const note = (line: number, ran: boolean): void => {
    const [known, state] = [states.get(line), ran ? 'covered' : 'missed'] as const;
    states.set(line, known === undefined || known === state ? state : 'partial');
  };
  for (const { range, hits } of source.statements) note(range.start.line, hits > 0);
  const statementLines = lineHits(source);
  for (const { range, hits } of source.branches.flatMap(({ arms }) => arms)) {
    const { line } = range.start;
    // `} elseif {…} {` and the pattern of a `switch` start no statement.
    if (!statementLines.has(line)) note(line, hits > 0);
  }
  // Defining a proc runs its line, which must not pass for having run a body that is on that line too.
  const unrun = source.statements.filter(({ hits }) => hits === 0).map(({ range }) => range.start);
  for (const { range, hits } of source.procs) {
    const { line } = range.start;
    if (hits > 0 || states.get(line) !== 'partial') continue;
    if (unrun.some((start) => start.line === line && holds(range, start))) states.set(line, 'missed');
  }
  return states;
}

/** A statement counts once, on the first of its changed lines. Blank lines, comments and lone braces do not count. */
export function changedLineStates(source: SourceCoverage, hunks: Hunk[]): Map<number, LineState> {
  const text = source.text.split('\n');
  const starts = startStates(source);
  const finder = new StatementFinder(source.statements);
  const bodies = [...source.procs, ...source.branches.flatMap(({ arms }) => arms)].map(({ range }) => range);
  const statementLines = lineHits(source);
  const counted = new Set<number>();
  const states = new Map<number, LineState>();

  const stateOf = (line: number): LineState | undefined => {
    const content = text[line - 1] ?? '';
    if (!statementLines.has(line) && /^\s*#|^[\s{}\]\\;]*(else[\s{]*)?$/.test(content)) return undefined;
    if (starts.has(line)) return (counted.add(line), starts.get(line));
    const position = { line, column: content.search(/[^\s}\]]/) };
    if (source.unmeasured?.some(({ range }) => holds(range, position))) return 'unmeasured';
    const statement = finder.around(position);
    if (!statement || counted.has(statement.range.start.line)) return undefined;
    // Within a body, a line that belongs to no statement of that body is one that a comment excuses.
    if (bodies.some((body) => isBefore(statement.range.start, body.start) && holds(body, position)))
      return undefined;
    counted.add(statement.range.start.line);
    return statement.hits > 0 ? 'covered' : 'missed';
  };
  for (const { first, last } of hunks) {
    for (let line = first; line <= last; line++) {
      const state = stateOf(line);
      if (state) states.set(line, state);
    }
  }
  // The line that opens an arm stands for it only when no line of its body does.
  for (const { range } of source.branches.flatMap(({ arms }) => arms)) {
    const { start, end } = range;
    if (!states.has(start.line) || statementLines.has(start.line)) continue;
    for (let line = start.line + 1; line < end.line; line++)
      if (states.has(line) && statementLines.has(line)) states.delete(start.line);
  }
  return states;
}

export function linesIn({ lines }: ChangedSource, ...states: LineState[]): number[] {
  return [...lines].flatMap(([line, state]) => (states.includes(state) ? line : []));
}

/** An option is new when its declaration is on a changed line, and the lines that were there before did not name it. */
function addedOptions({ audit, changes }: Run): AddedOption[] {
  return Object.entries(audit?.commands ?? {}).flatMap(([command, { options }]) =>
    Object.entries(options).flatMap(([option, { file: path, line, calls }]) => {
      if (path === undefined || line === undefined || !changes || !Object.hasOwn(changes.files, path))
        return [];
      const hunk = changes.files[path]?.hunks.find(({ first, last }) => first <= line && line <= last);
      const name = option.replace(/^-+/, '');
      const wasThere = hunk?.removed.split(/[^\w-]+/).some((word) => word.replace(/^-+/, '') === name);
      return hunk && !wasThere ? { command, option, path, line, calls } : [];
    }),
  );
}

/** Undefined without `--diff`, and without coverage. */
export function changedCoverage(run: Run): ChangedCoverage | undefined {
  const { changes, coverage } = run;
  if (!changes || !coverage) return undefined;
  const sources = Object.entries(changes.files).flatMap(
    ([path, { hunks, codeLines = [] }]): ChangedSource[] => {
      const source = coverage.files[path];
      const neverLoaded = !source && !Object.hasOwn(coverage.notCounted ?? {}, path);
      const lines = source
        ? changedLineStates(source, hunks)
        : new Map<number, LineState>(codeLines.map((line) => [line, neverLoaded ? 'missed' : 'unmeasured']));
      const covered = [...lines.values()].filter(
        (state) => state === 'covered' || state === 'partial',
      ).length;
      return lines.size > 0 ? [{ path, lines, neverLoaded, covered, total: lines.size }] : [];
    },
  );
  const sum = (key: keyof Tally): number => sources.reduce((all, source) => all + source[key], 0);
  const { ref, others } = changes;
  return { ref, covered: sum('covered'), total: sum('total'), sources, options: addedOptions(run), others };
}
