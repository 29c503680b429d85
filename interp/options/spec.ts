/** An `--api-spec`: declared options, as usage lines. `spec-json.ts` reads the other form. */
import { qualify } from '../outline/names';
import { MAX_OPTIONS } from './accepted';
import { parseArguments, type Usage } from './usage-line';

/** One way to call a command. A command may have several. */
export interface SpecForm {
  /** Qualified. It holds a subcommand only where the spec says so outright, as in `{::cmd sub}`. */
  command: string;
  usage: Usage;
  line: number;
  /** Set when a manual page says so. A method is then named `::* method`. */
  manual?: { path: string; title: string };
}

export class SpecError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export function specForm(name: string, usage: Usage, line: number): SpecForm {
  const command = qualify('::', name.trim().replace(/\s+/g, ' '));
  if (command === '::' || /^::[-?[]/.test(command)) {
    throw new SpecError(`expected the name of a command, but found "${name.slice(0, 40)}"`, line);
  }
  if (usage.options.length > MAX_OPTIONS) {
    throw new SpecError(
      `${command} has ${usage.options.length} options, and the limit is ${MAX_OPTIONS}`,
      line,
    );
  }
  // Tools print their own usage with a stray [ or ], and their output should serve as it is.
  if (usage.unbalanced === '?') throw new SpecError(`a ? has no partner in the usage of ${command}`, line);
  return { command, usage, line };
}

/** One command a line. A line that ends in a backslash goes on, and one that starts with `#` is a comment. */
export function parseUsageLines(text: string): SpecForm[] {
  const forms: SpecForm[] = [];
  const lines = text.split('\n');
  for (let at = 0; at < lines.length; at++) {
    const first = at + 1;
    let line = (lines[at] as string).trim();
    if (line === '' || line.startsWith('#')) continue;
    const parts: string[] = [];
    for (; line.endsWith('\\'); line = (lines[++at] ?? '').trim()) parts.push(line.slice(0, -1));
    const whole = [...parts, line].join(' ');
    const [written = '', braced, quoted] = /^\{([^{}]*)\}|^"([^"]*)"|^\S*/.exec(whole) ?? [];
    forms.push(specForm(braced ?? quoted ?? written, parseArguments(whole.slice(written.length)), first));
  }
  return forms;
}
