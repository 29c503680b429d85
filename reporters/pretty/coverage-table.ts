/** The pretty reporter's coverage table. For a large project it shows only the files with the most left to test. */
import {
  type CoverageKey,
  coverageTotals,
  unmeasuredTotals,
  lineHits,
  percent,
  type SourceCoverage,
  type Tally,
} from '../../runner/model/coverage';
import { compareText } from '../../runner/model/order';
import type { Run } from '../../runner/model/run';
import { counted, grouped, percentage, printableLine } from '../text';
import { leftOutLines } from './left-out';
import type { Colors } from './verdicts';

const MOST_ROWS = 15;
const HEADINGS: [CoverageKey, string][] = [
  ['statements', 'Stmts'],
  ['branches', 'Branch'],
  ['procs', 'Procs'],
  ['lines', 'Lines'],
];
const CELL_COLUMNS = 7;
const LAST_HEADING = 'Uncovered lines';

/** Runs of lines that never ran. When every line did, the lines with a statement or a branch that did not. */
function gaps(source: SourceCoverage): string[] {
  const spans: [first: number, last: number][] = [];
  let open: [number, number] | undefined;
  for (const [line, hits] of [...lineHits(source)].sort(([a], [b]) => a - b)) {
    if (hits > 0) open = undefined;
    else if (open) open[1] = line;
    else spans.push((open = [line, line]));
  }
  if (spans.length > 0)
    return spans.map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`));
  const missed = [...source.statements, ...source.branches.flatMap(({ arms }) => arms)].filter(
    ({ hits }) => !hits,
  );
  const lines = [...new Set(missed.map(({ range }) => range.start.line))].sort((a, b) => a - b);
  return lines.map((line, index) => (index === 0 ? `part of ${line}` : `${line}`));
}

/** As many whole items as fit: a number cut short would be another number. */
function fitted(items: string[], columns: number): string {
  let text = items[0] ?? '';
  for (const [index, item] of items.slice(1).entries()) {
    const reserve = index + 2 < items.length ? ', …'.length : 0;
    if (`${text}, ${item}`.length + reserve > columns) return `${text}, …`;
    text += `, ${item}`;
  }
  return text;
}

function cell(tally: Tally, colors: Colors): string {
  const share = percent(tally);
  const color = share === undefined ? 'dim' : share >= 80 ? 'green' : share >= 50 ? 'yellow' : 'red';
  return colors[color](percentage(tally).padStart(CELL_COLUMNS));
}

export function coverageLines({ coverage, files, ok }: Run, colors: Colors, columns: number): string[] {
  if (!coverage) return [];
  const all = Object.entries(coverage.files).map(([path, source]) => {
    const totals = coverageTotals([source]);
    const left = HEADINGS.reduce((sum, [key]) => sum + totals[key].total - totals[key].covered, 0);
    const unmeasured = unmeasuredTotals([source]).statements;
    return { path: printableLine(path), source, totals, unmeasured, left: left + unmeasured };
  });
  if (all.length === 0) {
    // Where nothing ran to its end, the lack of coverage is no news.
    if (!ok && files.every(({ status }) => status === 'error')) return [];
    if (coverage.notCounted) return [colors.dim('No coverage: no source file could be measured.')];
    return [
      colors.dim(
        'No coverage: no source file under the root was loaded. --include names the files to measure.',
      ),
    ];
  }
  const worst = (): typeof all => all.filter(({ left }) => left > 0).sort((a, b) => b.left - a.left);
  const shown = all.length > MOST_ROWS ? worst().slice(0, MOST_ROWS) : all;
  shown.sort((a, b) => compareText(a.path, b.path));

  const heading = coverage.partial.length > 0 ? 'Coverage (partial)' : 'Coverage';
  const totalLabel = `All ${counted(all.length, 'file')}`;
  const cellsColumns = HEADINGS.length * CELL_COLUMNS + 2;
  const longest = Math.max(...shown.map(({ path }) => path.length));
  const room = columns - cellsColumns - LAST_HEADING.length;
  const width = Math.max(heading.length, totalLabel.length, Math.min(longest, room));
  const label = (text: string): string =>
    text.length > width ? `…${text.slice(1 - width)}` : text.padEnd(width);
  const cells = (totals: Record<CoverageKey, Tally>): string =>
    HEADINGS.map(([key]) => cell(totals[key], colors)).join('');

  const headings = HEADINGS.map(([, text]) => text.padStart(CELL_COLUMNS)).join('');
  const lines = [colors.bold(label(heading)) + colors.dim(`${headings}  ${LAST_HEADING}`)];
  for (const { path, source, totals, unmeasured } of shown) {
    const besides = unmeasured > 0 ? `(${grouped(unmeasured)} unmeasured) ` : '';
    const uncovered = fitted(gaps(source), columns - width - cellsColumns - besides.length);
    lines.push(`${label(path)}${cells(totals)}  ${besides && colors.yellow(besides)}${uncovered}`.trimEnd());
  }
  if (shown.length < all.length) {
    const withGaps = worst().length - shown.length;
    const rest = `${grouped(withGaps)} with smaller gaps, ${grouped(all.length - shown.length - withGaps)} with none`;
    lines.push(colors.dim(`Not shown: ${rest}. --reporter html has all.`));
  }
  if (all.length > 1) {
    lines.push(colors.bold(label(totalLabel)) + cells(coverageTotals(all.map(({ source }) => source))));
  }
  return [...lines, ...leftOutLines(coverage, colors, columns)];
}
