/** Option mutants in which a command accepts an option and ignores it: its body first drops the option from `args`. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OWN_TCL } from '../locations';
import { spellings } from '../options/accepted';
import type { Declaration, DeclaredOption } from '../options/declaration';
import type { Proc } from '../outline/outline';
import { toTcl } from '../syntax/words';
import { change, type Change } from './change';

const RULES = ['interleaved', 'abbreviations', 'ignoreCase', 'doubleDash', 'equalsValue'] as const;

const LAMBDA = readFileSync(join(OWN_TCL, 'mutate', 'without-option.tcl'), 'utf8')
  .replace(/^#.*\n/gm, '')
  .trim()
  .replace(/(\{?)\s*\n\s*(\}?)/g, (_, open: string, close: string) => open + close || '; ');

/** A command as its proc sees it. For an arm of a dispatcher, `path` holds the words that choose the arm. */
export interface Callee {
  declaration: Declaration;
  proc: Proc;
  /** The proc's own, which the words of the call are bound to. */
  parameters: Declaration['parameters'];
  path: { at: number; names: string[] }[];
}

/** Undefined where the option does not arrive in `args`, and so cannot be taken out. */
export function ignoring(
  { declaration, proc, parameters, path }: Callee,
  option: DeclaredOption,
): Change | undefined {
  const { command, reading, options } = declaration;
  const fixed = parameters.slice(0, -1);
  const first = (path.at(-1)?.at ?? -1) + 1 + reading.leading;
  // Options that start among the named parameters shift those too.
  const shifted = fixed.slice(first);
  if (parameters.at(-1)?.name !== 'args' || proc.body.word?.kind !== 'braced') return undefined;
  if (
    fixed.some(({ name }) => !/^\w+$/.test(name)) ||
    shifted.some((parameter) => parameter.default !== undefined)
  )
    return undefined;

  const table = options.flatMap((one) =>
    [...spellings(one), ...(one.patterns ?? [])].flatMap((word) => [
      reading.ignoreCase ? word.toLowerCase() : word,
      one.valueOptional ? -1 : one.takes,
      one === option,
    ]),
  );
  const names = shifted.map(({ name }) => name);
  const words = names.length > 0 ? `[::list $${names.join(' $')} {*}$args]` : '$args';
  const settings = toTcl([
    Math.max(0, first - fixed.length),
    reading.trailing,
    RULES.filter((rule) => reading[rule]),
    table,
  ]);
  const without = `[::apply {${LAMBDA}} ${words} ${settings}]`;
  const chosen = path.map(({ at, names: choices }) => {
    const word = at < fixed.length ? `$${fixed[at]?.name}` : `[::lindex $args ${at - fixed.length}]`;
    return `${word} in {${toTcl(choices)}}`;
  });
  const drop = `::set args ${names.length > 0 ? `[::lassign ${without} ${names.join(' ')}]` : without}`;
  const brace = { start: proc.body.start - 1, end: proc.body.start };
  const prologue = chosen.length > 0 ? `::if {${chosen.join(' && ')}} {${drop}}` : drop;
  return {
    ...change(brace, 'option-ignored', `{${prologue};`, `${command} ignores ${option.name}`),
    option: { command, name: option.name },
    declaredOn: (option.file ?? declaration.file) === declaration.file ? option.line : undefined,
    onCall: { proc, when: [...chosen, `[::llength ${without}] != [::llength ${words}]`].join(' && ') },
  };
}
