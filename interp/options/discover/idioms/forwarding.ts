/**
 * The caller's words, handed on. A helper is gone through with what it is given. Any other command is noted, to be
 * looked up when all files are known: see `link.ts` and `resolve.ts`.
 */
import { tailOf } from '../../../outline/names';
import { commandShown, OBJECT_OF, type Forward } from '../../declaration';
import { attempt, likeliest, rejoin } from '../flow/branches';
import { Frame, type Call, type Handler } from '../flow/frame';
import { wordAt } from '../flow/lists';
import { noteMessages } from '../flow/messages';
import type { Item, Value, Words } from '../flow/model';
import { namesOption, OPTION_LIST } from '../flow/relevance';
import {
  HELP,
  holdsOption,
  isOptionName,
  itemsOf,
  listOf,
  literal,
  madeFrom,
  mayBeOption,
  textOf,
} from '../flow/values';
import type { Routine } from '../project';
import { specTable, type SpecTable } from '../spec-table';
import { correctArities, dashlessNames, declareTables, readBack, tablesOf } from './spec-arguments';

/** Commands of Tcl's that read no options from a list that they are given as one word. */
const INERT =
  /^(?:::)?(?:array|dict|info|string|namespace|puts|format|lreverse|lset|lrepeat|file|binary|trace|rename|package|encoding|scan|mc|msgcat::mc)$/;
/** Those that read none from words of their own either. */
const ONLY_DATA =
  /^(?:::)?(?:format|set|append|expr|lindex|lreplace|lset|lrepeat|binary|dict|mc|msgcat::mc|tcl::math.*)$/;
const COMPLAINS = /(?:error|err|throw|usage|die|fail|fatal|abort|panic|^exit)$|^(?:error|throw|bad|wrong)/i;
const SHIFTS = /(?:pop|shift|next)(?:_?arg)?$/i;
const PARSER = /pars|opt|arg|^from$/i;
const MAX_HELPERS = 6;
/** A helper that checks one value, or gives a constant, is short. */
const MAX_SHORT_STATEMENTS = 5;
const MAX_BUILDER_STATEMENTS = 100;
const ADDS_OPTION =
  /\b(?:lappend \w+|dict set \w+|dict create|list|set \w+)\s+["{\s]*-[a-zA-Z]|\w\(-[a-zA-Z]/;

/** The caller's words as they go to a command. */
interface Handed {
  at: number;
  words: Words;
  how: Forward['how'];
}

/** The caller's words, if an item is all of them. */
function listIn({ walk }: Frame, { value }: Item): Words | undefined {
  if (value?.kind !== 'argument') return walk.wordsOf(value);
  const { lists, parameters } = walk;
  const at = value.parameter ?? -1;
  const isList = lists.get(at)?.words.source.findings.tabled || OPTION_LIST.test(parameters[at] ?? '');
  return isList ? walk.wordsOf(value) : undefined;
}

/** What the variable that an item names holds, if that is the caller's options. */
function named(frame: Frame, item: Item): Value | undefined {
  const name = textOf(item) ?? '';
  const value = frame.variables.get(name)?.value;
  if (value?.kind === 'argument' && name === frame.walk.parameters[value.parameter ?? -1])
    return listIn(frame, { value });
  return value?.kind === 'words' || value?.kind === 'table' ? value : undefined;
}

function handedIn(frame: Frame, args: readonly Item[]): Handed | undefined {
  for (const [at, item] of args.entries()) {
    const byName = named(frame, item);
    const words = listIn(frame, item) ?? (byName?.kind === 'words' ? byName : undefined);
    if (words && (!words.vague || item.expand))
      return { at, words, how: byName ? 'name' : item.expand ? 'words' : 'value' };
  }
  return undefined;
}

/** The proc, or the method of the same object, that a call goes to, with its arguments. */
function helperOf({ walk, owner, namespace }: Frame, { name, args }: Call): [Routine | undefined, Item[]] {
  if (name === 'my') return [walk.method(owner, textOf(args[0])), args.slice(1)];
  const member = owner === undefined ? undefined : walk.routine(`${owner} ${name}`, namespace);
  return [member && member.proc.system !== 'oo' ? member : walk.routine(name, namespace), args];
}

function isRewritten(name: string, code: string): boolean {
  // Most parameters only ever follow a `$`.
  if (![' ', '\t', '{'].some((before) => code.includes(before + name))) return false;
  return new RegExp(`^[^#\\n]*\\w[ \\t]+\\{?${name.replace(/\W/g, '\\$&')}(?![\\w-])`, 'm').test(code);
}

function bind(inner: Frame, { proc, file }: Routine, args: Item[]): void {
  const parameters = file.parameters(proc.parameters) ?? [];
  const spread = args.findIndex(({ expand }) => expand);
  const words = inner.walk.wordsOf(args[spread]?.value);
  for (const [index, { name, default: fallback }] of parameters.entries()) {
    const isRest = name === 'args' && index === parameters.length - 1;
    let value = isRest ? listOf(args.slice(index)) : args[index]?.value;
    if (spread >= 0 && index >= spread && !(isRest && index === spread))
      value =
        words &&
        (isRest
          ? { ...words, from: words.from + index - spread }
          : { kind: 'argument', words, index: words.from + index - spread });
    else if (!isRest && index >= args.length && fallback !== undefined)
      value = literal(fallback, file.base + proc.command.start);
    if (value?.kind === 'text') {
      const isName = (value.fixed || args[index]?.word?.dynamic === false) && /^[a-z]/i.test(value.text);
      value = { ...value, fixed: isName && !isRewritten(name, file.code(proc.body)) };
    }
    inner.variables.set(name, { value });
  }
  if (proc.owner !== undefined)
    for (const name of ['self', 'this']) inner.variables.set(name, { value: literal('my', 0) });
}

function enter(frame: Frame, helper: Routine, args: Item[]): Value | undefined {
  const { walk } = frame;
  const { proc, file } = helper;
  const inner = new Frame(walk, frame.handlers, proc.body.namespace, proc.owner, frame);
  inner.isLoading = frame.isLoading;
  bind(inner, helper, args);
  const { mentions } = walk;
  const mark = mentions.length;
  walk.helpers.set(proc.name, file.code(proc.body));
  const last = walk.within(file, () => inner.run(file.body(proc)));
  walk.helpers.delete(proc.name);
  mentions.length = mark;
  if (inner.ending === 'raise' && inner.results.length === 0) frame.ending = 'complaint';
  return likeliest(inner.ending ? inner.results : [...inner.results, last]);
}

/** Whether a helper that is given this may compare it with options, or with the values of one. */
function isOfInterest(frame: Frame, item: Item, { proc, file }: Routine): boolean {
  const { walk } = frame;
  const { value } = item;
  if (value?.kind === 'argument' && (value.parameter === undefined || walk.isName(value))) {
    if (!value.isValue)
      return (
        !walk.arm &&
        (walk.scanning() !== undefined || walk.isName(value) || namesOption(file.code(proc.body)))
      );
    return Boolean(value.optionsOf?.length) && proc.body.statements.length <= MAX_SHORT_STATEMENTS;
  }
  const words = listIn(frame, item) ?? walk.wordsOf(named(frame, item));
  if (!words || (words.vague && words.source.findings.drafts.length > 0)) return false;
  // Once the options are settled, there are only their values and exclusions to learn, which a table may show.
  return (
    !words.source.findings.closed || walk.scanning() !== undefined || named(frame, item)?.kind === 'table'
  );
}

function isWorthEntering(frame: Frame, helper: Routine, args: Item[]): boolean {
  const { proc, file } = helper;
  if (frame.isLoading) return true;
  if (args.some((item) => isOfInterest(frame, item, helper))) return true;
  if (frame.walk.arm) return false;
  // One that is given the names of a variable and of an option may add a row to a table.
  const [table, row] = args.map(textOf);
  if (/^\w+$/.test(table ?? '') && isOptionName(row ?? '') && file.code(proc.body).includes('upvar'))
    return true;
  // One that is given only constants may return the table, or fill it, or reach for `args` by itself.
  const code = args.every(({ value }) => value?.kind === 'text') ? file.code(proc.body) : '';
  if (
    code &&
    proc.body.statements.length <= MAX_SHORT_STATEMENTS &&
    (args.length === 0 || namesOption(code) || /\s-[$[]/.test(code))
  )
    return true;
  // A longer one may build a table, or put dashes before the names that it is given.
  if (code && proc.body.statements.length <= MAX_BUILDER_STATEMENTS && /\breturn\s+[$[]/.test(code)) {
    if (args.length === 0 ? ADDS_OPTION.test(code) : /[\s"{]-\$/.test(code)) return true;
  }
  return (
    frame.variables.get('args')?.value?.kind === 'words' &&
    /\bupvar\s+(?:1\s+)?args\s/.test(file.code(proc.body))
  );
}

/** Whether a parameter before the helper's `args` gets an option's name, or a table of them. */
function isToldWhatToSeek(frame: Frame, { proc, file }: Routine, args: Item[]): boolean {
  const parameters = file.parameters(proc.parameters) ?? [];
  const spread = args.findIndex(({ expand }) => expand);
  if (parameters.at(-1)?.name !== 'args' || spread !== parameters.length - 1) return false;
  return args.slice(0, spread).some((item) => {
    const table = item.value?.kind === 'table' ? item.value : named(frame, item);
    return (
      isOptionName(textOf(item) ?? '') || (table?.kind === 'table' && !table.filled && holdsOption(table))
    );
  });
}

/** An option that stands alone, and that the parser's own code names, is meant for the parser. */
function isSwitchOf(parser: Routine | undefined, { isWord, entries }: SpecTable): boolean {
  const words = isWord && parser ? parser.file.code(parser.proc.body).split(/[\s(){}"]+/) : [];
  return entries.some(({ name }) => words.includes(name.text));
}

/** `Pop args ?N?`, defined elsewhere, takes a word off the list. */
function shift(frame: Frame, { args }: Call, { at, words }: Handed): Value {
  const cell = frame.cell(textOf(args[at]) ?? '');
  const word = wordAt(frame, { value: words, cell }, words, Number(textOf(args[at + 1])) || 0);
  frame.walk.write(cell, { ...words, from: words.from + 1 });
  return word;
}

function note(frame: Frame, { name, args, offset }: Call, { at, words, how }: Handed, pairs = false): void {
  const { findings } = words.source;
  const { walk } = frame;
  // In a loop, the words after an option are its values.
  if (findings.closed || (walk.arm && (how !== 'words' || walk.scanning()))) return;
  findings.used = true;
  findings.handedOn++;
  if (name === '') return findings.lose('its words go to a command that is computed', how === 'value');
  findings.forwards.push({
    command: name,
    namespace: frame.namespace,
    before: args.slice(0, at).map((item) => textOf(item) ?? null),
    after: pairs ? 0 : args.length - at - 1,
    how,
    leading: words.from,
    trailing: words.trailing,
    ...(pairs && { pairs }),
    ...(walk.scanning() && { repeated: true }),
    ...(words.loose && { loose: true }),
    offset,
  });
}

/** Notes the single words, and the tables of them, that go to a command which is not gone through. */
function noteWords(frame: Frame, call: Call): void {
  const { walk } = frame;
  const reason = `goes to ${commandShown(call.name) || 'a command that is computed'}`;
  for (const [at, item] of call.args.entries()) {
    const { value } = item;
    const table = named(frame, item);
    if (table?.kind === 'table' && table.filled && !table.filled.checked && !walk.arm)
      table.filled.words.source.findings.lose(`the table of its options ${reason}`, true);
    if (!mayBeOption(value) || value.vague || !walk.scanning()) continue;
    const next = call.args[at + 1]?.value;
    if (next?.kind === 'argument' && next.index === value.index + 1 && !value.dashless)
      note(frame, call, { at, words: { ...value.words, from: value.index }, how: 'words' }, true);
    else walk.escape(value, `a word ${reason}`);
  }
}

/** A literal may be a template for `subst`, or a script for someone's own control command. */
function readLiterals(frame: Frame, { args, name }: Call): void {
  for (const { value, word } of args) {
    if (value?.kind !== 'text') continue;
    if (value.text.includes('(-')) frame.readEmbedded(value.text, 0);
    const isScript =
      word?.kind === 'braced' && !/apply$/.test(name) && /^\s*[a-z$:#].*\$args\b/s.test(value.text);
    if (isScript && frame.variables.get('args')?.value?.kind === 'words')
      rejoin(frame, [{ ...attempt(frame, () => frame.runWord(word)), ending: undefined }], false);
  }
}

/** Goes through a parser that is given tables. Whatever of it cannot be followed, the tables make up for. */
function parseWith(
  frame: Frame,
  { words }: Handed,
  tables: SpecTable[],
  parse?: () => Value | undefined,
): Value | undefined {
  const { findings } = words.source;
  const [drafts, lost, forwards] = [findings.drafts.length, findings.lost.length, findings.forwards.length];
  const { leftOver } = findings;
  const result = parse?.();
  correctArities(words.source, tables, drafts);
  // The `-help` of a library's parser is no option of the project's.
  for (const draft of findings.drafts.slice(drafts))
    draft.refused ||= HELP.test(draft.spelling) && !frame.walk.isInSource(draft.offset);
  const isFollowed = findings.drafts.length > drafts && findings.lost.length === lost;
  const isClear = parse && findings.lost.length === lost && findings.forwards.length === forwards;
  if (isClear && tables.every(({ isWord }) => isWord)) return result;
  const shown = new Set(findings.drafts.slice(drafts).map(({ spelling }) => spelling));
  if (isFollowed && tables.some(({ entries }) => entries.some(({ name }) => shown.has(name.text)))) {
    if (findings.leftOver !== leftOver && !frame.walk.wordsOf(result)) findings.leftOver = leftOver;
    if (
      !findings.forwards.slice(forwards).some(({ how }) => how !== 'words') &&
      tables.every(({ exact }) => exact)
    )
      return result;
  }
  findings.lost.length = lost;
  findings.leftOver = leftOver;
  findings.forwards.push(
    ...findings.forwards.splice(forwards).filter(({ how, pairs }) => how === 'words' && !pairs && parse),
  );
  declareTables(words, tables, drafts);
  return result;
}

/** Where a parser cannot be followed and shows no options, the tables that it reads are likely to hold them. */
function enterParser({ walk }: Frame, { words }: Handed, parse: () => Value | undefined): Value | undefined {
  const { findings } = words.source;
  const [drafts, lost, constants] = [findings.drafts.length, findings.lost.length, walk.constants.length];
  const result = parse();
  const isLost =
    findings.lost.length > lost && findings.drafts.slice(drafts).every(({ spelling }) => HELP.test(spelling));
  const tables = isLost ? walk.constants.splice(constants).flatMap((value) => specTable(value) ?? []) : [];
  if (tables.length === 1 && tables[0]?.hasRows) declareTables(words, tables, drafts);
  return result;
}

/** The result of a call that makes an object, as a command name that `resolve.ts` knows the class of. */
function objectOf({ name, args, offset }: Call): Value | undefined {
  const isMade = /^(?:new|create|%AUTO%|#auto)$/.test(textOf(args[0]) ?? '');
  return isMade && /^[\w:]+$/.test(name) && name !== 'my' ? literal(OBJECT_OF + name, offset) : undefined;
}

export const forward: Handler = (frame, call) => {
  const { walk } = frame;
  const { name, args } = call;
  readLiterals(frame, call);
  const isGivenAll = args.some(({ expand, value }) => expand && value?.kind === 'words');
  if (name === 'my' && textOf(args[0]) === 'configurelist' && args.length === 2)
    return forward(frame, {
      ...call,
      args: [{ value: literal('configure', call.offset) }, ...itemsOf(args[1]?.value)],
    });
  const complains = COMPLAINS.test(tailOf(name)) && !isGivenAll;
  if (complains || name === 'puts')
    noteMessages(
      walk,
      args.map(({ word }) => word),
    );
  if ((isGivenAll ? ONLY_DATA : INERT).test(name)) return madeFrom(args);
  if (complains) return void (frame.ending = 'complaint');

  const [helper, given] = name === '' ? [undefined, args] : helperOf(frame, call);
  const handed = handedIn(frame, args);
  const isOpen = handed !== undefined && !handed.words.source.findings.closed && !walk.arm;
  if (!helper && name !== '' && !name.startsWith(OBJECT_OF)) {
    const sought = name === 'my' ? `${frame.owner} ${textOf(args[0])}` : name;
    const isParsing = handed
      ? handed.how !== 'words' || PARSER.test(sought)
      : args.some(({ value }) => value?.kind === 'argument' && walk.isName(value));
    const mayGiveTable = !walk.arm && args.length <= 3 && /opt|default|spec|table|arg|param/i.test(sought);
    if (isParsing || mayGiveTable) walk.need(['proc', sought, frame.namespace], isParsing);
  }
  const isParser = helper !== undefined || PARSER.test(tailOf(name));
  const takesList = isOpen && isParser && handed.how !== 'words';
  const { names: dashless = [], exact } = takesList && !helper ? dashlessNames(call, handed.at) : {};
  walk.candidates.push(...dashless);
  const confirmed = takesList && exact && readBack(walk, dashless);
  if (confirmed) {
    declareTables(handed.words, [confirmed], handed.words.source.findings.drafts.length);
    return madeFrom([{ value: handed.words }]);
  }
  const tables =
    isOpen && (handed.how !== 'words' || PARSER.test(tailOf(name)))
      ? tablesOf(frame, call, handed.at, takesList && dashless.length === 0).filter(
          (table) => !isSwitchOf(helper, table),
        )
      : [];
  const canEnter =
    helper !== undefined && !walk.helpers.has(helper.proc.name) && walk.helpers.size < MAX_HELPERS;
  const made = madeFrom(handed ? [{ value: handed.words }] : args);
  // Options that stand alone declare nothing by themselves, but for snit's `from args -name`.
  if (handed && tables[0] && !helper && name !== 'from' && tables.every(({ isWord }) => isWord))
    handed.words.source.findings.lose(`its words go to ${name}`);
  if (handed && tables.length > 0)
    return parseWith(frame, handed, tables, canEnter ? () => enter(frame, helper, given) : undefined) ?? made;
  if (name === 'my' && /option|install/i.test(textOf(args[0]) ?? ''))
    walk.candidates.push(
      ...args.flatMap(({ value }) => (value?.kind === 'text' && isOptionName(value.text) ? value : [])),
    );
  // Words of their own are left to `resolve.ts`, unless the helper is also told what to look for in them.
  const hasList = given.some(({ value }) => value?.kind === 'text' && /\w\s+\w/.test(value.text));
  const canBind =
    !given.some(({ expand }) => expand) ||
    (hasList && PARSER.test(helper?.proc.name ?? '')) ||
    (helper !== undefined && isToldWhatToSeek(frame, helper, given));
  if (canEnter && canBind && isWorthEntering(frame, helper, given)) {
    const result = isOpen
      ? enterParser(frame, handed, () => enter(frame, helper, given))
      : enter(frame, helper, given);
    return result ?? madeFrom(args);
  }
  if (
    handed?.how === 'name' &&
    (walk.arm || SHIFTS.test(textOf(args[handed.at - 1]) ?? '') || SHIFTS.test(name))
  )
    return shift(frame, call, handed);
  // A helper that calls itself again with the words does nothing new with them.
  if (handed && !(helper && walk.helpers.has(helper.proc.name))) note(frame, call, handed);
  noteWords(frame, call);
  return objectOf(call) ?? made;
};
