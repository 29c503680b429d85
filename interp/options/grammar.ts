/**
 * The grammar by which `agent/options/read.tcl` reads a call, and the signature that it makes of one.
 *
 * A signature holds no word of the call but those that look like options and are not declared. All else in it
 * is a number that stands for something declared: the command, an option, or one of an option's listed values.
 */
import type { TclValue } from '../syntax/words';
import { spellings, type Accepted } from './accepted';
import type { Parameter } from './declaration';

/** How many different undeclared words are kept for one command. More than this are data, not options. */
export const MAX_UNDECLARED = 100;

const KEPT_SIGNATURES = 1000;

/** How to read the calls of one command, or of one arm of a dispatcher. */
export interface Grammar {
  command: string;
  /** Empty unless they are the real parameters of a proc or method. */
  parameters: Parameter[];
  /** Absent when the command has no options. */
  accepted?: Accepted;
  /** With interleaved options: the last words are positional for as long as this many are still wanted. */
  positionals?: number;
  /** It may accept abbreviations, as C commands do, and only its not failing tells. */
  mayAbbreviate?: boolean;
  subcommands?: { at: number; abbreviations: boolean; arms: [word: string, grammar: Grammar][] };
}

/** How a call starts: with so many words, or in one of the ways that a method or a constructor is called. */
export type Prefix = number | 'nx' | ['method' | 'itcl' | 'constructor', name: string];

export interface Signature {
  command: string;
  /** For each optional argument, whether the call gave it. */
  optionalArgs: [name: string, given: boolean][];
  /** `abbreviation` is set where it is not certain that the command accepts it. */
  options: { name: string; abbreviation?: string }[];
  values: { option: string; value: string }[];
  undeclared: string[];
  /** It had undeclared words past the limit. */
  overflow: boolean;
}

type Meaning =
  | { kind: 'command'; command: string; optional: [name: string, index: number][] }
  | { kind: 'option'; name: string }
  | { kind: 'value'; option: string; value: string };

export function optionalParameters(parameters: Parameter[]): [name: string, index: number][] {
  return parameters.flatMap(({ name, default: fallback }, index): [string, number][] =>
    fallback === undefined ? [] : [[name, index]],
  );
}

/** The fewest and the most words that Tcl lets through to the body. -1 is any number. */
function arity(parameters: Parameter[]): [number, number] {
  const variadic = parameters.at(-1)?.name === 'args';
  const fixed = variadic ? parameters.slice(0, -1) : parameters;
  const least = fixed.findLastIndex((parameter) => parameter.default === undefined) + 1;
  return [least, variadic || parameters.length === 0 ? -1 : fixed.length];
}

/** Numbers what grammars declare, for one run. */
export class Vocabulary {
  private readonly meanings: Meaning[] = [];
  private readonly numbers = new Map<string, number>();
  /** Signatures that have been decoded. Most come again in each test. */
  private readonly decoded = new Map<string, Signature | undefined>();

  /** With `provisional`, only the first calls of each test are searched for options, until one has any. */
  encode(grammar: Grammar, prefix: Prefix, provisional: boolean): TclValue {
    return [prefix, this.encodeArm(grammar), provisional, ...arity(grammar.parameters)];
  }

  /** Undefined for text that no agent sent. */
  decode(text: string): Signature | undefined {
    if (this.decoded.size >= KEPT_SIGNATURES) this.decoded.clear();
    const signature = this.decoded.get(text) ?? this.read(text);
    this.decoded.set(text, signature);
    return signature;
  }

  private read(text: string): Signature | undefined {
    const [head, count, ...words] = text.split(' ');
    const command = this.meanings[Number(head)];
    if (command?.kind !== 'command') return undefined;
    const signature: Signature = {
      command: command.command,
      optionalArgs: command.optional.map(([name, index]) => [name, Number(count) > index]),
      options: [],
      values: [],
      undeclared: words.filter((word) => word.startsWith('-')),
      overflow: words.includes('?'),
    };
    for (const word of words.filter((candidate) => /^\d/.test(candidate))) {
      const [number, abbreviation] = word.split('~');
      const meaning = this.meanings[Number(number)];
      if (meaning?.kind === 'option') signature.options.push({ name: meaning.name, abbreviation });
      else if (meaning?.kind === 'value') signature.values.push(meaning);
    }
    return signature;
  }

  private number(meaning: Meaning): number {
    const key = JSON.stringify(meaning);
    if (!this.numbers.has(key)) this.numbers.set(key, this.meanings.push(meaning) - 1);
    return this.numbers.get(key) as number;
  }

  private encodeArm(grammar: Grammar): TclValue {
    const { command, parameters, accepted, subcommands } = grammar;
    const optional = optionalParameters(parameters);
    return [
      this.number({ kind: 'command', command, optional }),
      (optional.at(-1)?.[1] ?? -1) + 1,
      accepted ? this.encodeOptions(grammar, accepted) : [],
      subcommands
        ? [
            subcommands.at,
            subcommands.abbreviations,
            subcommands.arms.flatMap(([word, arm]) => [word, this.encodeArm(arm)]),
          ]
        : [],
    ];
  }

  private encodeOptions(grammar: Grammar, { options, reading, complete }: Accepted): TclValue {
    const spell = (word: string): string => (reading.ignoreCase ? word.toLowerCase() : word);
    const described = options.map((option) => ({
      option,
      description: [
        this.number({ kind: 'option', name: option.name }),
        option.takes,
        option.valueOptional ?? false,
        option.valuePrefixes ?? false,
        option.stops ?? false,
        (option.values ?? []).flatMap((value) => [
          value,
          this.number({ kind: 'value', option: option.name, value }),
        ]),
      ],
    }));
    const onlyPairs =
      options.length > 0 && options.every((option) => option.takes > 0 && !option.valueOptional);
    return [
      reading.leading,
      reading.trailing,
      grammar.positionals ?? 0,
      reading.interleaved,
      reading.endMarker,
      reading.width ?? 0,
      reading.inParameter ? 2 : (reading.oneList ?? false),
      described.flatMap(({ option, description }) =>
        spellings(option).flatMap((word) => [spell(word), description]),
      ),
      {
        abbreviations: reading.abbreviations ? 'yes' : grammar.mayAbbreviate ? 'maybe' : 'no',
        // Among properties, an undeclared word may be a flag of a base class.
        afterUndeclared: !complete
          ? 'anything'
          : onlyPairs && options[0]?.idiom !== 'property'
            ? 'value'
            : 'declared',
        doubleDash: reading.doubleDash,
        equalsValue: reading.equalsValue,
        ignoreCase: reading.ignoreCase,
        patterns: described.flatMap(({ option, description }) =>
          [...(option.patterns ?? []), ...spellings(option).filter((word) => word.includes('*'))].flatMap(
            (pattern) => [spell(pattern), description],
          ),
        ),
      },
    ];
  }
}
