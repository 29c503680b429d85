/** Where a failure is, for a terminal: the innermost place among its lines, then the way there from the test. */
import type { Frame, Origin } from '../../runner/model/origin';
import { excerptOf, foldedText, place, withinText } from '../incidents';
import { clipped, printableLine } from '../text';
import type { Colors } from './verdicts';

const LONGEST_CODE = 110;
const LONGEST_CALL = 60;

function code(text: string, length: number): string {
  return clipped(printableLine(text.replaceAll('\t', ' ')), length);
}

/** `headline` is the place that the reader has just been told, which is not told again. */
export function originLines(origin: Origin, headline: string, colors: Colors): string[] {
  const [first, ...outer] = origin.frames as [Frame, ...Frame[]];
  const at = (word: string, frame: Frame): string =>
    `${colors.dim(word)} ${colors.cyan(printableLine(place(frame)))}${printableLine(withinText(frame))}`;
  const lines = excerptOf(origin);
  const width = String(lines.at(-1)?.number).length;
  const excerpt = lines.map(({ number, text, isMarked }) => {
    const margin = `${String(number).padStart(width)} │`;
    return isMarked
      ? `${colors.red('>')} ${margin} ${colors.bold(code(text, LONGEST_CODE))}`
      : colors.dim(`  ${margin} ${code(text, LONGEST_CODE)}`.trimEnd());
  });
  const depth = first.folded ? `, ${first.folded === 1 ? '1 call' : `${first.folded} calls`} further in` : '';
  return [
    ...(origin.raisedBy
      ? [`${colors.dim('raised by')} ${code(origin.raisedBy, LONGEST_CALL)}${colors.dim(depth)}`]
      : []),
    ...(place(first) === headline && outer.length === 0 ? [] : [at('at', first)]),
    ...excerpt,
    ...outer.flatMap((frame) => [
      ...foldedText(frame).map(colors.dim),
      `${at('from', frame)}  ${colors.dim(code(frame.text, LONGEST_CALL))}`,
    ]),
  ];
}
