/** Option mutants in which an option, or an optional argument, has another default. */
import type { Declaration, DeclaredOption } from '../options/declaration';
import type { Outline, Proc, Statement } from '../outline/outline';
import type { Lines } from '../syntax/lines';
import { orUndefined, parseList, type Span, type Word } from '../syntax/parse';
import { inside, quote, wordValue } from '../syntax/words';
import { callOf, nameOf } from './arguments';
import { change, otherValue, type Change } from './change';

function elements(text: string, word: Word | undefined): Word[] {
  return (word?.kind === 'braced' && orUndefined(() => parseList(text, inside(word)))) || [];
}

function otherDefault(
  text: string,
  word: Word,
  command: string,
  name: string,
  choices?: string[],
): Change | undefined {
  const value = wordValue(text, word);
  if (value === undefined) return undefined;
  const other = quote(
    choices?.find((choice) => choice !== value) ?? otherValue(value) ?? (value === '' ? 'mutant' : ''),
  );
  const description = `${name} of ${command} defaults to ${other} in place of ${quote(value)}`;
  return { ...change(word, 'option-default', other, description), option: { command, name } };
}

export function* argumentDefaults({ text }: Outline, proc: Proc): Iterable<Change> {
  if (proc.body.word?.kind !== 'braced' || proc.system === 'user') return;
  const parameters = elements(text, proc.parameters);
  for (const [at, parameter] of parameters.entries()) {
    const [name, value, more] = elements(text, parameter);
    // A default before a parameter that has none is never used.
    const isUsed = parameters
      .slice(at + 1)
      .every((next) => elements(text, next).length > 1 || wordValue(text, next) === 'args');
    const written = wordValue(text, name) ?? '';
    const isRead = text.slice(proc.body.start, proc.body.end).includes(written);
    const changed = value && !more && isUsed && isRead && otherDefault(text, value, proc.name, written);
    // A caller that passes the default itself looks the same from here, which only costs a run.
    if (changed)
      yield {
        ...changed,
        onCall: { proc, when: `[::set ${quote(written)}] eq ${asString(wordValue(text, value))}` },
      };
  }
}

function asString(value = ''): string {
  return `[::lindex [::list ${quote(value)}] 0]`;
}

/** The value that a table of defaults gives to a key: in `array set`, `dict create`, or a literal list. */
function inTable(text: string, statement: Statement, keys: string[]): Word | undefined {
  const { name, args } = callOf(text, statement);
  if (!['array set', 'set', 'variable'].includes(name) || args.length !== 2) return undefined;
  const [variable, value] = args as [Word, Word];
  if (keys.some((key) => wordValue(text, variable)?.endsWith(`(${key})`))) return value;
  const tables = [elements(text, value)];
  for (const command of value.nested) {
    const call = callOf(text, command);
    if (call.name === 'dict create' || call.name === 'list') tables.push(call.args);
    if (call.name === 'dict merge') tables.push(elements(text, call.args[0]));
  }
  return tables
    .filter(
      (table) => table.length % 2 === 0 && !table.every((word) => /^-\D/.test(wordValue(text, word) ?? '')),
    )
    .flatMap((table) =>
      table.filter((_, at) => at % 2 === 1 && keys.includes(wordValue(text, table[at - 1]) ?? '')),
    )[0];
}

/** The value that stands beside the option where that is declared: in a snit `option`, or a list for cmdline. */
function inDeclaration(
  text: string,
  statements: Statement[],
  line: Span,
  option: DeclaredOption,
): Word | undefined {
  const holder = statements.findLast(({ start, end }) => start < line.end && end > line.start);
  if (!holder) return undefined;
  const args = holder.words.slice(1);
  if (nameOf(text, holder) === 'option') {
    const flag = args.findIndex((word) => wordValue(text, word) === '-default');
    return flag > 0 ? args[flag + 1] : args.length === 2 ? args[1] : undefined;
  }
  const words = [holder, ...args.flatMap(({ nested }) => nested)].flatMap((command) => command.words);
  const rows = words.flatMap((word) => elements(text, word)).map((row) => elements(text, row));
  return rows.find(
    ([name]) => wordValue(text, name)?.replace('.secret', '') === `${option.name.slice(1)}.arg`,
  )?.[1];
}

/**
 * The variables that the arm for an option sets: to the option's value, or for a flag to a literal, which is given.
 * The arm is the first body that starts on the option's line or later.
 */
function setByArm(
  text: string,
  statements: Statement[],
  line: Span,
  { takes }: DeclaredOption,
): Map<string, string | undefined> {
  const arm = statements
    .flatMap((statement) => (['switch', 'if'].includes(nameOf(text, statement)) ? statement.bodies : []))
    .filter(({ start }) => start >= line.start)
    .sort((a, b) => a.start - b.start)[0];
  const variables = new Map<string, string | undefined>();
  if (!arm || !/^[^\n]*(?:\s-\s*\n[^\n]*)*$/.test(text.slice(line.start, arm.start))) return variables;
  for (const statement of arm.statements) {
    const [, variable, value] = statement.words;
    if (nameOf(text, statement) === 'set' && value?.dynamic === takes > 0)
      variables.set(wordValue(text, variable) ?? '', wordValue(text, value));
  }
  variables.delete('');
  variables.delete('args');
  return variables;
}

function lineSpan(text: string, lines: Lines, line: number): Span {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (lines.line(middle) < line) low = middle + 1;
    else high = middle;
  }
  const end = text.indexOf('\n', low);
  return { start: low, end: end < 0 ? text.length : end };
}

/** The default is sought in the proc that declares the option, before the line that does, and then outside any proc. */
export function optionDefault(
  outline: Outline,
  lines: Lines,
  { command }: Declaration,
  option: DeclaredOption,
): Change | undefined {
  const { text } = outline;
  const line = lineSpan(text, lines, option.line);
  const proc = outline.procs.findLast(({ body }) => body.start < line.end && body.end > line.start);
  const own = outline.statements.filter(({ block, excluded }) => block.proc === proc && !excluded);
  const before = own.filter(({ start }) => start < line.end);
  const bare = option.name.replace(/^-+/, '');
  const first = (
    statements: Statement[],
    find: (statement: Statement) => Word | undefined,
  ): Word | undefined => statements.map(find).find((word) => word && !word.dynamic);
  const variables = setByArm(text, own, line, option);
  const outside = outline.statements.filter(({ block, excluded }) => !block.proc && !excluded);
  const isNamedInProc = ({ words }: Statement): boolean =>
    words.slice(1, -1).some((word) => {
      const name = /\w+(?=\(|$)/.exec(wordValue(text, word) ?? '')?.[0];
      return name && name !== 'set' && proc && text.slice(proc.body.start, proc.body.end).includes(name);
    });
  const declared =
    inDeclaration(text, own, line, option) ??
    first(before, (statement) => inTable(text, statement, [option.name, bare]));
  for (const statement of declared || !proc ? [] : before) {
    const [, variable, value] = statement.words;
    const name = wordValue(text, variable) ?? '';
    const isUnconditional = statement.end <= line.start && statement.block.end >= line.start;
    if (nameOf(text, statement) !== 'set' || !isUnconditional || !value || !variables.has(name)) continue;
    const given = variables.get(name);
    // A flag that asks for what is the default already leaves the default to the other flags.
    if (given !== undefined && given === wordValue(text, value)) return undefined;
    return otherDefault(text, value, command, option.name, given === undefined ? option.values : [given]);
  }
  const word =
    declared ?? first(outside.filter(isNamedInProc), (statement) => inTable(text, statement, [option.name]));
  return word && otherDefault(text, word, command, option.name, option.values);
}
