/** The changes to whole statements and bodies: removing them, returning another value, and jumping elsewhere. */
import { isExcluded } from '../outline/exclusions';
import type { Block, Statement } from '../outline/outline';
import { wordValue } from '../syntax/words';
import { callOf, nameOf } from './arguments';
import { change, otherValue, quoted, type Change } from './change';

/** Without one of these a program fails at once or is the same, and neither says anything of its tests. */
const DECLARATIONS =
  /^(global|variable|typevariable|upvar|package|source|load|proc|namespace .*|oo::.*|snit::.*|itcl::.*|tepam::.*)$/;

const LOOPS = ['while', 'for', 'foreach', 'lmap'];

function parentName(text: string, { parent }: Block): string {
  return parent ? nameOf(text, parent) : '';
}

/** Whether a block is the definition of a class, whose commands declare its members. */
function definesClass(text: string, block: Block): boolean {
  const isMember = block.proc?.body === block;
  return (
    !isMember && /^(oo::|snit::|itcl::|(class|public|protected|private|self)$)/.test(parentName(text, block))
  );
}

/** Whether its proc, or its file, ends with it. */
function isLast(text: string, statement: Statement): boolean {
  const { block } = statement;
  if (block.statements.at(-1) !== statement) return false;
  if (!block.parent) return true;
  return (
    block.proc?.body === block ||
    (['if', 'switch'].includes(parentName(text, block)) && isLast(text, block.parent))
  );
}

/** `foreach {a b} $list break` is how Tcl before 8.5 wrote `lassign`. The statement is changed, and not its `break`. */
function isAssignment(text: string, statement: Statement | undefined): boolean {
  if (!statement || nameOf(text, statement) !== 'foreach') return false;
  const [only, more] = statement.bodies.at(-1)?.statements ?? [];
  return only !== undefined && !more && nameOf(text, only) === 'break';
}

function isEmptyValue(written: string): boolean {
  return /^(\{\s*\}|""|\[\s*(::)?(list|dict create)\s*\])$/.test(written);
}

function mentions(code: string, name: string): boolean {
  return new RegExp(`(?<![\\w:])${name}(?!\\w)`).test(code);
}

function isInLoop(text: string, block: Block): boolean {
  if (!block.parent || block.proc?.body === block) return false;
  return (
    LOOPS.includes(parentName(text, block)) ||
    parentName(text, block) === 'dict' ||
    isInLoop(text, block.parent.block)
  );
}

/**
 * A local variable's first value, when that is empty or 0, is what `lappend` and `incr` would assume; and one that
 * is unset and never named again would go with its proc.
 */
function isHousekeeping(text: string, statement: Statement): boolean {
  const { proc } = statement.block;
  const { name, args } = callOf(text, statement);
  if (!proc || isInLoop(text, statement.block)) return false;
  const written = args.map(({ start, end }) => text.slice(start, end));
  const [variable = '', value = ''] = written;
  const before = text.slice(proc.parameters?.start ?? proc.body.start, statement.start);
  // In a method, a variable may be the object's without a word in the body.
  const isPlainProc = proc.system === 'proc' || proc.system === 'lambda';
  if (name === 'array set') return isEmptyValue(value);
  if (name === 'set' && /^\w+$/.test(variable) && (value === '0' || isEmptyValue(value)))
    return isPlainProc && !mentions(before, variable);
  if (name !== 'unset' || !isPlainProc) return false;
  const links = before.match(/\b(?:global|variable|upvar|trace)\b.*/g)?.join('\n') ?? '';
  const after = text.slice(statement.end, proc.body.end);
  return written.every((word) => /^-/.test(word) || (/^\w+$/.test(word) && !mentions(links + after, word)));
}

function returnedValue(text: string, statement: Statement): Change | undefined {
  const [, word, more] = statement.words;
  if (!word || more || word.expand) return undefined;
  const written = text.slice(word.start, word.end);
  const isEmpty = isEmptyValue(written);
  const other = otherValue(wordValue(text, word) ?? '') ?? (isEmpty ? 'mutant' : '{}');
  return change(
    word,
    'return',
    other,
    `it returns ${other === '{}' ? 'nothing' : other} for ${quoted(text, word)}`,
  );
}

function isRemovable(text: string, statement: Statement): boolean {
  const { block, words } = statement;
  const { name } = callOf(text, statement);
  const takesBody = statement.bodies.some(({ word }) => word && words.includes(word));
  if (isAssignment(text, statement)) return true;
  if (takesBody || ['if', 'switch', 'try'].includes(name) || DECLARATIONS.test(name)) return false;
  if (definesClass(text, block) || isHousekeeping(text, statement)) return false;
  if (name === 'my' && wordValue(text, words[1]) === 'variable') return false;
  // A `for` without its step never ends, which takes long to find and is no news.
  if (parentName(text, block) === 'for' && block.word === block.parent?.words[3]) return false;
  return name !== 'return' || words.length > 2 || !isLast(text, statement);
}

/** An empty body would delete a TclOO constructor, and an empty bare word would be no word. */
function emptied(block: Block): string {
  return block.word?.kind === 'bare' ? '{}' : block.proc?.body === block ? 'return' : '';
}

export function* statementChanges(text: string, statement: Statement): Iterable<Change> {
  const { block, words } = statement;
  const name = nameOf(text, statement);
  if ((name === 'break' || name === 'continue') && words.length === 1) {
    if (isAssignment(text, block.parent)) return;
    const other = name === 'break' ? 'continue' : 'break';
    return yield change(statement, 'jump', other, `${name} becomes ${other}`);
  }
  const value = name === 'return' && returnedValue(text, statement);
  if (value) yield value;
  if (isRemovable(text, statement)) {
    const replacement = block.statements.length === 1 ? emptied(block) : '';
    yield change(statement, 'statement', replacement, `${quoted(text, statement)} is removed`);
  }
}

/** A body that another mutant already skips or empties has none of its own. */
export function bodyChange(text: string, block: Block): Change | undefined {
  const { statements, proc, parent } = block;
  const [first] = statements;
  const last = statements.at(-1);
  if (!first || !last || !parent || isExcluded(block)) return undefined;
  const acting = statements.filter((statement) => !DECLARATIONS.test(callOf(text, statement).name));
  const isEmptiedAlready = (only: Statement): boolean =>
    isRemovable(text, only) || ['return', 'break', 'continue'].includes(nameOf(text, only));
  if (acting.length === 0 || (acting.length === 1 && acting.every(isEmptiedAlready))) return undefined;
  const span = { start: first.start, end: last.end };
  if (proc?.body === block)
    return change(span, 'body', emptied(block), `the body of ${proc.name} is removed`);
  const name = parentName(text, block);
  const isSkippedAlready =
    name === 'while' || name === 'for' || (name === 'if' && parent.bodies.length === 1);
  const isControl = ['if', 'switch', 'try', 'catch', 'dict', ...LOOPS].includes(name);
  if (isSkippedAlready || (!isControl && (!proc || DECLARATIONS.test(callOf(text, parent).name))))
    return undefined;
  // The body may be that of a command in brackets.
  const owner = block.word && parent.words.includes(block.word) && name;
  return change(span, 'body', emptied(block), `this body ${owner ? `of ${owner} ` : ''}is removed`);
}
