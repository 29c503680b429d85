/** Reads the top level of a test script as steps, and tells what each is for. It never looks into a proc. */
import { Lines } from '../syntax/lines';
import { orUndefined, parseExpression, parseScript, type Command, type Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';

export interface Step {
  /** The first word, without `::` or tcltest's namespace. Empty if it is computed. */
  name: string;
  /** The name and the next two words, where they are literal. */
  head: string;
  line: number;
}

const DEFINES =
  /^(proc|package provide|namespace ensemble|interp alias|oo::(class create|(obj)?define)|(itcl::)?(class|body|configbody)|snit::\w+)( |$)/;
const LOADS = /^(source|load|package require)( |$)/;
const ONLY_READS =
  /^(info|pwd|list|expr|string|join|split|concat|format|l(index|length|range|insert|search|sort)|clock|dict|array|file (join|dirname|normalize|tail|rootname|exists|isdirectory|isfile))( |$)/;
const SETS_UP =
  /^(set|variable|global|upvar|l?append|unset|rename|cd|namespace|package|encoding|fconfigure|tcl::tm::path|puts|flush|return)( |$)/;
const TIDIES_UP =
  /^(cleanupTests|return|exit( 0)?$|rename|unset|proc|close|destroy|cd|remove(File|Directory)|(namespace|file|interp) (delete|forget))( |$)/;

export const isTest = ({ name }: Step): boolean => name === 'test';
export const defines = ({ head }: Step): boolean => DEFINES.test(head);
export const loads = ({ head }: Step): boolean => LOADS.test(head);
export const tidiesUp = ({ head }: Step): boolean => TIDIES_UP.test(head) || ONLY_READS.test(head);

/** It can check nothing, unless a file that it loads does. */
export function prepares(step: Step): boolean {
  return defines(step) || loads(step) || ONLY_READS.test(step.head) || SETS_UP.test(step.head);
}

export class Script {
  readonly lines: Lines;
  /** Undefined if the text is not valid Tcl. */
  readonly commands?: Command[];

  constructor(readonly text: string) {
    this.lines = new Lines(text);
    this.commands = orUndefined(() => parseScript(text));
  }

  stepOf(command: Command): Step {
    const [first = '', ...others] = command.words.slice(0, 3).map((word) => this.literal(word));
    const name = first.replace(/^(::)?(tcltest::)?/, '');
    return { name, head: [name, ...others].join(' '), line: this.lines.line(command.start) };
  }

  /** The commands of a braced word. */
  body(word: Word | undefined): Command[] {
    return (word?.kind === 'braced' && orUndefined(() => parseScript(this.text, inside(word)))) || [];
  }

  /** The commands in order, with `if`, `catch` and `namespace eval` opened up, and those in `[…]` too. */
  steps(commands: readonly Command[] = this.commands ?? []): Step[] {
    return commands.flatMap((command) => {
      const step = this.stepOf(command);
      const nested = this.steps(command.words.flatMap((word) => word.nested));
      return [...nested, ...(this.stepsWithin(step, command.words) ?? [step])];
    });
  }

  private stepsWithin({ name, head }: Step, words: Word[]): Step[] | undefined {
    const body = name === 'catch' ? words[1] : head.startsWith('namespace eval') ? words[3] : undefined;
    if (body) return body.kind === 'braced' ? this.steps(this.body(body)) : undefined;
    if (name !== 'if') return undefined;
    return words.flatMap((word, index) => {
      if (index === 0 || word.kind !== 'braced') return [];
      const isCondition = index === 1 || this.literal(words[index - 1]) === 'elseif';
      return this.steps(
        isCondition ? (orUndefined(() => parseExpression(this.text, inside(word))) ?? []) : this.body(word),
      );
    });
  }

  private literal(word: Word | undefined): string {
    return (word && word.end - word.start < 80 && wordValue(this.text, word)) || '';
  }
}
