/**
 * Everything in a file that reads as a command, to be found by its text. Any braced word is tried as a script, since
 * a stack may quote from a body that no shape explains. A word that is only data is never quoted, and does no harm.
 */
import { Lines } from '../../interp/syntax/lines';
import {
  type Command,
  orUndefined,
  parseExpression,
  parseScript,
  type Word,
} from '../../interp/syntax/parse';
import { inside, joinContinuations, wordValue } from '../../interp/syntax/words';
import type { StatementCoverage } from '../model/coverage';
import { StatementFinder } from '../model/statement-finder';
import { type StackEntry, tailOf } from './stack';

const KEY_LENGTH = 24;
const DEEPEST = 40;

/** More of a command than Tcl ever quotes, even where most of it is indent. */
const QUOTED_LENGTH = 2000;

/** Tcl quotes a body's commands with their continuations joined. */
function flat(text: string): string {
  return joinContinuations(text).replace(/\s+/g, ' ').trim();
}

export class SourceCommand {
  constructor(
    readonly file: SourceCommands,
    readonly command: Command,
    /** The command that holds this one, and the braced word in which it does so. */
    readonly holder?: { command: SourceCommand; body?: Word },
  ) {}

  get line(): number {
    return this.file.lines.line(this.command.start);
  }

  /** False where coverage shows that it never ran. */
  get mayHaveRun(): boolean {
    return this.file.statements.around(this.file.lines.position(this.command.start))?.hits !== 0;
  }

  holds({ file, command }: SourceCommand): boolean {
    return file === this.file && command.start >= this.command.start && command.end <= this.command.end;
  }

  word(index: number): string | undefined {
    return wordValue(this.file.text, this.command.words.at(index));
  }

  /** The bodies around it, innermost first. With a name, those of commands that may define a proc or method of it. */
  bodies(name?: string): Word[] {
    const found: Word[] = [];
    for (let at = this.holder; at; at = at.command.holder) {
      if (at.body && (name === undefined || at.command.defines(name, at.body))) found.push(at.body);
    }
    return found;
  }

  /** Its line as Tcl counts within a body, where a continuation is no new line. */
  lineWithin(body: Word): number {
    return joinContinuations(this.file.text.slice(body.start, this.command.start)).split('\n').length;
  }

  /** Every definer gives the name before the body: `proc NAME`, `public method NAME`, `constructor`. */
  private defines(name: string, body: Word): boolean {
    const before = this.command.words.indexOf(body);
    // Tcl cuts a long name short.
    const isNamed = (word: string): boolean =>
      name.endsWith('...') ? word.startsWith(name.slice(0, -3)) : word === name;
    for (let index = /^(type)?(con|de)structor$/.test(name) ? 0 : 1; index < before; index++) {
      const { start, end } = this.command.words[index] as Word;
      const word = tailOf(this.word(index) ?? this.file.text.slice(start, end));
      if (isNamed(word) || isNamed(word.replaceAll(' ', '_'))) return true;
    }
    return false;
  }
}

export class SourceCommands {
  readonly lines: Lines;
  /** Each `return` that may raise an error. */
  readonly errorReturns: SourceCommand[] = [];
  readonly statements: StatementFinder<StatementCoverage>;
  private readonly byKey = new Map<string, SourceCommand[]>();
  private readonly byLine = new Map<number, SourceCommand>();
  private readonly textLines: string[];

  constructor(
    readonly path: string,
    readonly text: string,
    statements: StatementCoverage[] = [],
  ) {
    this.statements = new StatementFinder(statements);
    this.lines = new Lines(text);
    this.textLines = text.replace(/\n$/, '').split('\n');
    this.add(orUndefined(() => parseScript(text)) ?? [], undefined, 0);
  }

  quotedBy({ command, isCut }: StackEntry): SourceCommand[] {
    const quote = flat(command);
    return (this.byKey.get(quote.slice(0, KEY_LENGTH)) ?? []).filter((each) => {
      const text = this.flatText(each.command, QUOTED_LENGTH);
      return isCut ? text.startsWith(quote) : text === quote;
    });
  }

  /** The outermost command that starts on a line. */
  startingOn(line: number): SourceCommand | undefined {
    return this.byLine.get(line);
  }

  /** From the first line to the last, as far as the file has them. */
  slice(first: number, last: number): string[] {
    return this.textLines.slice(first - 1, last);
  }

  private flatText({ start, end }: Command, length: number): string {
    return flat(this.text.slice(start, Math.min(end, start + length)));
  }

  private add(commands: readonly Command[], holder: SourceCommand['holder'], depth: number): void {
    if (depth > DEEPEST) return;
    for (const command of commands) {
      const found = new SourceCommand(this, command, holder);
      const key = this.flatText(command, 10 * KEY_LENGTH).slice(0, KEY_LENGTH);
      if (!this.byKey.get(key)?.push(found)) this.byKey.set(key, [found]);
      if (!this.byLine.has(found.line)) this.byLine.set(found.line, found);
      if (key.startsWith('return -') && /-code (error|1) /.test(this.flatText(command, QUOTED_LENGTH)))
        this.errorReturns.push(found);
      for (const word of command.words) {
        if (word.kind === 'braced')
          this.add(this.commandsIn(word), { command: found, body: word }, depth + 1);
        else this.add(word.nested, { command: found }, depth + 1);
      }
    }
  }

  private commandsIn(word: Word): readonly Command[] {
    return (
      orUndefined(() => parseScript(this.text, inside(word))) ??
      orUndefined(() => parseExpression(this.text, inside(word))) ??
      []
    );
  }
}
