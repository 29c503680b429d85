/** Reads the patterns and bodies of Expect's `expect` and `interact`. */
import { orUndefined, parseScript, type Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';

export interface ExpectArms {
  bodies: Word[];
  /** The last pattern, when it has no body. */
  bare?: Word;
}

interface Grammar {
  /** Flags that stand alone. */
  alone: string[];
  /** Flags whose next word is their value. */
  valued: string[];
  /** Flags whose next word is a pattern, whatever it looks like. */
  kinds: string[];
}

const GRAMMARS: Record<'expect' | 'interact', Grammar> = {
  expect: {
    alone: ['-nocase', '-indices', '-notransfer', '-iread', '-timestamp', '-nobrace'],
    valued: ['-i', '-timeout'],
    kinds: ['--', '-glob', '-regexp', '-exact'],
  },
  interact: {
    alone: ['-o', '-f', '-F', '-echo', '-nobuffer', '-indices', '-reset', '-iread', '-iwrite', '-nobrace'],
    valued: ['-i', '-u', '-input', '-output'],
    kinds: ['--', '-re', '-regexp', '-exact'],
  },
};

/** Expect takes any prefix of a flag that no other flag has. */
function kindOf(grammar: Grammar, flag: string): keyof Grammar | undefined {
  const kinds = ['alone', 'valued', 'kinds'] as const;
  const exact = kinds.find((kind) => grammar[kind].includes(flag));
  const begun = kinds.flatMap((kind) =>
    grammar[kind].filter((name) => name.startsWith(flag)).map(() => kind),
  );
  return exact ?? (begun.length === 1 ? begun[0] : undefined);
}

/** One argument whose first line is blank holds all the arguments. Expect splits it as Tcl does a script. */
function spread(text: string, args: readonly Word[]): readonly Word[] | undefined {
  const isForced = args.length === 2 && wordValue(text, args[0]) === '-brace';
  const only = args.length === 1 || isForced ? args.at(-1) : undefined;
  if (only?.kind !== 'braced') return args;
  if (!isForced && !/^\{[ \t]*\n/.test(text.slice(only.start, only.end))) return args;
  return orUndefined(() => parseScript(text, inside(only)))?.flatMap(({ words }) => words);
}

/** Undefined for a command that cannot be read with certainty. */
export function readExpectArms(
  text: string,
  command: 'expect' | 'interact',
  args: readonly Word[],
): ExpectArms | undefined {
  const words = spread(text, args);
  if (!words || words.some(({ expand }) => expand)) return undefined;
  const bodies: Word[] = [];
  /** A computed word has been taken for a pattern, though it may be a flag. */
  let hasGuessed = false;
  for (let at = 0; at < words.length;) {
    const value = wordValue(text, words[at]);
    if (value?.startsWith('-')) {
      const kind = kindOf(GRAMMARS[command], value);
      if (!kind) return undefined;
      at += kind === 'valued' ? 2 : 1;
      if (kind !== 'kinds') continue;
    } else if (command === 'interact' && value === 'timeout') at++;
    const [pattern, body] = [words[at], words[at + 1]];
    if (!pattern) return undefined;
    if (!body) return hasGuessed ? undefined : { bodies, bare: pattern };
    if (value === undefined && pattern.kind === 'bare') {
      if (/flag|opt|mode|type|kind/i.test(text.slice(pattern.start, pattern.end))) return undefined;
      hasGuessed = true;
    }
    if (wordValue(text, body)?.startsWith('-')) return undefined;
    bodies.push(body);
    at += 2;
  }
  return { bodies };
}
