/** Reads the settings whose values have a syntax of their own. */
import { resolve } from 'node:path';
import { defaultTclsh } from '../execute/start-process';
import { IS_WINDOWS } from '../files/system-paths';
import { statOf } from '../files/paths';
import { GATE_KEYS, type Gates } from '../model/gate-keys';
import { causeOf, UserError } from '../model/user-error';
import type { Value } from './value';

/** What a value may depend on, besides itself. */
export interface Surroundings {
  /** The folder that the run was started from. */
  here: string;
  reporterNames: readonly string[];
}

function splitPair(text: string): [string, string | undefined] {
  const at = text.indexOf('=');
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

export async function interpreter(value: Value, { here }: Surroundings): Promise<string[]> {
  const given = value.text();
  const command = given ?? (process.env.TCLSH || defaultTclsh());
  const pathOf = (word: string): string => (given === undefined ? resolve(here, word) : value.path(word));
  // A path with spaces or backslashes needs no quotes when it is the whole command.
  const isPath = /[\\/]/.test(command) && statOf(pathOf(command))?.isFile();
  let words: unknown[] = [command];
  if (!isPath && /[\s'"]/.test(command))
    words = (await import('shell-quote')).parse(
      IS_WINDOWS ? command.replaceAll('\\', '/') : command,
      process.env,
    );
  const [program, ...args] = words;
  if (typeof program !== 'string' || args.some((word) => typeof word !== 'string')) {
    throw new UserError(
      `${command}: the interpreter must be a program and its arguments, with no shell operators or wildcards`,
    );
  }
  // Files run in other folders than this one.
  return [/[\\/]/.test(program) ? pathOf(program) : program, ...(args as string[])];
}

export function patterns(value: Value): RegExp[] {
  return value.list().map((source) => {
    const ignoresCase = source.startsWith('(?i)');
    try {
      return new RegExp(source.slice(ignoresCase ? 4 : 0), ignoresCase ? 'i' : '');
    } catch (error) {
      return value.refuse(causeOf(error));
    }
  });
}

/** With its dot. The extension of a test file is refused, since `--update` would write over the test. */
export function goldenExtension(value: Value): string | undefined {
  const text = value.text();
  if (text === undefined) return undefined;
  const extension = text.startsWith('.') ? text : `.${text}`;
  if (!/^(\.[\w-]+)+$/.test(extension)) value.refuse(`"${text}" is not an extension, such as .ok`);
  if (/\.(tcl|test|tm|exp)$/i.test(extension))
    value.refuse(`files that end in ${extension} hold code, not output`);
  return extension;
}

export function shard(value: Value): { index: number; count: number } | undefined {
  const text = value.text();
  if (text === undefined) return undefined;
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count
    ? { index, count }
    : value.refuse(`"${text}" is not I/N with I from 1 to N, such as 2/3`);
}

export function gates(value: Value): Gates {
  return Object.fromEntries(
    value.commaList().map((item) => {
      const [key, figure = ''] = splitPair(item);
      const percent = /^\d+(\.\d+)?%?$/.test(figure) ? parseFloat(figure) : NaN;
      if (!(percent <= 100))
        value.refuse(`"${item}" is not KEY=PERCENT with a figure from 0 to 100, such as lines=80`);
      return [value.choice(key, GATE_KEYS), percent];
    }),
  );
}

export function shapes(value: Value): string[] {
  const wrong = value.list().find((usage) => !usage.trim().split(/\s+/).slice(1).includes('BODY'));
  if (wrong !== undefined) value.refuse(`"${wrong}" has no BODY. Write it like "defproc name args BODY"`);
  return value.list();
}

export function reporters(value: Value, { reporterNames }: Surroundings): { name: string; path?: string }[] {
  return value.list().map((item) => {
    const [name, path] = splitPair(item);
    if (path === '') value.refuse(`"${item}" has no path after the =`);
    return { name: value.choice(name, reporterNames), path: path && value.path(path) };
  });
}

export function stubs(value: Value): { name: string; result: string }[] {
  return value
    .list()
    .map(splitPair)
    .map(([name, result = '']) => ({ name, result }));
}
