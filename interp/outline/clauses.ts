/** Reads the clauses of `if`, `switch`, `case` and `try`. Each reader gives undefined for a command that it cannot be sure of. */
import { orUndefined, parseList, type Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';

export interface IfClauses {
  conditions: Word[];
  bodies: Word[];
  hasElse: boolean;
}

export function readIf(text: string, args: readonly Word[]): IfClauses | undefined {
  if (args.some((word) => word.expand)) return undefined;
  const clauses: IfClauses = { conditions: [], bodies: [], hasElse: false };
  let at = 0;
  const skip = (keyword: string): boolean => wordValue(text, args[at]) === keyword && ++at > 0;
  do {
    const condition = args[at++];
    skip('then');
    const body = args[at++];
    if (!condition || !body) return undefined;
    clauses.conditions.push(condition);
    clauses.bodies.push(body);
  } while (skip('elseif'));
  if (at === args.length) return clauses;
  skip('else');
  const last = args[at];
  if (!last || at !== args.length - 1) return undefined;
  return { ...clauses, bodies: [...clauses.bodies, last], hasElse: true };
}

export interface SwitchClauses {
  /** The literal options, such as `-glob`, as written. */
  options: string[];
  subject: Word;
  /** Patterns that fall through with `-` share one case. */
  cases: { patterns: Word[]; body: Word }[];
  /** Undefined when the last pattern is computed, and so may be `default`. */
  hasDefault: boolean | undefined;
}

export function readSwitch(text: string, args: readonly Word[]): SwitchClauses | undefined {
  if (args.some((word) => word.expand)) return undefined;
  const options: string[] = [];
  let at = 0;
  // As in Tcl, the last two words are never options.
  while (at < args.length - 2 && options.at(-1) !== '--') {
    const option = wordValue(text, args[at]);
    // A computed word before `--` is an option.
    if (option === undefined && wordValue(text, args[at + 1]) === '--') {
      at++;
      continue;
    }
    if (!option?.startsWith('-')) break;
    options.push(option);
    at += /^-[mi]/.test(option) ? 2 : 1;
  }
  const subject = args[at];
  let rest = args.slice(at + 1);
  const [list] = rest;
  if (list && rest.length === 1) {
    if (list.kind !== 'braced') return undefined;
    rest = orUndefined(() => parseList(text, inside(list))) ?? [];
  } else if (subject?.dynamic && options.at(-1) !== '--' && rest.length === 2) {
    // `switch $mode value {a {…} b {…}}` has the words of a subject, one pattern and one body.
    const last = rest[1] as Word;
    const elements = orUndefined(() => parseList(text, inside(last))) ?? [];
    const looksLikeCases = list?.dynamic || elements.at(-1)?.kind === 'braced';
    if (elements.length > 0 && elements.length % 2 === 0 && looksLikeCases) return undefined;
  }
  if (!subject || rest.length === 0 || rest.length % 2 !== 0) return undefined;
  const cases: SwitchClauses['cases'] = [];
  let patterns: Word[] = [];
  for (let index = 0; index < rest.length; index += 2) {
    const body = rest[index + 1] as Word;
    patterns.push(rest[index] as Word);
    if (wordValue(text, body) === '-') continue;
    cases.push({ patterns, body });
    patterns = [];
  }
  if (patterns.length > 0) return undefined;
  const lastPattern = wordValue(text, rest.at(-2));
  return {
    options,
    subject,
    cases,
    hasDefault: lastPattern === undefined ? undefined : lastPattern === 'default',
  };
}

/** `case` came before `switch`. Its name is a likely one for a project's own command, so every body must be in braces. */
export function readCase(text: string, args: readonly Word[]): SwitchClauses | undefined {
  const clauses = readSwitch(text, wordValue(text, args[1]) === 'in' ? args.toSpliced(1, 1) : args);
  if (!clauses?.cases.every(({ patterns, body }) => patterns.length === 1 && body.kind === 'braced'))
    return undefined;
  const patterns = clauses.cases.map(({ patterns: [pattern] }) => wordValue(text, pattern));
  const hasDefault = patterns.includes('default') || (patterns.includes(undefined) ? undefined : false);
  return clauses.options.length === 0 ? { ...clauses, hasDefault } : undefined;
}

/** The body and the handlers of a `try`. */
export function readTry(text: string, args: readonly Word[]): Word[] | undefined {
  const scripts = args.slice(0, 1);
  for (let at = 1; at < args.length;) {
    const keyword = wordValue(text, args[at]);
    if (keyword !== 'on' && keyword !== 'trap' && keyword !== 'finally') return undefined;
    at += keyword === 'finally' ? 2 : 4;
    const script = args[at - 1];
    if (!script) return undefined;
    if (wordValue(text, script) !== '-') scripts.push(script);
  }
  return args.some((word) => word.expand) ? undefined : scripts;
}
