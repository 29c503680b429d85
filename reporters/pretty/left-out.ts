/** The lines under the coverage table that name what is in none of its totals. */
import { type Coverage, type UnmeasuredCode, unmeasuredTotals } from '../../runner/model/coverage';
import { counted, grouped, printableLine } from '../text';
import type { Colors } from './verdicts';

const MOST_ROWS = 6;

type Placed = UnmeasuredCode & { path: string };

/** As many whole items as fit, and at least one. */
function someOf(items: string[], columns: number): string {
  const worded = (count: number): string =>
    items.slice(0, count).join(', ') +
    (count < items.length ? ` and ${grouped(items.length - count)} more` : '');
  let count = 1;
  while (count < items.length && worded(count + 1).length <= columns) count++;
  return worded(count);
}

function placeOf({ path, range: { start, end } }: Placed): string {
  return `${printableLine(path)}:${start.line}${end.line > start.line ? `-${end.line}` : ''}`;
}

/** One row for each line of `shapes` that would help, or else for each command. The largest come first. */
function unmeasuredLines({ files }: Coverage, colors: Colors, columns: number): string[] {
  const groups = new Map<string, { codes: Placed[]; statements: number }>();
  for (const [path, { unmeasured = [] }] of Object.entries(files))
    for (const code of unmeasured) {
      const label =
        code.shape === undefined
          ? `passed to ${code.command}; cannot be measured`
          : `--shapes ${JSON.stringify(code.shape)}`;
      const group = groups.get(label) ?? { codes: [], statements: 0 };
      group.codes.push({ ...code, path });
      group.statements += code.statements;
      groups.set(label, group);
    }
  if (groups.size === 0) return [];
  const sorted = [...groups].sort(([, a], [, b]) => b.statements - a.statements);
  const { statements } = unmeasuredTotals(Object.values(files));
  const lines = [
    `${colors.yellow('Unmeasured:')} ${counted(statements, 'statement')} in no total above, and not covered for --min.`,
  ];
  for (const [label, { codes }] of sorted.slice(0, MOST_ROWS)) {
    const advice = printableLine(label);
    lines.push(`  ${someOf(codes.map(placeOf), columns - advice.length - 4)}  ${colors.dim(advice)}`);
  }
  const rest = sorted.slice(MOST_ROWS).reduce((sum, [, { codes }]) => sum + codes.length, 0);
  if (rest > 0) lines.push(colors.dim(`  and ${counted(rest, 'more place')}. --reporter html has all.`));
  return lines;
}

export function leftOutLines(coverage: Coverage, colors: Colors, columns: number): string[] {
  const files = (label: string, paths: string[], advice: (them: string) => string): string[] => {
    if (paths.length === 0) return [];
    const said = advice(paths.length === 1 ? 'it' : 'them');
    const names = someOf(paths.map(printableLine), columns - label.length - said.length - 3);
    return [`${colors.yellow(label)} ${names}. ${colors.dim(said)}`];
  };
  return [
    ...unmeasuredLines(coverage, colors, columns),
    ...files(
      'Not measured:',
      Object.keys(coverage.notCounted ?? {}),
      (them) => `--min counts ${them} as not covered.`,
    ),
    ...files('Never loaded:', coverage.neverLoaded ?? [], (them) => `--include DIR counts ${them} as 0%.`),
  ];
}
