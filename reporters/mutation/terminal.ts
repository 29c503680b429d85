/** The mutants in the pretty reporter: each survivor as a small diff, then a table by file. */
import { mutantsOf, mutationTotals, type Mutant, type Mutation } from '../../runner/model/mutation';
import type { Run } from '../../runner/model/run';
import { mutantGateTally } from '../../runner/model/unmutated';
import { shellCommand } from '../pretty/rerun';
import type { Colors } from '../pretty/verdicts';
import type { Invocation } from '../reporter';
import { abridged, counted, firstOf, grouped, percentage, printable, printableLine } from '../text';
import { mutantsIn, outcomes, ranBy, rerunWords, survivorsOf, type DiffLine } from './survivors';

const LONGEST_PART = 160;
const NAMED_LINES = 12;

function diffLine({ sign, parts }: DiffLine, colors: Colors): string {
  const [before = '', changed = '', after = ''] = parts.map((part) =>
    printable(abridged(part, LONGEST_PART)),
  );
  const color = { '-': colors.red, '+': colors.green, ' ': colors.dim }[sign];
  return `    ${color(`${sign} ${before}${changed && colors.bold(changed)}${after}`.trimEnd())}`;
}

function* survivorLines(
  run: Run,
  mutation: Mutation,
  colors: Colors,
  invocation: Invocation,
): Iterable<string> {
  for (const { path, line, mutant, diff } of survivorsOf(run)) {
    yield `${colors.yellow('Survived')} ${colors.bold(printableLine(`${path}:${line}`))}  ${printableLine(mutant.description)}`;
    for (const one of diff) yield diffLine(one, colors);
    yield `    ${printableLine(ranBy(mutant))}`;
    if (mutant.reason)
      yield `    ${printableLine(mutant.reason.replace(/^./, (first) => first.toUpperCase()))}.`;
    yield colors.dim(`    ${shellCommand(rerunWords(mutation, mutant), invocation)}`);
    yield '';
  }
}

function unreachedLines(run: Run, { files }: Mutation, colors: Colors): string[] {
  const rows = Object.entries(files).flatMap(([path, file]) => {
    const lines = [...new Set(mutantsIn(run, path, file, 'NoCoverage').map(({ line }) => String(line)))];
    const places = `${lines.length > 1 ? 'lines' : 'line'} ${firstOf(lines, NAMED_LINES)}`;
    return lines.length > 0
      ? `${colors.yellow('Not reached')} ${colors.bold(printableLine(path))}  ${places}`
      : [];
  });
  return rows.length > 0 ? [...rows, ''] : [];
}

function tableLines({ files }: Mutation, all: Mutant[], colors: Colors): string[] {
  const row = (name: string, mutants: Mutant[]): string[] => {
    const totals = mutationTotals(mutants);
    const counts = [totals.killed, totals.timeout, totals.survived, totals.noCoverage].map(grouped);
    return [printableLine(name), percentage(totals), ...counts];
  };
  const rows = [
    ['Mutants', 'Detected', 'Killed', 'Timed out', 'Survived', 'Not reached'],
    ...Object.entries(files).map(([path, { mutants }]) => row(path, mutants)),
  ];
  if (rows.length > 2) rows.push(row('All files', all));
  const widths = (rows[0] as string[]).map((_, at) =>
    rows.reduce((widest, cells) => Math.max(widest, cells[at]?.length ?? 0), 0),
  );
  return rows.map((cells, index) => {
    const line = cells
      .map((cell, at) => (at === 0 ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0)))
      .join('  ');
    return index === 0 ? colors.bold(line) : line;
  });
}

export function* mutationLines(run: Run, colors: Colors, invocation: Invocation): Iterable<string> {
  const { mutation } = run;
  if (!mutation) return;
  const mutants = mutantsOf(mutation);
  const since =
    mutation.since === undefined ? '' : ` on the lines changed since ${printableLine(mutation.since)}`;
  const { unmeasured } = mutantGateTally(run);
  const statements = counted(unmeasured, 'unmeasured statement');
  const leftOut =
    unmeasured > 0 ? [`No mutant was made of ${statements}. --min counts each as a survivor.`] : [];
  if (mutants.length === 0) return yield* [`No mutant${since}.`, ...leftOut];
  yield* survivorLines(run, mutation, colors, invocation);
  // Whoever runs one mutant has just written a test for it.
  for (const { description, killedBy, status } of mutants.length === 1 ? mutants : []) {
    if (!killedBy) continue;
    const how = colors.green(status === 'Killed' ? 'Killed by' : 'Timed out in');
    yield* [`${how} ${printableLine(`${killedBy.name} (${killedBy.path}): ${description}`.trimStart())}`, ''];
  }
  yield* unreachedLines(run, mutation, colors);
  yield* tableLines(mutation, mutants, colors);
  const kept = mutants.filter((mutant) => mutant.kept).length;
  yield '';
  yield `${outcomes(mutants).replace(':', `${since}:`)}.`;
  yield* leftOut;
  if (kept > 0)
    yield colors.dim(`${counted(kept, 'result')} kept from an earlier run. --fresh runs them again.`);
}

/** One line for each mutant, for `--list`. */
export function* mutantList({ files }: Mutation): Iterable<string> {
  for (const [path, { mutants }] of Object.entries(files)) {
    for (const { id, range, description } of mutants)
      yield `${printableLine(`${id}  ${path}:${range.start.line}:${range.start.column + 1}  ${description}`)}\n`;
  }
}
