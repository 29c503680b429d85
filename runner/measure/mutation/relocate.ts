/** Moves settings and results from one copy of a project to another, by the paths in their strings. */
import { tclPath } from '../../../interp/locations';

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** A copy of plain data in which each mention of the folder `from` is one of `to`. What was shared stays so. */
export function relocated<T>(data: T, from: string, to: string): T {
  const mention = new RegExp(
    `(?<![\\w.-])(?:(${escaped(from)})|${escaped(tclPath(from))})(?![\\w~+@-]|\\.\\w)`,
    'g',
  );
  const moved = new Map<object, unknown>();
  const copy = (value: object): unknown => {
    if (Array.isArray(value)) return value.map(move);
    if (value instanceof Map) return new Map(copy([...value]) as [unknown, unknown][]);
    if (value instanceof Set) return new Set(copy([...value]) as unknown[]);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, move(item)]));
  };
  function move(value: unknown): unknown {
    if (typeof value === 'string')
      return value.replace(mention, (_, native?: string) => (native ? to : tclPath(to)));
    if (typeof value !== 'object' || value === null || value instanceof RegExp) return value;
    if (!moved.has(value)) moved.set(value, copy(value));
    return moved.get(value);
  }
  return move(data) as T;
}

/** The variables, such as `TCLLIBPATH`, that lead into the project, as they must be to lead into a copy. */
export function relocatedEnvironment(from: string, to: string): NodeJS.ProcessEnv {
  const moved = relocated({ ...process.env }, from, to);
  return Object.fromEntries(
    Object.entries(moved).filter(([name, value]) => value !== process.env[name] && name !== 'PWD'),
  );
}
