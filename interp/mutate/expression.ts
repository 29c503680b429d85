/** Parses an expression into a tree whose nodes are spans of the source, by the rules of expr(n). */
import {
  MAX_NESTING,
  TclSyntaxError,
  orUndefined,
  parseExpression,
  type Command,
  type Span,
} from '../syntax/parse';

export interface Expression extends Span {
  kind: 'operand' | 'group' | 'call' | 'unary' | 'binary' | 'choice';
  /** The operator, or the function's name. An operand has its own text here. */
  token: Span & { text: string };
  parts: Expression[];
  /** The commands in an operand's `[…]`. */
  commands: readonly Command[];
}

/** From the loosest to the tightest. Tcl gives all tests of equality one level, whatever its manual says. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != eq ne in ni',
  '< > <= >= lt gt le ge',
  '<< >>',
  '+ -',
  '* / %',
  '**',
];

const PRECEDENCE = new Map(
  LEVELS.flatMap((level, at) => level.split(' ').map((operator) => [operator, at + 1] as const)),
);

export function precedenceOf(operator: string): number {
  return PRECEDENCE.get(operator) ?? 0;
}

const BLANKS = /(?:\s|\\\n)*/y;
const OPERATOR = /\|\||&&|\*\*|<<|>>|[<>=!]=|[-+*/%<>&|^]|(?:eq|ne|in|ni|lt|gt|le|ge)(?![a-zA-Z])/y;
const NUMBER = /0[xXbBoO][\da-fA-F_]+|(?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/y;
const NAME = /[a-zA-Z]\w*/y;
const VARIABLE = /\$(?:\{[^}]*\}|(?:\w|::+)+)/y;
const CLOSERS: Record<string, string> = { '[': ']', '{': '}', '"': '"', '(': ')' };

class Reader {
  private at: number;
  private depth = 0;
  /** It ends where the expression does, so that no pattern can match past it. */
  private readonly text: string;

  constructor(text: string, { start, end }: Span) {
    this.text = text.slice(0, end);
    this.at = start;
  }

  whole(): Expression {
    const expression = this.choice();
    if (this.peek() !== undefined) this.refuse();
    return expression;
  }

  private refuse(): never {
    throw new TclSyntaxError('not an expression', this.at);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  private peek(): string | undefined {
    this.at += this.match(BLANKS)?.length ?? 0;
    return this.text[this.at];
  }

  private take(text: string): Expression['token'] {
    if (this.peek() === undefined || !this.text.startsWith(text, this.at)) this.refuse();
    return { text, start: this.at, end: (this.at += text.length) };
  }

  private node(
    kind: Expression['kind'],
    token: Expression['token'],
    parts: Expression[],
    end?: number,
  ): Expression {
    const start = Math.min(token.start, parts[0]?.start ?? Infinity);
    return { kind, token, parts, commands: [], start, end: end ?? parts.at(-1)?.end ?? token.end };
  }

  /** Each operator makes the tree deeper, in a chain as in parentheses. */
  private descend(): void {
    if (++this.depth > MAX_NESTING) this.refuse();
  }

  private choice(): Expression {
    const condition = this.binary(1);
    if (this.peek() !== '?') return condition;
    const token = this.take('?');
    const first = this.choice();
    this.take(':');
    return this.node('choice', token, [condition, first, this.choice()]);
  }

  private binary(least: number): Expression {
    for (let left = this.unary(); ;) {
      this.peek();
      const operator = this.match(OPERATOR) ?? '';
      const precedence = precedenceOf(operator);
      if (precedence < least) return left;
      const token = this.take(operator);
      left = this.node('binary', token, [left, this.binary(operator === '**' ? precedence : precedence + 1)]);
    }
  }

  private unary(): Expression {
    this.descend();
    const first = this.peek() ?? this.refuse();
    if ('-+!~'.includes(first)) return this.node('unary', this.take(first), [this.unary()]);
    if (first === '(') return this.node('group', this.take('('), [this.choice()], this.take(')').end);
    const name = this.match(NAME);
    if (name === undefined) return this.operand(first);
    const token = this.take(name);
    if (this.peek() !== '(') return this.node('operand', token, []);
    const parts: Expression[] = [];
    this.take('(');
    while (this.peek() !== ')') {
      if (parts.length > 0) this.take(',');
      parts.push(this.choice());
    }
    return this.node('call', token, parts, this.take(')').end);
  }

  private operand(first: string): Expression {
    const start = this.at;
    const head = this.match(first === '$' ? VARIABLE : NUMBER) ?? '';
    const isElement = first === '$' && !head.endsWith('}') && this.text[start + head.length] === '(';
    if (head && !isElement) return this.node('operand', this.take(head), []);
    const closer = CLOSERS[isElement ? '(' : first] ?? this.refuse();
    // It ends at the first closer that leaves it well formed.
    for (let end = start + 1; (end = this.text.indexOf(closer, end) + 1) > 0;) {
      const commands = orUndefined(() => parseExpression(this.text, { start, end }));
      if (commands) return { ...this.node('operand', this.take(this.text.slice(start, end)), []), commands };
    }
    this.refuse();
  }
}

/** Undefined when the text is no expression, or one of more than a few hundred operands. */
export function expressionTree(text: string, span: Span): Expression | undefined {
  return orUndefined(() => new Reader(text, span).whole());
}

export function* nodesOf(expression: Expression): Iterable<Expression> {
  yield expression;
  for (const part of expression.parts) yield* nodesOf(part);
}

export function withoutParentheses(expression: Expression): Expression {
  return expression.kind === 'group' ? withoutParentheses(expression.parts[0] as Expression) : expression;
}
