/** What doctools and nroff pages have in common, and the spec that such a page amounts to. */
import { qualify } from '../../outline/names';
import { MAX_OPTIONS } from '../accepted';
import type { SpecForm } from '../spec';
import { isOptionName, parseArguments } from '../usage-line';

/** The head of one entry in a list, with its markup removed. */
export interface Term {
  /** The words that are set as a command, and those after them. A method has no command, only its own name. */
  command?: string;
  text: string;
  line: number;
  /** How many lists it is within. */
  depth: number;
  section: number;
  /** The next term follows with no text between them, so they share one description. */
  isStacked?: boolean;
}

export interface Page {
  title: string;
  terms: Term[];
}

interface Call {
  term: Term;
  options: Term[];
}

/** A word that a manual writes where it lists the options elsewhere. */
const STAND_IN =
  /\?\s*-?(?:options?|opts?|switch(?:es)?|flags?|args?)\b[^?]*\?(?:\s*\?[^?]*\.\.\.\s*\?|\s*\.\.\.)*|(?<=\s|^)(?:args|options)(?:\.\.\.)?(?=\s|$)/i;

/** Gives each call the options that are listed within its description. Returns those that are within none. */
function nest(terms: Term[], calls: Call[]): Term[] {
  const loose: Term[] = [];
  let open: Call[] = [];
  for (const term of terms) {
    const last = open.at(-1)?.term;
    if (last && (term.section !== last.section || term.depth < last.depth)) open = [];
    if (term.command !== undefined) {
      const call = { term, options: [] };
      calls.push(call);
      open = open.at(-1)?.term.isStacked ? [...open, call] : [call];
    } else if (isOptionName(term.text.split(/[\s,]/)[0] ?? '')) {
      // An option's own values may be listed further in, and may have dashes.
      const listed = open[0]?.options[0] ?? (open.length === 0 ? loose[0] : undefined);
      if (listed && listed.section === term.section && term.depth > listed.depth) continue;
      const takers = open.filter(
        (call) => STAND_IN.test(call.term.text) || /(?:^|[\s?|])-\w/.test(call.term.text),
      );
      for (const call of takers) call.options.push(term);
      if (open.length === 0) loose.push(term);
    }
  }
  return loose;
}

function formOf({ term, options }: Call, manual: SpecForm['manual']): SpecForm {
  const hasStandIn = STAND_IN.test(term.text);
  const usage = parseArguments(term.text.replace(STAND_IN, '?options?'));
  for (const { text } of options) {
    const phrase = parseArguments(
      `?${text.replace(/(?:,| or)\s+(?=-)/g, ',').replace(/\?([^?]*)\?/g, '[$1]')}?`,
    );
    for (const option of phrase.options) {
      // A term that is only a name may still take a value, as Tk's do.
      const arity = option.takes === 0 && /value/.test(term.text) ? { takes: 1 } : {};
      if (!usage.options.some(({ name }) => name === option.name))
        usage.options.push({ ...option, ...arity });
    }
  }
  if (hasStandIn) usage.complete = options.length > 0;
  const command = term.command?.startsWith('* ') ? `::${term.command}` : qualify('::', term.command ?? '');
  return { command, usage, line: term.line, manual };
}

/** A form for each call that the page describes. */
export function formsOf({ title, terms }: Page, path: string): SpecForm[] {
  const calls: Call[] = [];
  const loose = nest(terms, calls);
  // Options in a section of their own are those of the command that makes the thing, and of its `configure`.
  const waiting = calls.filter(({ term, options }) => options.length === 0 && STAND_IN.test(term.text));
  const isOneList = new Set(loose.map(({ section }) => section)).size <= 2;
  const names = new Set(waiting.map(({ term }) => term.command));
  for (const call of isOneList ? waiting : []) {
    const isMain =
      call.term.command === calls[0]?.term.command || / configure$/.test(call.term.command ?? '');
    if (isMain || names.size === 1) call.options = loose;
  }
  return calls
    .map((call) => formOf(call, { path, title }))
    .filter(({ usage }) => usage.options.length <= MAX_OPTIONS);
}
