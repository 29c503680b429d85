/** A change to a Tcl file: what a mutant is made of. */
import type { Proc } from '../outline/outline';
import type { Span } from '../syntax/parse';

export type Mutator =
  | 'boundary'
  | 'negation'
  | 'arithmetic'
  | 'logic'
  | 'condition'
  | 'statement'
  | 'body'
  | 'return'
  | 'step'
  | 'jump'
  | 'index'
  | 'flag'
  | 'subcommand'
  | 'option-ignored'
  | 'option-default';

export interface Change extends Span {
  mutator: Mutator;
  description: string;
  replacement: string;
  /** For an option mutant: the command, and its option or optional argument. */
  option?: { command: string; name: string };
  /** For an ignored option that its proc's file declares: the line that does. */
  declaredOn?: number;
  /** For a change that acts when a proc is called, wherever it stands: the proc, and an expression that is true then. */
  onCall?: { proc: Proc; when: string };
}

export function change(
  { start, end }: Span,
  mutator: Mutator,
  replacement: string,
  description: string,
): Change {
  return { start, end, mutator, replacement, description };
}

/** The text of a span, with a change that lies within it. */
export function applied(text: string, { start, end, replacement }: Change, span?: Span): string {
  return text.slice(span?.start, start) + replacement + text.slice(end, span?.end);
}

/** How many braces a text leaves open, and how many it closes that it did not open. A brace in quotes counts too. */
export function braceBalance(text: string): { opens: number; closes: number } {
  let depth = 0;
  let least = 0;
  for (const [token] of text.matchAll(/\\[^]|[{}]/g)) {
    if (token === '{') depth++;
    else if (token === '}') least = Math.min(least, --depth);
  }
  return { opens: depth - least, closes: Math.abs(least) };
}

/** Code as a description quotes it: on one line, and short. */
export function quoted(text: string, { start, end }: Span): string {
  const line = text.slice(start, Math.min(end, start + 200)).replace(/(?:\s|\\\n)+/g, ' ');
  return line.length > 40 ? `${[...line].slice(0, 39).join('')}…` : line;
}

const OPPOSITES = [
  ['0', '1'],
  ['true', 'false'],
  ['yes', 'no'],
  ['on', 'off'],
];

/** A value of the same kind, as a bare word. Undefined for a value that is no number or boolean. */
export function otherValue(value: string): string | undefined {
  const opposite = OPPOSITES.find((pair) => pair.includes(value.toLowerCase()));
  if (opposite) return opposite.find((other) => other !== value.toLowerCase());
  if (/^-?[1-9]\d*$/.test(value)) return String(BigInt(value) + 1n);
  return /^-?\d{1,9}\.\d+$/.test(value)
    ? value.replace(/\d+/, (whole) => String(Number(whole) + 1))
    : undefined;
}
