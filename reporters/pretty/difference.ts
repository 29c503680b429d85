/** How an actual result differs from the expected one, for a terminal. */
import { diffArrays } from 'diff';
import { abridged, counted, printable, spelled } from '../text';
import type { Colors } from './verdicts';

const CONTEXT_LINES = 3;
const MOST_CHANGED_LINES = 20;
const MOST_LINES = 60;
const LONGEST_LINE = 240;
const CONTEXT_CHARACTERS = 40;

/** Past this many edits a diff takes long and tells little, so the texts are shown one after the other. */
const MOST_EDITS = 500;

interface Side {
  sign: '-' | '+';
  color: 'green' | 'red';
}

const EXPECTED: Side = { sign: '-', color: 'green' };
const ACTUAL: Side = { sign: '+', color: 'red' };

/** A changed line may differ only in what cannot be seen: a tab, an odd or final space, a character of no width. */
function revealed(text: string, endsLine: boolean): string {
  const shown = printable(text).replace(/(?! )[\s\u00ad\u200b\u2060]/g, spelled);
  const body = endsLine ? shown.trimEnd() : shown;
  return body + '·'.repeat(shown.length - body.length);
}

function changedLine(line: string, { sign, color }: Side, colors: Colors): string {
  return colors[color](
    `${sign} ${line === '' ? colors.dim('(empty)') : revealed(abridged(line, LONGEST_LINE), true)}`,
  );
}

function differInSpacing(a: string, b: string): boolean {
  return a.replace(/\s/g, '') === b.replace(/\s/g, '');
}

/** Two lines that stand for each other, with the part that differs marked and kept in view. */
function pairedLines(expected: string, actual: string, colors: Colors): string[] {
  const shorter = Math.min(expected.length, actual.length);
  let start = 0;
  let end = 0;
  while (start < shorter && expected[start] === actual[start]) start++;
  if (/[\ud800-\udbff]/.test(expected.charAt(start - 1))) start--;
  while (end < shorter - start && expected.at(-1 - end) === actual.at(-1 - end)) end++;
  if (/[\udc00-\udfff]/.test(expected.charAt(expected.length - end))) end--;

  const isSpacing = expected.replaceAll(' ', '') === actual.replaceAll(' ', '');
  while (isSpacing && expected[start - 1] === ' ') start--;

  const isLong = Math.max(expected.length, actual.length) > LONGEST_LINE;
  const render = (line: string, side: Side): string => {
    if (line === '' || (start + end === 0 && !isSpacing)) return changedLine(line, side, colors);
    let before = line.slice(0, start);
    let after = line.slice(line.length - end);
    const middle = abridged(line.slice(start, line.length - end), LONGEST_LINE);
    if (isLong && start > CONTEXT_CHARACTERS) before = `…${before.slice(-CONTEXT_CHARACTERS)}`;
    if (isLong && end > CONTEXT_CHARACTERS) after = `${after.slice(0, CONTEXT_CHARACTERS)}…`;
    const spaced = revealed(middle, after === '');
    const marked = middle && colors.inverse(isSpacing ? spaced.replaceAll(' ', '·') : spaced);
    return colors[side.color](
      `${side.sign} ${revealed(before, middle + after === '')}${marked}${revealed(after, true)}`,
    );
  };
  return [render(expected, EXPECTED), render(actual, ACTUAL)];
}

function changedLines(lines: string[], side: Side, colors: Colors): string[] {
  const shown = lines.slice(0, MOST_CHANGED_LINES).map((line) => changedLine(line, side, colors));
  const rest = lines.length - shown.length;
  return rest > 0 ? [...shown, colors.dim(`${side.sign} … ${counted(rest, 'more line')}`)] : shown;
}

function sameLines(lines: string[], keepFirst: number, keepLast: number, colors: Colors): string[] {
  const show = (line: string): string => colors.dim(`  ${printable(abridged(line, LONGEST_LINE))}`);
  const hidden = lines.length - keepFirst - keepLast;
  if (hidden <= 1) return lines.map(show);
  const gap = colors.dim(`  … ${counted(hidden, 'equal line')}`);
  return [...lines.slice(0, keepFirst).map(show), gap, ...lines.slice(lines.length - keepLast).map(show)];
}

function lineDiff(expected: string[], actual: string[], colors: Colors): string[] | undefined {
  const changes = diffArrays(expected, actual, { maxEditLength: MOST_EDITS });
  // Lines that replace as many others are shown in pairs, if there is one or if they differ only in white space.
  const pairsAt = (index: number): [string, string][] | undefined => {
    const [removed, added] = [changes?.[index], changes?.[index + 1]];
    if (!removed?.removed || !added?.added || removed.count !== added.count) return undefined;
    const pairs = removed.value.map((line, at): [string, string] => [line, added.value[at] ?? '']);
    return pairs.length === 1 || pairs.every((pair) => differInSpacing(...pair)) ? pairs : undefined;
  };
  return changes?.flatMap(({ added, removed, value }, index) => {
    const pairs = pairsAt(index);
    if (pairs) return pairs.flatMap((pair) => pairedLines(...pair, colors));
    if (pairsAt(index - 1)) return [];
    if (added || removed) return changedLines(value, added ? ACTUAL : EXPECTED, colors);
    return sameLines(
      value,
      index === 0 ? 0 : CONTEXT_LINES,
      index === changes.length - 1 ? 0 : CONTEXT_LINES,
      colors,
    );
  });
}

/** With a `match` mode the expected text is a pattern, which a diff would only garble. */
export function differenceLines(
  expected: string,
  actual: string,
  match: string | undefined,
  colors: Colors,
): string[] {
  // A final newline that both have is no line of its own.
  const bothEnd = expected.endsWith('\n') && actual.endsWith('\n');
  const split = (text: string): string[] => (bothEnd ? text.slice(0, -1) : text).split('\n');
  const [wanted, got] = [split(expected), split(actual)];
  const lines = (match === undefined ? lineDiff(wanted, got, colors) : undefined) ?? [
    ...changedLines(wanted, EXPECTED, colors),
    ...changedLines(got, ACTUAL, colors),
  ];
  if (lines.length > MOST_LINES)
    lines.splice(MOST_LINES, Infinity, colors.dim('  … --reporter json has the rest'));
  const mode = match === undefined ? '' : ` (${printable(match)})`;
  return [`${colors.green(`- expected${mode}`)}  ${colors.red('+ actual')}`, ...lines];
}
