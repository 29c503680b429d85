/**
 * Follows one argument through the body of a proc, to tell whether it is only ever run.
 *
 * At each use, a marked script is put in the argument's place, and the command is outlined. The use runs the argument
 * if the mark comes out as whole statements. So every shape, learned ones too, serves here with no rule of its own.
 */
import { orUndefined, parseList, type Command, type Word } from '../../syntax/parse';
import { inside, wordValue } from '../../syntax/words';
import type { Block, Outline } from '../outline';
import type { Definition } from './definitions';

/** Two commands, so that text joined to either end of the script shows. */
const [FIRST, LAST] = ['_tcl_test_first', '_tcl_test_last'];
export const SCRIPT_MARK = `${FIRST}\n${LAST}`;
export const LAMBDA_MARK = `{} {${SCRIPT_MARK}}`;
const MOST_STEPS = 12;

/** A use that runs the argument: the block that it became, in the outline of that one command. */
export interface Running {
  outline: Outline;
  block: Block;
}

/** Undefined when the argument is used as text, or may be. */
type Fate = Running[] | undefined;

/** A word, and the command that it is a word of. */
interface Place {
  command: Command;
  word: Word;
}

function all(fates: Fate[]): Fate {
  return fates.every((fate) => fate !== undefined) ? fates.flat() : undefined;
}

/** An empty body gets no counter, so it is no harm to ask whether a script is empty. */
function asksIfEmpty(before: string, after: string): boolean {
  if (/string length "?$/.test(before)) return /^"?\]\s*(\}|&&|\|\||(>|==|!=) ?0\b)/.test(after);
  if (/string (equal|compare) "?$/.test(before)) return /^"? (""|\{\})\]/.test(after);
  return /^"?\s*(eq|ne|==|!=)\s*(""|\{\})/.test(after) || /(""|\{\})\s*(eq|ne|==|!=)\s*"?$/.test(before);
}

/** `2`, `end` or `end-1`, in a list of this length. */
function indexIn(length: number, index: string | undefined): number | undefined {
  const [whole, number, back] = /^(?:(\d+)|end(?:-(\d+))?)$/.exec(index ?? '') ?? [];
  if (whole === undefined) return undefined;
  return number === undefined ? length - 1 - Number(back ?? 0) : Number(number);
}

export class Follower {
  private readonly text: string;
  private readonly places: Place[];
  /** For a command in `[…]`, the word that it is in. */
  private readonly around = new Map<Command, Place>();

  /** `outlineOf` outlines a script as it would be read in the body of the definition. */
  constructor(
    private readonly definition: Definition,
    body: Outline,
    private readonly outlineOf: (script: string) => Outline | undefined,
  ) {
    this.text = body.text;
    this.places = body.commands.flatMap((command) => command.words.map((word) => ({ command, word })));
    for (const place of this.places) for (const inner of place.word.nested) this.around.set(inner, place);
  }

  /** Whether the body can get at its arguments without naming them. */
  looksAtItsCall(): boolean {
    return /(?<!lindex \[)info level 0|info (locals|vars)\b/.test(this.text);
  }

  /** What becomes of `value` in this variable. */
  variable(name: string, value: string, trail: string[] = []): Fate {
    // Once more after `set body "…$body"`, for the value that the variable has from then on.
    if (trail.filter((seen) => seen === name).length > 1) return [];
    if (trail.length > MOST_STEPS) return undefined;
    const further = [...trail, name];
    return this.eachUse(name, (place, use) => {
      const { word } = place;
      const { start, end } = inside(word);
      if (word.expand) return undefined;
      if (use.start === start && use.end === end) return this.word(place, value, further);
      if (word.kind !== 'quoted') return undefined;
      const literal = (from: number, to: number): string =>
        wordValue(this.text, { ...word, kind: 'bare', dynamic: false, start: from, end: to }) ?? '';
      return this.word(place, literal(start, use.start) + value + literal(use.end, end), further);
    });
  }

  /** What becomes of `value` as element `at` of `args`, which has `length` of them. */
  element(at: number, length: number, value: string): Fate {
    return this.eachUse('args', (place, use) => {
      const { command, word } = place;
      if (use.start !== word.start || use.end !== word.end) return undefined;
      const [name, ...rest] = command.words.map((part) => wordValue(this.text, part));
      if (word.expand) {
        const elements = Array.from({ length }, (_, index) =>
          index === at ? `{${value}}` : `$args(${index})`,
        );
        return this.command(place, elements.join(' '), []);
      }
      if (name === 'llength') return [];
      const position = command.words.indexOf(word);
      if (name === 'foreach' && position === 2 && rest.length === 3) {
        const names = rest[0]?.trim().split(/\s+/);
        return names && this.variable(names[at % names.length] as string, value);
      }
      if (position !== 1) return undefined;
      if (name === 'lassign' && !this.around.has(command)) {
        const target = rest[at + 1];
        return at + 1 >= rest.length ? [] : target === undefined ? undefined : this.variable(target, value);
      }
      const [first, last] = rest.slice(1).map((index) => indexIn(length, index));
      if (name === 'lindex' && rest.length === 2 && first !== undefined)
        return first === at ? this.result(command, value, []) : [];
      if (name !== 'lrange' || first === undefined || last === undefined) return undefined;
      return at < first || at > last ? [] : undefined;
    });
  }

  private eachUse(name: string, follow: (place: Place, use: { start: number; end: number }) => Fate): Fate {
    if (!/^\w+$/.test(name) || this.isReadByName(name)) return undefined;
    const { text } = this;
    const uses = text.matchAll(new RegExp(`\\$(?:\\{${name}\\}|${name}(?!\\w|::|\\())`, 'g'));
    return all(
      [...uses].map(({ index: start, 0: written }) => {
        const end = start + written.length;
        const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
        if (/^\s*#/.test(before) || asksIfEmpty(before, text.slice(end, end + 40))) return [];
        const [innermost] = this.places
          .filter(({ word }) => word.start <= start && end <= word.end)
          .sort((a, b) => b.word.start - a.word.start);
        return innermost?.word.dynamic ? follow(innermost, { start, end }) : undefined;
      }),
    );
  }

  /** As by `set body`, `upvar 0 body alias` or `lappend body more`. */
  private isReadByName(name: string): boolean {
    return this.places.some(({ command: { words }, word }) => {
      if (word.end - word.start !== name.length || wordValue(this.text, word) !== name) return false;
      const head = wordValue(this.text, words[0]) ?? '';
      if (head === 'set') return words.length === 2;
      if (head === 'append') return word === words[1] && !/^[\n;]/.test(this.asWritten(words[2]));
      return word !== words[0] && !/^(foreach|lassign|info|unset|catch)$/.test(head);
    });
  }

  /** The value of a word, with its substitutions left as they stand. */
  private asWritten(word: Word | undefined): string {
    return (word && wordValue(this.text, { ...word, dynamic: false })) ?? '';
  }

  /** What becomes of the result of a command. */
  private result(command: Command, value: string, trail: string[]): Fate {
    const place = this.around.get(command);
    const isWhole = place && command.start === place.word.start + 1 && command.end === place.word.end - 1;
    return isWhole && !place.word.expand ? this.word(place, value, trail) : undefined;
  }

  private word(place: Place, value: string, trail: string[]): Fate {
    const { command, word } = place;
    const { words } = command;
    const [name, target] = words.slice(0, 2).map((part) => wordValue(this.text, part)?.replace(/^::/, ''));
    const isLocal =
      target !== undefined && target === wordValue(this.text, words[1]) && !this.isShared(target);
    const joined = (from: number, glue: string): string =>
      words
        .slice(from)
        .map((part) => (part === word ? value : this.asWritten(part)))
        .join(glue);
    if (name === 'concat') return this.result(command, joined(1, ' '), trail);
    if (name === 'string' && target === 'cat') return this.result(command, joined(2, ''), trail);
    if (name !== 'set' && name !== 'append') return this.command(place, `{${value}}`, trail);
    if (!isLocal || this.around.has(command) || this.isResult(command)) return undefined;
    if (name === 'set') return this.variable(target, value, trail);
    // What the variable held before is unknown, so the script must be set apart from it.
    return this.variable(target, `unknown ${joined(2, '')}`, trail);
  }

  /** Whether other procs can read the variable. */
  private isShared(name: string): boolean {
    // A class may declare a variable for all its methods.
    return this.definition.kind !== 'proc' && !parameterNames(this.definition)?.includes(name);
  }

  /** The last command of a body gives its result. */
  private isResult({ end }: Command): boolean {
    return /^[\s};]*$/.test(this.text.slice(end));
  }

  /** What becomes of a command when `replacement` stands for one of its words. */
  private command({ command, word }: Place, replacement: string, trail: string[]): Fate {
    const parts = command.words.map((part) =>
      part === word ? replacement : (part.expand ? '{*}' : '') + this.text.slice(part.start, part.end),
    );
    if (/^(::)?list$/.test(parts[0] as string)) return this.result(command, parts.slice(1).join(' '), trail);
    const { superclass } = this.definition;
    if (parts[0] === 'next' && superclass !== undefined) parts[0] = `${superclass} new`;
    const script = parts.join(' ');
    const outline = this.outlineOf(script);
    if (!outline) return undefined;
    const textOf = ({ start, end }: Command): string => script.slice(start, end);
    const block = outline.statements.find((statement) => textOf(statement) === FIRST)?.block;
    if (!block?.word || !block.statements.some((statement) => textOf(statement) === LAST)) return undefined;
    for (let outer: Block | undefined = block; outer; outer = outer.parent?.block)
      if (outer.kept) return undefined;
    return [{ outline, block }];
  }
}

export function parameterNames({ parameters }: Definition): string[] | undefined {
  return orUndefined(() =>
    parseList(parameters).map((word) => wordValue(parameters, word)?.trim().split(/\s/, 1)[0] ?? ''),
  );
}
