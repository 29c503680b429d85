/** The `argparse` package: `argparse ?SWITCH…? DEFINITION ?WORDS?`. */
import type { Handler, Idiom } from '../flow/frame';
import type { Draft, Text, Value } from '../flow/model';
import {
  elementsOf,
  firstElements,
  itemsOf,
  listOf,
  literal,
  outlineOf,
  placeOf,
  textOf,
} from '../flow/values';

/** Its own switches, and those of an element. One that takes a value ends in `=`. */
const OVERALL =
  'boolean enum= equalarg exact help= helplevel= helpret inline keep level= long mixed normalize pass= pfirst reciprocal template= validate=';
const OF_ELEMENT =
  'alias= allow= argument boolean catchall default= enum= errormsg= forbid= help= hsuppress ignore imply= keep key= level optional parameter pass= reciprocal require= required standalone switch type= upvar validate= value=';
const SHORTHAND: Record<string, string> = {
  '=': 'argument',
  '?': 'optional',
  '!': 'required',
  '*': 'catchall',
  '^': 'upvar',
};

type Switches = Map<string, string>;

/** Takes leading switches, which may be abbreviated, off a list. */
function takeSwitches(words: (string | undefined)[], known: string): Switches {
  const found: Switches = new Map();
  const names = known.split(' ');
  while (words[0]?.startsWith('-')) {
    const given = words.shift()?.slice(1) ?? '';
    if (given === '-') break;
    const name =
      names.find((each) => each.replace('=', '') === given) ?? names.find((each) => each.startsWith(given));
    if (name) found.set(name.replace('=', ''), name.endsWith('=') ? (words.shift() ?? '') : '');
  }
  return found;
}

function split(text: string | undefined): string[] {
  return elementsOf(literal(text ?? '', 0))?.map((element) => element.text) ?? [];
}

/** The elements of a definition. `#` alone makes a comment of the next; `{# …}` is one itself. */
function elementsIn(definition: Text): { name: string; offset: number; switches: Switches }[] | undefined {
  let skip = false;
  return elementsOf(definition)?.flatMap(({ text, offset }) => {
    const [head = '', ...rest] = split(text);
    const isComment = skip || head === '#';
    skip = head === '#' && rest.length === 0;
    if (isComment) return [];
    const switches = takeSwitches(rest, OF_ELEMENT);
    if (switches.has('switch') || switches.has('parameter')) return [{ name: head, offset, switches }];
    const [, dash, aliases, name = '', marks = ''] =
      /^(?:(-)(?:(.*)\|)?)?(\w[\w-]*)([=?!*^]*)$/.exec(head) ?? [];
    if (dash) switches.set('switch', '');
    if (aliases) switches.set('alias', aliases.replaceAll('|', ' '));
    for (const mark of marks) switches.set(SHORTHAND[mark] ?? '', '');
    return name ? [{ name, offset, switches }] : [];
  });
}

/** A definition as text, with a row for each that a loop over constants adds. Undefined if it is computed. */
function written(value: Value | undefined): Text | undefined {
  if (value?.kind === 'text') return value;
  const rows = itemsOf(value).flatMap((item) =>
    item.value?.kind === 'choice'
      ? item.value.texts.flatMap((text) => (item.expand ? itemsOf(text) : { value: text }))
      : item,
  );
  return firstElements(listOf(rows)).exact ? outlineOf(listOf(rows)) : undefined;
}

const argparse: Handler = (frame, { args }) => {
  const rest = args.map(textOf);
  // A definition may start with a dash too, but it is never one word that names a switch.
  const end = rest.findIndex(
    (word, at) =>
      at >= rest.length - 2 &&
      !/^(?:-\w+|--)$/.test(word ?? '') &&
      !/^-(?:enum|help|helplevel|level|pass|template|validate)$/.test(rest[at - 1] ?? ''),
  );
  const [definition, given] = args.slice(end);
  const overall = takeSwitches(rest.slice(0, end), OVERALL);
  const words = given ? frame.walk.wordsOf(given.value) : frame.wordsNamed({ value: literal('args', 0) });
  if (!words) return undefined;
  const { findings } = words.source;
  const table = written(definition?.value);
  const elements = table && elementsIn(table);
  if (!elements) return void findings.lose('the definition that argparse is given is computed');
  const required = elements.filter(
    ({ switches }) =>
      !switches.has('switch') &&
      (switches.has('required') || !(switches.has('optional') || switches.has('catchall'))),
  ).length;
  const reading = {
    ...placeOf(words),
    ...(overall.has('pfirst')
      ? { leading: words.from + required }
      : !overall.has('mixed') && { trailing: words.trailing + required }),
    ...((overall.has('mixed') || overall.has('pfirst')) && { interleaved: true }),
    endMarker: true,
    abbreviations: !overall.has('exact'),
    doubleDash: overall.has('long'),
    equalsValue: overall.has('equalarg'),
  };
  const enums = split(overall.get('enum'));
  const byKey = new Map<string, string[]>();
  for (const { name, offset, switches } of elements) {
    if (!switches.has('switch')) continue;
    const listed = switches.get('enum');
    const named = enums.findIndex((key, at) => at % 2 === 0 && key === listed);
    const synonyms: Draft[] = [];
    for (const spelling of [name, ...split(switches.get('alias'))]) {
      synonyms.push(
        findings.add({
          spelling: `-${spelling}`,
          offset,
          idiom: 'argparse',
          takes: ['argument', 'optional', 'required', 'catchall', 'upvar', 'type'].some((key) =>
            switches.has(key),
          )
            ? 1
            : 0,
          valueOptional: switches.has('optional'),
          values: listed === undefined ? undefined : split(named < 0 ? listed : enums[named + 1]),
          valuePrefixes: !overall.has('exact'),
          reading,
          synonyms,
        }),
      );
    }
    for (const other of split(switches.get('forbid'))) findings.exclusive.push([`-${name}`, `-${other}`]);
    const key = switches.get('key') ?? name;
    byKey.set(key, [...(byKey.get(key) ?? []), `-${name}`]);
  }
  // Switches that share a key forbid each other.
  findings.exclusive.push(...byKey.values());
  findings.tabled = true;
  if (overall.has('pass')) findings.lose('argparse passes other options through');
  else findings.closed = true;
  return undefined;
};

export const argparses: Idiom = { commands: { argparse } };
