/** What every report says of a mutant that no test noticed: its place, its diff, and the tests that ran it. */
import { mutationTotals, type Mutant, type MutatedFile, type Mutation } from '../../runner/model/mutation';
import type { Run } from '../../runner/model/run';
import { counted, firstOf, grouped } from '../text';

/** How many removed lines a diff shows. */
const MOST_LINES = 6;
const NAMED_TESTS = 3;

export interface DiffLine {
  sign: '-' | '+' | ' ';
  /** The text before, within and after the part that changes. */
  parts: [string, string, string];
}

export interface Survivor {
  path: string;
  /** An ignored option is shown where it is declared. */
  line: number;
  mutant: Mutant;
  diff: DiffLine[];
}

function linesOf(sign: DiffLine['sign'], before: string, changed: string, after: string): DiffLine[] {
  if ((before + changed + after).trim() === '') return [];
  const lines = changed.split('\n');
  const shown = lines.length > MOST_LINES + 1 ? lines.slice(0, MOST_LINES) : lines;
  const diff = shown.map((line, at): DiffLine => ({
    sign,
    parts: [at === 0 ? before : '', line, at === lines.length - 1 ? after : ''],
  }));
  const rest = lines.length - shown.length;
  return rest > 0
    ? [...diff, { sign, parts: [/^\s*/.exec(before)?.[0] ?? '', '', `… and ${grouped(rest)} more lines`] }]
    : diff;
}

function withoutIndent(diff: DiffLine[]): DiffLine[] {
  const expanded = diff.map(({ sign, parts }) => {
    const at = parts[0] === '' ? 1 : 0;
    return {
      sign,
      at,
      parts: parts.with(
        at,
        parts[at].replace(/^\s+/, (blanks) => blanks.replace(/ {0,7}\t| {8}/g, ' '.repeat(8))),
      ),
    };
  });
  const indents = expanded
    .filter(({ parts }) => parts.join('').trim())
    .map(({ parts, at }) => /^ */.exec(parts[at] as string)?.[0].length ?? 0);
  const indent = Math.min(...indents);
  return expanded.map(({ sign, parts, at }) => ({
    sign,
    parts: parts.with(at, (parts[at] as string).slice(indent)) as DiffLine['parts'],
  }));
}

/** The mutants of one file that have this status. */
export function mutantsIn(
  run: Run,
  path: string,
  { text, mutants }: MutatedFile,
  status: Mutant['status'],
): Survivor[] {
  const lines = text.split('\n');
  return mutants
    .filter((mutant) => mutant.status === status)
    .map((mutant) => {
      const { range, replacement, option } = mutant;
      const { start, end } = range;
      if (option?.change === 'ignored') {
        // What the mutant writes into the proc is no help to a reader.
        const declared = run.audit?.commands[option.command]?.options[option.name];
        const line = (declared?.file === path && declared.line) || start.line;
        return { path, line, mutant, diff: withoutIndent(linesOf(' ', lines[line - 1] ?? '', '', '')) };
      }
      const whole = lines.slice(start.line - 1, end.line).join('\n');
      const after = (lines[end.line - 1] ?? '').slice(end.column);
      const before = whole.slice(0, start.column);
      const original = whole.slice(before.length, whole.length - after.length);
      const diff = [...linesOf('-', before, original, after), ...linesOf('+', before, replacement, after)];
      return { path, line: start.line, mutant, diff: withoutIndent(diff) };
    })
    .sort((a, b) => a.line - b.line);
}

export function survivorsOf(run: Run): Survivor[] {
  return Object.entries(run.mutation?.files ?? {}).flatMap(([path, file]) =>
    mutantsIn(run, path, file, 'Survived'),
  );
}

export function diffText(diff: DiffLine[]): string {
  return diff.map(({ sign, parts }) => `${sign} ${parts.join('')}`).join('\n');
}

export function ranBy({ tests: { count, first }, outsideTests }: Mutant): string {
  if (count === 0) return 'It ran outside any test, as when its file is loaded.';
  const names = first.slice(0, NAMED_TESTS).map(({ name }) => name);
  const more = count > names.length ? ` and ${grouped(count - names.length)} more` : '';
  const paths = [...new Set(first.map(({ path }) => path))].filter((path) => !names.includes(path));
  const where = paths.length > 0 ? ` (${firstOf(paths, 2)})` : '';
  return `Run by ${names.join(', ')}${more}${where}${outsideTests ? ', and outside any test' : ''}.`;
}

/** The words after the program's name. */
export function rerunWords({ rerun }: Mutation, { id }: Mutant): string[] {
  return ['mutate', ...rerun.paths, ...rerun.flags, '--mutant', id];
}

/** Such as "120 mutants: 90 killed, 2 timed out, 20 survived, 8 not reached". */
export function outcomes(mutants: Mutant[]): string {
  const { killed, timeout, survived, noCoverage, pending } = mutationTotals(mutants);
  const counts = {
    killed,
    'timed out': timeout,
    survived,
    'not reached by any test': noCoverage,
    'not run': pending,
  };
  const parts = Object.entries(counts).flatMap(([words, count]) =>
    count > 0 ? `${grouped(count)} ${words}` : [],
  );
  return `${counted(mutants.length, 'mutant')}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}`;
}
