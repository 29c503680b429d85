/** `tepam::procedure NAME {-args {{-name -type T -choices {…}} …}} BODY`. */
import { qualify } from '../../../outline/names';
import type { Statement } from '../../../outline/outline';
import { PLAIN_READING, type Declaration } from '../../declaration';
import { elementsOf, isOptionName } from '../flow/values';
import type { TclFile } from '../tcl-file';
import { attribute, declare, optionAt, redeclare, statementsLike, type Definer } from './definer';

/** A setting is the procedure's own, or else what the file last gave tepam's variable of that name, or else on. */
function isOn(file: TclFile, statement: Statement, name: string, own: string | undefined): boolean {
  const set = file.initialisers(`::tepam::${name}`).findLast(({ start }) => start < statement.start);
  return !/^(?:0|no|false|off)$/.test(own ?? file.value(set?.words[2]) ?? '1');
}

function procedure(file: TclFile, statement: Statement): Declaration | undefined {
  const {
    words,
    block: { namespace },
  } = statement;
  const name = file.value(words[1])?.trim().replace(/\s+/g, ' ');
  if (name === undefined || words.length !== 4) return undefined;
  const list = file.literal(words[2]);
  const attributes = (list && elementsOf(list)) ?? [];
  const given = attribute(attributes, '-args');
  const entries = ((given && elementsOf(given)) ?? []).map((entry) => elementsOf(entry) ?? []);
  const setting = (key: string): boolean =>
    isOn(file, statement, key, attribute(attributes, `-${key}`)?.text);
  const namedFirst = setting('named_arguments_first');
  const unnamed = entries.filter(([first]) => first && /^[^-#]/.test(first.text));
  const required = unnamed.filter(
    (entry) => !entry.some(({ text }) => text === '-optional' || text === '-default'),
  );
  return declare(file, statement.start, {
    command: qualify(namespace, name),
    definedBy: 'tepam',
    namespace,
    parameters: [{ name: 'args' }],
    reading: {
      ...PLAIN_READING,
      leading: namedFirst ? 0 : required.length,
      interleaved: !namedFirst,
      endMarker: namedFirst,
      abbreviations: setting('auto_argument_name_completion'),
    },
    options: entries.flatMap(([first, ...rest]) =>
      first && isOptionName(first.text)
        ? optionAt(
            file,
            first,
            'tepam',
            attribute(rest, '-type')?.text === 'none' ? 0 : 1,
            attribute(rest, '-choices'),
          )
        : [],
    ),
    complete: list !== undefined,
  });
}

export const tepam: Definer = {
  hint: /tepam/,
  define(file, declarations) {
    for (const statement of statementsLike(file, /(?:(?:::)?tepam::)?procedure\s/)) {
      const declaration = procedure(file, statement);
      if (declaration) redeclare(declarations, declaration);
    }
  },
};
