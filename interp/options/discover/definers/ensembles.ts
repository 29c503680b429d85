/** `namespace ensemble create`, with its subcommands from `-map`, `-subcommands` or the namespace's exports. */
import { qualify } from '../../../outline/names';
import type { Statement } from '../../../outline/outline';
import type { Subcommand, Subcommands } from '../../declaration';
import { Frame } from '../flow/frame';
import type { Item, Value } from '../flow/model';
import { itemsOf, literalsOf, textOf } from '../flow/values';
import { Walk } from '../flow/walk';
import { HANDLERS } from '../idioms/index';
import type { TclFile } from '../tcl-file';
import { declare, isFalse, statementsLike, type Definer } from './definer';

/** The values of a command's switches, each of which may be abbreviated. One that is computed has no value. */
function switchesOf(file: TclFile, { words, block }: Statement): (name: string) => Item | undefined {
  const frame = new Frame(new Walk(file, [], '', 0), HANDLERS, block.namespace, block.namespace);
  const items = frame.items(words.slice(3));
  return (name) => {
    const at = items.findLastIndex((item, index) => index % 2 === 0 && name.startsWith(textOf(item) ?? '?'));
    return at < 0 ? undefined : items[at + 1];
  };
}

/** The pairs of a map. Undefined stands for what is computed. */
function pairsOf(map: Value | undefined): [Value | undefined, Value | undefined][] {
  if (map?.kind === 'table') {
    const pairs = [...map.entries.values()].map(({ key, value }): [Value, Value | undefined] => [key, value]);
    return map.inexact ? [...pairs, [undefined, undefined]] : pairs;
  }
  const items = itemsOf(map);
  return items.flatMap(({ value }, at) => (at % 2 === 0 ? [[value, items[at + 1]?.value]] : []));
}

function subcommandsOf(
  file: TclFile,
  statement: Statement,
  given: (name: string) => Item | undefined,
): Subcommands {
  const { namespace } = statement.block;
  const [map, listed, parameters] = [given('-map'), given('-subcommands'), given('-parameters')];
  let complete = !given('-unknown');
  let entries: Subcommand[] = [];
  for (const [name, prefix] of map ? pairsOf(map.value) : []) {
    const [target, ...before] = itemsOf(prefix).map(textOf);
    if (name?.kind !== 'text' || target === undefined || before.includes(undefined)) complete = false;
    else
      entries.push({
        name: name.text,
        aliases: [],
        target: qualify(namespace, target),
        before: before as string[],
        line: file.line(name.offset),
      });
  }
  const names = listed && literalsOf(listed.value);
  if (names && !names.exact) complete = false;
  if (names?.texts.length) {
    entries = names.texts.map(
      ({ text, offset }) =>
        entries.find(({ name }) => name === text) ?? {
          name: text,
          aliases: [],
          target: qualify(namespace, text),
          before: [],
          line: file.line(offset),
        },
    );
  }
  return {
    at: parameters ? itemsOf(parameters.value).length : 0,
    abbreviations: !isFalse(textOf(given('-prefixes')) ?? '1'),
    entries,
    complete,
    ...(entries.length === 0 && complete && { exports: exportsOf(file, namespace) }),
  };
}

function exportsOf(file: TclFile, namespace: string): string[] {
  let patterns: string[] = [];
  for (const { words, block } of statementsLike(file, /(?:::)?namespace\s+export\b/)) {
    if (block.namespace !== namespace) continue;
    const given = words.slice(2).flatMap((word) => file.value(word) ?? []);
    patterns = given[0] === '-clear' ? given.slice(1) : [...patterns, ...given];
  }
  return patterns;
}

export const ensembles: Definer = {
  hint: /namespace\s+ensemble\s+create/,
  define(file, declarations) {
    for (const statement of statementsLike(file, /(?:::)?namespace\s+ensemble\s+create\b/)) {
      const { namespace } = statement.block;
      const given = switchesOf(file, statement);
      const name = given('-command') ? textOf(given('-command')) : namespace;
      if (name === undefined || /[$[]/.test(namespace)) continue;
      const subcommands = subcommandsOf(file, statement, given);
      if (subcommands.exports?.length === 0) subcommands.complete = false;
      declarations.push(
        declare(file, statement.start, {
          command: qualify(namespace, name),
          definedBy: 'ensemble',
          namespace,
          subcommands,
        }),
      );
    }
  },
};
