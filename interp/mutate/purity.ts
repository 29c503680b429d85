/** Tells the expressions that only read: those can be worked out once more, and in changed forms, with no effect. */
import type { Outline } from '../outline/outline';
import { tailOf } from '../outline/names';
import type { Command } from '../syntax/parse';
import { callOf, nameOf } from './arguments';
import { nodesOf, type Expression } from './expression';

const READERS = new RegExp(
  '^(llength|lindex|lrange|dict (exists|get|size)|info exists|array (exists|size)|' +
    'string (length|index|range|equal|compare|match|first|last|trim|trimleft|trimright|tolower|toupper|is))$',
);

const FUNCTIONS = /^(abs|bool|ceil|double|entier|floor|fmod|int|max|min|round|sqrt|wide)$/;

export function purityTest({ text, procs }: Outline): (expression: Expression) => boolean {
  const defined = new Set(procs.map(({ name }) => tailOf(name)));
  const reads = (command: Command): boolean =>
    READERS.test(callOf(text, command).name) &&
    !defined.has(nameOf(text, command)) &&
    // `string is` can set a variable.
    !text.slice(command.start, command.end).includes(' -f') &&
    command.words.every(({ nested }) => nested.every(reads));
  // A changed operand could make a power or a shift take all the memory there is.
  return (expression) =>
    [...nodesOf(expression)].every(
      ({ kind, token, commands }) =>
        (kind !== 'call' || FUNCTIONS.test(token.text)) &&
        !['**', '<<', '>>'].includes(token.text) &&
        commands.every(reads),
    );
}
