/** Definers whose parameter list holds the options, as in `ad_proc greet {{-name world} -loud:boolean} DOC BODY`. */
import { qualify } from '../../../outline/names';
import type { Word } from '../../../syntax/parse';
import { PLAIN_READING, type Declaration, type DeclaredOption } from '../../declaration';
import { addOption } from '../merge';
import { specTable, type SpecTable } from '../spec-table';
import type { TclFile } from '../tcl-file';
import { declare, optionAt, type Definer } from './definer';

const DEFINER = /proc|method|command|\bdef/i;

/** The first word in braces after the name, if that is a table of options and not the body. */
export function parameterTableOf(file: TclFile, words: readonly Word[]): Word | undefined {
  const word = words.slice(2, -1).find(({ kind }) => kind === 'braced');
  return specTable(file.literal(word)) && word;
}

export function withParameterTable(
  file: TclFile,
  declaration: Declaration,
  { entries }: SpecTable,
): Declaration {
  const hasRest = declaration.parameters.at(-1)?.name === 'args';
  const options = entries.map((entry): DeclaredOption => {
    // Such definers give a value to each option that is not marked as a flag. They disagree about `:boolean`.
    const isUnsure = file.text.startsWith(':boolean', entry.name.offset - file.base + entry.name.text.length);
    const arity = isUnsure && declaration.definedBy !== 'nx' ? { takes: 0 } : { takes: entry.takes ?? 1 };
    return {
      ...optionAt(file, entry.name, 'parameters', 0),
      ...arity,
      ...(entry.default !== undefined && { default: entry.default }),
    };
  });
  for (const option of hasRest ? declaration.options : []) addOption(options, option);
  return {
    ...declaration,
    options,
    // The definer's own code stands between the call and the body, so Tcl does not count the words.
    parameters: [{ name: 'args' }],
    positional: declaration.parameters
      .filter((each) => each.default === undefined && each.name !== 'args')
      .map(({ name }) => name.replace(/:.*/, '')),
    reading: { ...PLAIN_READING, interleaved: true, endMarker: true },
    complete: !hasRest || declaration.complete || !declaration.lost,
  };
}

export const parameterTables: Definer = {
  hint: /-(?<=\{\s*-)[a-zA-Z]/,
  define(file, declarations) {
    const taken = new Set(declarations.map(({ offset }) => offset));
    for (const statement of file.outline.statements) {
      const { words, block, start } = statement;
      if (words.length < 4 || block.proc || words.at(-1)?.kind !== 'braced') continue;
      const definer = file.value(words[0]) ?? '';
      const own = file.proc(definer, block.namespace);
      if (definer === 'proc' || !(own ? /\bproc\s/.test(file.code(own.body)) : DEFINER.test(definer)))
        continue;
      const word = taken.has(start) || file.classOf(block) ? undefined : parameterTableOf(file, words);
      const table = specTable(file.literal(word));
      const name = word && file.value(words[words.indexOf(word) - 1]);
      if (!table || name === undefined || !/^[\w:][\w:.-]*$/.test(name)) continue;
      const command = qualify(block.namespace, name);
      const parameters = (file.parameters(word) ?? []).filter((parameter) => !parameter.name.startsWith('-'));
      const declaration = declare(file, start, {
        command,
        definedBy: 'proc',
        namespace: block.namespace,
        parameters,
      });
      if (parameters.at(-1)?.name === 'args') {
        declaration.complete = false;
        declaration.lost = [
          { reason: 'it takes more words than its parameters name', line: declaration.line },
        ];
      }
      declarations.push(withParameterTable(file, declaration, table));
    }
  },
};
