/** Finds every change that can be made to a file, and gives each an id. */
import { createHash } from 'node:crypto';
import { readIf } from '../outline/clauses';
import { isExcluded } from '../outline/exclusions';
import type { Block, Outline, Proc, Statement } from '../outline/outline';
import type { Command, Span, Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';
import { argumentChanges, nameOf } from './arguments';
import { braceBalance, type Change } from './change';
import { expressionTree, nodesOf, withoutParentheses, type Expression } from './expression';
import { comparedPair, forced, isConstant, operatorChanges } from './operators';
import { bodyChange, statementChanges } from './statements';

export interface NamedChange extends Change {
  id: string;
  proc?: Proc;
}

/** An expression in braces. As a condition, only its truth matters. */
export interface BracedExpression {
  tree: Expression;
  isCondition: boolean;
  block: Block;
}

export interface FileChanges {
  /** In source order. */
  changes: NamedChange[];
  expressions: BracedExpression[];
}

class Finder {
  readonly found: (Change & { proc?: Proc })[] = [];
  readonly expressions: BracedExpression[] = [];
  /** The bodies of `if 0`, which is how Tcl writes a long comment. */
  private readonly commented = new Set<Word>();

  constructor(private readonly text: string) {}

  block(block: Block): void {
    if (block.word && this.commented.has(block.word)) return;
    const body = bodyChange(this.text, block);
    if (body) this.add([body], block);
    for (const statement of block.statements) {
      if (statement.excluded) continue;
      this.add(statementChanges(this.text, statement), block);
      this.command(statement, statement);
      for (const inner of statement.bodies) this.block(inner);
    }
  }

  private add(changes: Iterable<Change>, { proc }: Block): void {
    for (const change of changes) this.found.push({ ...change, proc });
  }

  private command(command: Command, statement: Statement): void {
    const { text } = this;
    const name = nameOf(text, command);
    const args = command.words.slice(1);
    this.add(argumentChanges(text, command), statement.block);
    for (const word of command.words) for (const nested of word.nested) this.command(nested, statement);
    if (args.some((word) => word.expand)) return;
    const [first, second] = args;
    if (name === 'expr' && first) {
      const span = second ? { start: first.start, end: command.end } : inside(first);
      this.expression(span, !second && first.kind === 'braced', false, statement);
    } else if (name === 'while' && first && args.length === 2) this.condition(first, statement, [false]);
    else if (name === 'for' && second && args.length === 4) this.condition(second, statement, [false]);
    else if (name === 'if') this.clauses(args, statement);
  }

  private clauses(args: Word[], statement: Statement): void {
    const { conditions = [], bodies = [] } = readIf(this.text, args) ?? {};
    const blocks = bodies.map((word) => statement.bodies.find((block) => block.word === word));
    const isIdle = (block: Block | undefined): boolean =>
      block !== undefined && (block.statements.length === 0 || isExcluded(block));
    conditions.forEach((condition, at) => {
      if (/^\s*(0|false|no)\s*$/.test(wordValue(this.text, condition) ?? ''))
        this.commented.add(bodies[at] as Word);
      // With nothing to do either way, or only what a comment excuses, the condition does not matter.
      if (blocks.slice(at).every(isIdle)) return;
      this.condition(condition, statement, [true, false], bodies.length === 1 ? blocks[0] : undefined);
    });
  }

  private condition(word: Word, statement: Statement, values: boolean[], onlyArm?: Block): void {
    const tree = this.expression(inside(word), word.kind === 'braced', true, statement, onlyArm);
    if (tree && isConstant(tree)) return;
    this.add(
      values.map((value) => forced(this.text, tree ?? inside(word), value)),
      statement.block,
    );
  }

  private expression(
    span: Span,
    isBraced: boolean,
    isCondition: boolean,
    statement: Statement,
    onlyArm?: Block,
  ): Expression | undefined {
    const tree = expressionTree(this.text, span);
    if (!tree) return undefined;
    const isTied = onlyArm && this.assignedPair(onlyArm) === comparedPair(this.text, tree);
    this.add(
      operatorChanges(this.text, tree, isTied ? withoutParentheses(tree) : undefined),
      statement.block,
    );
    if (!isBraced) return tree;
    this.expressions.push({ tree, isCondition, block: statement.block });
    for (const { commands } of nodesOf(tree)) for (const nested of commands) this.command(nested, statement);
    return tree;
  }

  /** For a body that is only `set max $x`: `$max` and `$x`, in the form of `comparedPair`. */
  private assignedPair({ statements: [only, more] }: Block): string {
    if (!only || more || nameOf(this.text, only) !== 'set') return '';
    const [, variable, value] = only.words.map(({ start, end }) => this.text.slice(start, end));
    return [`$${variable}`, value].sort().join('\0');
  }
}

/** A brace in quotes may pair with one far away, and the body around them would not close without it. */
function isSound(text: string, { start, end, replacement }: Change): boolean {
  const original = text.slice(start, end);
  const [before, after] = [braceBalance(original), braceBalance(replacement)];
  return original !== replacement && before.opens === after.opens && before.closes === after.closes;
}

/**
 * `others` are found elsewhere, as option mutants are. An id rests on the path, the proc's name, and the change with
 * the line that it starts on, so that it outlasts edits to other lines.
 */
export function findChanges(
  path: string,
  outline: Outline,
  others: (Change & { proc?: Proc })[] = [],
): FileChanges {
  const { text } = outline;
  const finder = new Finder(text);
  finder.block(outline.top);
  const edits = new Set<string>();
  const repeats = new Map<string, number>();
  const changes = [...others, ...finder.found]
    .filter((change) => isSound(text, change))
    .sort((a, b) => a.start - b.start || b.end - a.end)
    .flatMap((change) => {
      const { start, end, replacement, mutator, description, proc, option } = change;
      const edit = `${start} ${end} ${replacement}`;
      if (edits.has(edit)) return [];
      edits.add(edit);
      const near =
        text
          .slice(Math.max(0, start - 200), start)
          .split('\n')
          .at(-1) ?? '';
      const line = option ? '' : `${near}\0${text.slice(start, start + 200).split('\n', 1)[0]}`;
      const key = JSON.stringify([path, proc?.name, mutator, description, line.trim().replace(/\s+/g, ' ')]);
      const repeat = repeats.get(key) ?? 0;
      repeats.set(key, repeat + 1);
      return { ...change, id: createHash('sha256').update(`${key}${repeat}`).digest('hex').slice(0, 10) };
    });
  return { changes, expressions: finder.expressions };
}
