/** Makes up a few calls that together would cover all that a command's tests miss. */
import type { Accepted, AcceptedOption } from '../../../interp/options/accepted';
import { optionalParameters } from '../../../interp/options/grammar';
import { quote } from '../../../interp/syntax/words';
import type { CommandAudit } from '../../model/audit';
import type { Entry } from './catalog';

/** Only options that exclude each other in large groups, or very long lists of values, need more. */
const MAX_SUGGESTIONS = 50;

/** The options of one call, each with the listed value that it is to have, if any. */
type Choice = Map<AcceptedOption, string | undefined>;

function partners(pairs: [string, string][]): Map<string, Set<string>> {
  const table = new Map<string, Set<string>>();
  const add = (a: string, b: string): unknown => table.set(a, (table.get(a) ?? new Set<string>()).add(b));
  for (const [a, b] of pairs) {
    add(a, b);
    add(b, a);
  }
  return table;
}

/** A greedy cover: each call starts from the option that misses most, and takes in every other that gains something. */
function choose(options: AcceptedOption[], audit: CommandAudit): Choice[] {
  const excluded = partners(audit.exclusive ?? []);
  const missing = partners(audit.pairs.missing);
  const unpassed = new Set(options.filter(({ name }) => audit.options[name]?.calls === 0));
  const unused = new Map(
    options.map((option) => {
      const counts = new Map(Object.entries(audit.options[option.name]?.values ?? {}));
      return [option, option.values?.filter((value) => counts.get(value) === 0) ?? []];
    }),
  );
  const alone = (option: AcceptedOption): number =>
    (unused.get(option)?.length ?? 0) + (unpassed.has(option) ? 1 : 0);
  const need = (option: AcceptedOption): number => alone(option) + (missing.get(option.name)?.size ?? 0);
  const choices: Choice[] = [];
  while (choices.length < MAX_SUGGESTIONS) {
    const needy = options.filter((option) => need(option) > 0).sort((a, b) => need(b) - need(a));
    if (needy.length === 0) break;
    const chosen = new Set<AcceptedOption>();
    const meets = (table: Map<string, Set<string>>, { name }: AcceptedOption): boolean =>
      [...chosen].some((other) => table.get(name)?.has(other.name));
    const offer = (candidates: AcceptedOption[], gains: (option: AcceptedOption) => boolean): void => {
      for (const option of candidates) if (gains(option) && !meets(excluded, option)) chosen.add(option);
    };
    offer(needy, (option) => chosen.size === 0 || meets(missing, option));
    offer(needy, (option) => alone(option) > 0 || meets(missing, option));
    offer(options, ({ required }) => required === true);
    for (const option of chosen) {
      unpassed.delete(option);
      for (const other of chosen) missing.get(option.name)?.delete(other.name);
    }
    const inOrder = options.filter((option) => chosen.has(option));
    choices.push(
      new Map(inOrder.map((option) => [option, unused.get(option)?.shift() ?? option.values?.[0]])),
    );
  }
  return choices;
}

function variable(name: string): string {
  return `$${name.replace(/\W+/g, '_').replace(/^_|_$/g, '') || 'value'}`;
}

/** The words that start a call. */
function callee(entry: Entry): string[] {
  const [definition] = entry.definitions;
  if (entry.arm && definition) {
    const { subcommands, parameters = [] } = entry.arm.of.definitions[0] ?? {};
    const before = Array.from({ length: subcommands?.at ?? 0 }, (_, at) =>
      variable(parameters[at]?.name ?? ''),
    );
    return [...callee(entry.arm.of), ...before, quote(entry.arm.word)];
  }
  if (entry.ensemble && definition) {
    const { name, word, at } = entry.ensemble;
    return [
      ...name.split(' ').map(quote),
      ...definition.parameters.slice(0, at).map((each) => variable(each.name)),
      quote(word),
    ];
  }
  if (definition?.owner === undefined || !entry.label.includes(' ')) return entry.label.split(' ').map(quote);
  const method = entry.command.slice(definition.owner.length + 1);
  if (method !== 'constructor') return ['$object', ...method.split(' ').map(quote)];
  return [
    quote(definition.owner),
    { snit: '%AUTO%', itcl: '#auto' }[definition.definedBy as string] ?? 'new',
  ];
}

/** Placeholders for the positional words before and after the options. */
function positionals(entry: Entry, { reading }: Accepted): { before: string[]; after: string[] } {
  const usage = entry.forms[0]?.usage;
  const names = (entry.definitions[0]?.parameters ?? [])
    .map(({ name }) => name)
    .filter((name) => name !== 'args');
  const word = (name = 'arg'): string =>
    name.includes('|') ? quote(name.split('|')[0] as string) : variable(name);
  const { positional } = entry.definitions[0] ?? {};
  const after = usage?.lastWords.length
    ? usage.lastWords
    : (positional ?? names.slice(names.length - reading.trailing));
  return {
    before: Array.from({ length: Math.max(reading.leading, usage?.firstWords.length ?? 0) }, (_, at) =>
      word(usage?.firstWords[at] ?? names[at]),
    ),
    after: Array.from({ length: Math.max(reading.trailing, after.length) }, (_, at) => word(after[at])),
  };
}

/** How many words a call needs, for each optional argument to be given once and defaulted once. */
function lengthsWanted(entry: Entry, audit: CommandAudit): number[] {
  const optional = optionalParameters(entry.definitions[0]?.parameters ?? []);
  const never = (key: 'given' | 'defaulted'): number[] =>
    optional.filter(([name]) => audit.optionalArgs[name]?.[key] === 0).map(([, index]) => index);
  return [
    ...never('defaulted').slice(0, 1),
    ...never('given')
      .slice(-1)
      .map((index) => index + 1),
  ];
}

/** As Tcl, with a variable for each free value. */
export function suggest(entry: Entry, accepted: Accepted, audit: CommandAudit): string[] {
  const { before, after } = positionals(entry, accepted);
  const isListOnly = accepted.reading.oneList && entry.definitions[0]?.parameters.at(-1)?.name !== 'args';
  const calls = choose(accepted.options, audit).map((choice) => {
    const words = [...choice].flatMap(([{ name, takes, valueOptional, valueLikely }, value]) => [
      // The code knows some options only by a pattern, such as `-impl*`.
      quote(name.replace(/\*$/, '')) + (name.endsWith('=*') ? variable(name) : ''),
      ...Array.from({ length: valueOptional && !valueLikely && value === undefined ? 0 : takes }, (_, at) =>
        at === 0 && value !== undefined ? quote(value) : variable(name),
      ),
    ]);
    const { followedBy = [] } = [...choice.keys()].at(-1) ?? {};
    const last = followedBy.length > after.length ? followedBy.map(variable) : after;
    return [...before, ...(isListOnly ? [`[list ${words.join(' ')}]`] : words), ...last];
  });
  const parameters = (entry.definitions[0]?.parameters ?? []).filter(({ name }) => name !== 'args');
  const first = (count: number): string[] => parameters.slice(0, count).map(({ name }) => variable(name));
  const longest = Math.max(0, ...calls.map((call) => call.length));
  const lengths = lengthsWanted(entry, audit);
  for (const [index, length] of lengths.entries()) {
    // A call that passes options has given the arguments that come before them.
    const isForGiving =
      index === lengths.length - 1 && audit.optionalArgs[parameters[length - 1]?.name ?? '']?.given === 0;
    if (!isForGiving || longest < length) calls.push(first(length));
  }
  if (calls.length === 0 && audit.calls === 0)
    calls.push(entry.forms.length > 0 ? [...before, ...after] : first(parameters.length));
  return calls.map((words) => [...callee(entry), ...words.slice(entry.ensemble?.at)].join(' '));
}
