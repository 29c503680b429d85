/** Finds what comes before and after a running command, in the script that holds it. */
import { orUndefined, parseExpression, type Command, type Word } from '../syntax/parse';
import { inside } from '../syntax/words';
import { defines, type Script, type Step } from './steps';

export interface Surroundings {
  before: Step[];
  /** What would have run next. Another arm of the same `if` would not. */
  after: Step[];
  /** Those of `after` that no condition guards. */
  certain: Step[];
  /** The command is in a loop, so its own neighbours may have been due again. */
  isInLoop: boolean;
}

const LOOPS = new Set(['foreach', 'lmap', 'for', 'while']);
const MAX_DEPTH = 50;

function within(script: Script, word: Word): readonly Command[][] {
  if (word.kind !== 'braced') return [[...word.nested]];
  return [script.body(word), [...(orUndefined(() => parseExpression(script.text, inside(word))) ?? [])]];
}

/** The way down to the command that starts on this line with this text; failing that, to the line. */
function pathTo(script: Script, commands: Command[], line: number, text: string, depth = 0): Way | undefined {
  const { lines } = script;
  const holds = ({ start, end }: Word | Command): boolean =>
    lines.line(start) <= line && line <= lines.line(end);
  let nearest: Way | undefined;
  for (const [index, command] of commands.entries()) {
    if (!holds(command)) continue;
    const here = { commands, index };
    if (lines.line(command.start) === line && script.text.startsWith(text, command.start))
      return { levels: [here], isExact: true };
    nearest ??= { levels: [here], isExact: false };
    for (const word of depth < MAX_DEPTH ? command.words.filter(holds) : []) {
      for (const inner of within(script, word)) {
        const way = pathTo(script, inner, line, text, depth + 1);
        if (way?.isExact) return { levels: [here, ...way.levels], isExact: true };
      }
    }
  }
  return nearest;
}

interface Way {
  levels: { commands: Command[]; index: number }[];
  isExact: boolean;
}

/** Undefined for a command in a proc or a class, which says nothing of how far the file has come. */
export function surroundings(script: Script, line: number, text: string): Surroundings | undefined {
  const start = /^[^\n\\]*/.exec(text)?.[0].trimEnd() ?? '';
  const way = pathTo(script, script.commands ?? [], line, start);
  if (!way) return undefined;
  const enclosing = way.levels.map(({ commands, index }) => script.stepOf(commands[index] as Command));
  if (enclosing.some(defines)) return undefined;
  const later = way.levels.toReversed().flatMap(({ commands, index }) => commands.slice(index + 1));
  return {
    before: way.levels.flatMap(({ commands, index }) => script.steps(commands.slice(0, index))),
    after: script.steps(later),
    certain: later.map((command) => script.stepOf(command)),
    isInLoop: enclosing.slice(0, way.isExact ? -1 : undefined).some(({ name }) => LOOPS.has(name)),
  };
}
