/** Says where two values differ, read as Tcl lists or dicts. Nothing tells which they are, so the shorter account wins. */
import { diffArrays } from 'diff';
import { orUndefined, parseList } from '../../interp/syntax/parse';
import { inside, wordValue } from '../../interp/syntax/words';

const MOST_TOLD = 5;
const MOST_EDITS = 200;
const DEEPEST = 8;
const LONGEST_VALUE = 60;

/** One step into a value. `index` is absent for a key that the two sides do not have at one index. */
interface Step {
  key?: string;
  index?: number;
}

interface Difference {
  path: Step[];
  what: string;
}

function elementsOf(text: string): string[] | undefined {
  return orUndefined(() => parseList(text))?.map((word) => {
    const { start, end } = inside(word);
    return word.kind === 'braced' ? text.slice(start, end) : (wordValue(text, word) ?? '');
  });
}

/** By key, the index of its value. A list of numbers, or of lists, is taken for no dict. */
function keysOf(elements: string[]): Map<string, number> | undefined {
  const keys = new Map(elements.flatMap((key, index) => (index % 2 === 0 ? [[key, index + 1]] : [])));
  const isDict =
    keys.size * 2 === elements.length && [...keys.keys()].some((key) => /^\S*\p{L}\S*$/u.test(key));
  return isDict ? keys : undefined;
}

function shown(value: string): string {
  const short = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  return /^[^\s"]+$/.test(short) ? short : JSON.stringify(short);
}

/** The first place at which two texts that are equal but for white space part, with the white space spelled out. */
function whiteSpace(expected: string, actual: string): string {
  let at = 0;
  while (expected[at] === actual[at]) at++;
  const start = expected.slice(0, at).trimEnd().length;
  const gap = (text: string): string => {
    const blanks = /^\s{0,20}/.exec(text.slice(start))?.[0] ?? '';
    const spelled = JSON.stringify(blanks).replace(
      /[^ -~]/g,
      (blank) => `\\u${blank.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    return blanks ? spelled.replaceAll(' ', '·') : 'none';
  };
  const before = expected
    .slice(Math.max(0, start - 20), start)
    .split(/\s/)
    .at(-1);
  return `only white space differs, ${before ? `after ${shown(before)}` : 'at the start'}: expected ${gap(expected)}, got ${gap(actual)}`;
}

function asDicts(expected: string[], actual: string[], path: Step[]): Difference[] | undefined {
  const [wanted, got] = [keysOf(expected), keysOf(actual)];
  if (!wanted || !got || ![...wanted.keys()].some((key) => got.has(key))) return undefined;
  const found = [...new Set([...wanted.keys(), ...got.keys()])].flatMap((key) => {
    const [here, there] = [wanted.get(key), got.get(key)];
    const [a, b] = [expected[here ?? -1], actual[there ?? -1]];
    const to = [...path, { key, index: here === there ? here : undefined }];
    if (a === undefined) return { path: to, what: `not expected, got ${shown(b ?? '')}` };
    return b === undefined ? { path: to, what: `missing, expected ${shown(a)}` } : compare(a, b, to);
  });
  return found.length > 0 ? found : [{ path, what: 'the same keys and values, in another order' }];
}

/** Element by element where the lengths agree, or as elements that are missing and extra: whichever says less. */
function asLists(expected: string[], actual: string[], path: Step[]): Difference[] | undefined {
  if (expected.toSorted().join('\0') === actual.toSorted().join('\0') && expected.length === actual.length) {
    const index = expected.findIndex((element, at) => element !== actual[at]);
    return [{ path, what: `the same elements in another order, from index ${index}` }];
  }
  const pairs = (from: number, wanted: string[], got: string[]): Difference[] =>
    wanted.flatMap((element, at) => compare(element, got[at] as string, [...path, { index: from + at }]));
  const changes = diffArrays(expected, actual, { maxEditLength: MOST_EDITS }) ?? [];
  const edits = changes.reduce((sum, { added, removed, count }) => sum + (added || removed ? count : 0), 0);
  const unequal = expected.filter((element, at) => element !== actual[at]).length;
  if (expected.length === actual.length && (changes.length === 0 || unequal <= edits))
    return pairs(0, expected, actual);
  if (changes.length === 0) return undefined;
  const found: Difference[] = [];
  let [here, there] = [0, 0];
  for (let at = 0, change; (change = changes[at]); at++) {
    const { added, removed, value } = change;
    const replacement = removed && changes[at + 1]?.added ? (changes[++at]?.value ?? []) : [];
    const paired = Math.min(value.length, replacement.length);
    const odd = (elements: string[], from: number, what: string): void => {
      for (const [offset, element] of elements.entries())
        if (offset >= paired)
          found.push({ path: [...path, { index: from + offset }], what: `${what} ${shown(element)}` });
    };
    found.push(...pairs(here, value.slice(0, paired), replacement));
    if (removed) odd(value, here, 'missing, expected');
    odd(added ? value : replacement, there, 'not expected, got');
    here += added ? 0 : value.length;
    there += removed ? replacement.length : value.length;
  }
  return found;
}

/** Undefined for values that are no lists, or that have nothing in common. */
function within(expected: string, actual: string, path: Step[]): Difference[] | undefined {
  const [wanted, got] = [elementsOf(expected), elementsOf(actual)];
  if (!wanted?.length || !got?.length || path.length >= DEEPEST) return undefined;
  if (wanted.length === got.length && wanted.every((element, at) => element === got[at]))
    return [{ path, what: 'the same list, quoted differently' }];
  if (wanted[0] === expected && got[0] === actual) return undefined;
  const present = new Set(got);
  const isNested = wanted.length === got.length && wanted.some((element) => /\s/.test(element));
  if (!isNested && !wanted.some((element) => present.has(element))) return undefined;
  const dicts = asDicts(wanted, got, path);
  // Each reading goes into every element that differs, so trying both at every depth would take long.
  if (dicts?.length === 1 || (dicts && path.length > 1)) return dicts;
  const lists = asLists(wanted, got, path);
  return dicts && dicts.length <= (lists?.length ?? Infinity) ? dicts : lists;
}

function compare(expected: string, actual: string, path: Step[]): Difference[] {
  if (expected === actual) return [];
  if (expected.replace(/\s/g, '') === actual.replace(/\s/g, ''))
    return [{ path, what: whiteSpace(expected, actual) }];
  const whole = path.length > 0 ? [{ path, what: `expected ${shown(expected)}, got ${shown(actual)}` }] : [];
  return within(expected, actual, path) ?? whole;
}

/** Keys as `dict get` takes them, and indexes as `lindex` does. */
function sentence({ path, what }: Difference): string {
  if (path.length === 0) return what;
  const indexes =
    path.every(({ index }) => index !== undefined) && `index ${path.map(({ index }) => index).join(' ')}`;
  if (path.every(({ key }) => key === undefined)) return `${indexes}: ${what}`;
  const steps = path.map(({ key, index }) => (key === undefined ? `index ${index}` : `key ${shown(key)}`));
  return `${steps.join(', ')}${indexes ? ` (${indexes})` : ''}: ${what}`;
}

/** A sentence for each of the first differences. `isText` is for output, where only white space needs telling. */
export function valueDifferences(expected: string, actual: string, isText = false): string[] {
  if (isText && expected.replace(/\s/g, '') !== actual.replace(/\s/g, '')) return [];
  const all = compare(expected, actual, []);
  const told = all.slice(0, all.length > MOST_TOLD + 1 ? MOST_TOLD : undefined).map(sentence);
  return all.length > told.length ? [...told, `and ${all.length - told.length} more differences`] : told;
}
