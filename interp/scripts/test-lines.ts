/** Finds the commands that a line of a test file belongs to, so that the tests which they define can be chosen. */
import type { Command } from '../syntax/parse';
import { isTest, type Script } from './steps';

export interface TestLines {
  /** The first lines of the commands that hold the line. */
  starts: number[];
  /** The first and the last line of a command that starts on it, such as a loop around some tests. */
  ranges: number[];
}

const MAX_DEPTH = 50;

export function commandsAt(script: Script, line: number): TestLines {
  const { lines } = script;
  const found: TestLines = { starts: [], ranges: [] };
  const visit = (commands: Command[], depth: number): void => {
    for (const command of commands) {
      const [first, last] = [lines.line(command.start), lines.line(command.end)];
      if (line < first || line > last) continue;
      found.starts.push(first);
      if (first === line) found.ranges.push(first, last);
      else if (!isTest(script.stepOf(command)) && depth < MAX_DEPTH)
        for (const word of command.words) visit(script.body(word), depth + 1);
    }
  };
  visit(script.commands ?? [], 0);
  return found;
}
