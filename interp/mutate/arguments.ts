/** The changes to the arguments of Tcl's own commands: steps, indexes, flags and subcommands. */
import { readSwitch } from '../outline/clauses';
import type { Command, Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';
import { change, type Change } from './change';

/** Which arguments are indexes, counted from 0 after the command's name: the first, and the one past the last. */
const INDEXES = new Map<string, [number, number?]>([
  ['lindex', [1]],
  ['lset', [1, -1]],
  ['linsert', [1, 2]],
  ['lrange', [1, 3]],
  ['lreplace', [1, 3]],
  ['string index', [1, 2]],
  ['string range', [1, 3]],
  ['string replace', [1, 3]],
]);

/** The flags that can be left out, and how many last arguments are never flags. */
const FLAGS = new Map<string, [flags: string, trailing: number]>([
  ['file copy', ['-force', 2]],
  ['file delete', ['-force', 1]],
  ['file rename', ['-force', 2]],
  ['glob', ['-nocomplain -tails', 1]],
  ['lsearch', ['-nocase -all -inline -not -exact -regexp', 2]],
  ['lsort', ['-nocase -decreasing -unique -integer -real -dictionary', 1]],
  ['puts', ['-nonewline', 1]],
  ['read', ['-nonewline', 1]],
  ['regexp', ['-nocase -all -inline -indices -line', 2]],
  ['regsub', ['-nocase -all -line', 3]],
  ['string compare', ['-nocase', 2]],
  ['string equal', ['-nocase', 2]],
  ['string is', ['-strict', 1]],
  ['string map', ['-nocase', 2]],
  ['string match', ['-nocase', 2]],
  ['subst', ['-nobackslashes -nocommands -novariables', 1]],
  ['switch', ['-nocase -glob -regexp', 2]],
  ['unset', ['-nocomplain', 1]],
]);

const SUBCOMMANDS = new Map([
  ['string first', 'last'],
  ['string last', 'first'],
  ['string tolower', 'toupper'],
  ['string toupper', 'tolower'],
  ['string trim', 'trimleft'],
  ['string trimleft', 'trimright'],
  ['string trimright', 'trimleft'],
]);

/** What follows a search that only asks whether there is a match, as in `[string first $a $b] >= 0`. */
const IS_FOUND = /^\s*\]\s*(?:(?:>=|<)\s*0|(?:[=!]=|>)\s*-1)\s*(?:[})?]|&&|\|\|)/;

/** A command's name, without a leading `::`. Empty when it is computed. */
export function nameOf(text: string, { words: [first] }: Command): string {
  return (first?.expand ? '' : (wordValue(text, first) ?? '')).replace(/^::/, '');
}

/** The same with its subcommand, for the ensembles that the tables here know, and the arguments after that. */
export function callOf(text: string, command: Command): { name: string; args: Word[] } {
  const name = nameOf(text, command);
  if (!['string', 'file', 'dict', 'info', 'array', 'namespace'].includes(name))
    return { name, args: command.words.slice(1) };
  return { name: `${name} ${wordValue(text, command.words[1])}`, args: command.words.slice(2) };
}

function otherIndex(index: string): string | undefined {
  const [, end, number = '0'] = /^(?:(end)(?:-(?=\d)|$))?(0|[1-9]\d{0,8})?$/.exec(index) ?? [];
  if (end) return number === '1' ? 'end' : `end-${Number(number) + 1}`;
  return index === number ? String(Number(number) + 1) : undefined;
}

/** Whether the patterns that a command is given leave this flag nothing to do. */
function isIdle(text: string, name: string, args: Word[], flag: string): boolean {
  const isCase = flag === '-nocase';
  let patterns: (Word | undefined)[] = [];
  if (name === 'switch') patterns = readSwitch(text, args)?.cases.flatMap((arm) => arm.patterns) ?? [];
  else if (name === 'string match' && isCase) patterns = [args.at(-2)];
  else if (name === 'lsearch' && (isCase || flag === '-exact')) patterns = [args.at(-1)];
  else if (name.startsWith('reg') && isCase)
    patterns = [args.find((word) => !wordValue(text, word)?.startsWith('-'))];
  const values = patterns.map((word) => wordValue(text, word)).filter((value) => value !== 'default');
  const matters = isCase ? /\p{L}|\[.*-/u : flag === '-regexp' ? /^/ : /[*?[\\]/;
  return values.length > 0 && values.every((value) => value !== undefined && !matters.test(value));
}

function* stepChanges(text: string, { words }: Command): Iterable<Change> {
  const [, variable, step] = words;
  if (variable && !step)
    yield change(variable, 'step', `${text.slice(variable.start, variable.end)} 2`, 'incr adds 2');
  if (!step) return;
  const value = wordValue(text, step);
  if (value === undefined) {
    const written = text.slice(step.start, step.end);
    if (/^\$[\w:]+$|^\[[^]*\]$/.test(written) && step.nested.length < 2)
      yield change(step, 'step', `[expr {-${written}}]`, 'incr subtracts');
  } else if (/^[-+]?(0|[1-9]\d{0,14})$/.test(value)) {
    const other = Number(value) + (value.startsWith('-') ? -1 : 1);
    yield change(step, 'step', String(other), `incr adds ${other}`);
  }
}

export function* argumentChanges(text: string, command: Command): Iterable<Change> {
  const { name, args } = callOf(text, command);
  if (args.some((word) => word.expand)) return;
  if (name === 'incr') yield* stepChanges(text, command);

  const places = INDEXES.get(name);
  for (const word of places ? args.slice(...places) : []) {
    const index = wordValue(text, word) ?? '';
    const other = otherIndex(index);
    if (other) yield change(inside(word), 'index', other, `${name} takes ${other} for ${index}`);
  }

  const [flags = '', trailing = 0] = FLAGS.get(name) ?? [];
  for (let at = name === 'string is' ? 1 : 0; flags && at < args.length - trailing; at++) {
    const [word, next] = args.slice(at) as [Word, Word];
    const flag = wordValue(text, word) ?? '';
    if (!flag.startsWith('-') || flag === '--') break;
    if (flags.split(' ').includes(flag) && !isIdle(text, name, args, flag))
      yield change({ start: word.start, end: next.start }, 'flag', '', `${name} loses ${flag}`);
    if (/^-(index|start|stride|command|length|directory|path|types|matchvar|indexvar|failindex)$/.test(flag))
      at++;
  }

  const other = SUBCOMMANDS.get(name);
  const isPresenceTest =
    /^string (first|last)$/.test(name) &&
    args.length === 2 &&
    IS_FOUND.test(text.slice(command.end, command.end + 40));
  if (other && !isPresenceTest)
    yield change(command.words[1] as Word, 'subcommand', other, `${name} becomes string ${other}`);
}
