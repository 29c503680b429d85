/** The changes to an expression: its operators, and the conditions that it is or holds. */
import type { Span } from '../syntax/parse';
import { change, quoted, type Change, type Mutator } from './change';
import { nodesOf, precedenceOf, withoutParentheses, type Expression } from './expression';

function swaps(mutator: Mutator, pairs: string): [string, Mutator, string][] {
  return pairs.split(', ').flatMap((pair) => {
    const [from = '', way, to = ''] = pair.split(' ');
    const there: [string, Mutator, string] = [from, mutator, to];
    return way === '↔' ? [there, [to, mutator, from]] : [there];
  });
}

const SWAPS = [
  ...swaps('boundary', '< ↔ <=, > ↔ >=, lt ↔ le, gt ↔ ge'),
  ...swaps('negation', '== ↔ !=, eq ↔ ne, in ↔ ni, < ↔ >=, > ↔ <=, lt ↔ ge, gt ↔ le'),
  ...swaps('arithmetic', '+ ↔ -, * ↔ /, % → /, ** → *, << ↔ >>, & ↔ |, ^ → &'),
  ...swaps('logic', '&& ↔ ||'),
];

const FUNCTIONS = new Map(swaps('arithmetic', 'min ↔ max, floor ↔ ceil').map(([from, , to]) => [from, to]));

/** With this on its right, an operator and its counterpart do the same. */
const NEUTRAL: Record<string, RegExp> = {
  '+': /^0(\.0*)?$/,
  '-': /^0(\.0*)?$/,
  '<<': /^0$/,
  '>>': /^0$/,
  '*': /^1(\.0*)?$/,
  '/': /^1(\.0*)?$/,
  '**': /^1$/,
};

function source(text: string, { start, end }: Span): string {
  return text.slice(start, end);
}

function tightness({ kind, token }: Expression): number {
  return kind === 'binary' ? precedenceOf(token.text) : kind === 'choice' ? 0 : Infinity;
}

/** Another operator in this one's place, with the parentheses that keep its operands the same. */
function swapped(
  text: string,
  node: Expression,
  parent: Expression | undefined,
  to: string,
): Span & { replacement: string } {
  const [left, right] = node.parts as [Expression, Expression];
  const precedence = precedenceOf(to);
  const around = parent ? tightness(parent) : 0;
  const isLooser =
    parent?.kind === 'binary' && (around > precedence || (around === precedence && parent.parts[1] === node));
  const wraps = [tightness(left) < precedence, tightness(right) <= precedence, isLooser];
  if (!wraps.includes(true)) return { ...node.token, replacement: to };
  const wrapped = (part: string, at: number): string => (wraps[at] ? `(${part})` : part);
  const middle = text.slice(left.end, node.token.start) + to + text.slice(node.token.end, right.start);
  return {
    ...node,
    replacement: wrapped(wrapped(source(text, left), 0) + middle + wrapped(source(text, right), 1), 2),
  };
}

/** The operands of a comparison, in sorted order. */
export function comparedPair(text: string, condition: Expression): string | undefined {
  const { kind, parts } = withoutParentheses(condition);
  return kind === 'binary'
    ? parts
        .map((part) => source(text, part))
        .sort()
        .join('\0')
    : undefined;
}

/** `tied` is a comparison whose two outcomes are the same when its operands are equal, as in `$a > $b ? $a : $b`. */
export function* operatorChanges(
  text: string,
  node: Expression,
  tied?: Expression,
  parent?: Expression,
): Iterable<Change> {
  const { kind, token, parts } = node;
  const [first, second] = parts as [Expression, Expression];
  if (kind === 'binary' && !NEUTRAL[token.text]?.test(source(text, second))) {
    for (const [from, mutator, to] of SWAPS) {
      if (from !== token.text || (mutator === 'boundary' && node === tied)) continue;
      const { replacement, ...span } = swapped(text, node, parent, to);
      yield change(span, mutator, replacement, `${from} becomes ${to}`);
    }
  } else if (kind === 'unary' && token.text === '!') {
    yield change(token, 'negation', '', '! is removed');
  } else if (kind === 'unary' && token.text === '-' && !/^0*\.?0*$/.test(source(text, first))) {
    yield change(token, 'arithmetic', '+', 'the minus sign is dropped');
  } else if (
    kind === 'call' &&
    FUNCTIONS.has(token.text) &&
    (parts.length > 1 || !token.text.startsWith('m'))
  ) {
    const to = FUNCTIONS.get(token.text) as string;
    yield change(token, 'arithmetic', to, `${token.text} becomes ${to}`);
  } else if (kind === 'choice') {
    const arms = parts.slice(1).map((part) => source(text, part));
    if (!isConstant(first) && arms[0] !== arms[1])
      yield* [forced(text, first, true), forced(text, first, false)];
    if (arms.sort().join('\0') === comparedPair(text, first)) tied = withoutParentheses(first);
  }
  for (const part of parts) yield* operatorChanges(text, part, tied, node);
}

export function isConstant(expression: Expression): boolean {
  return [...nodesOf(expression)].every(({ kind, token }) => kind !== 'call' && !/[$[]/.test(token.text));
}

export function forced(text: string, condition: Span, value: boolean): Change {
  return change(condition, 'condition', value ? '1' : '0', `${quoted(text, condition)} is always ${value}`);
}
