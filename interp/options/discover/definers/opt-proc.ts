/** `tcl::OptProc NAME {{-flag ?-type? ?default? ?help?} {value …}} BODY`, from Tcl's `opt` package. */
import { qualify } from '../../../outline/names';
import { PLAIN_READING, type DeclaredOption } from '../../declaration';
import type { Text } from '../flow/model';
import { elementsOf, isOptionName } from '../flow/values';
import type { TclFile } from '../tcl-file';
import { declare, optionAt, redeclare, statementsLike, type Definer } from './definer';

function option(file: TclFile, name: Text, [first, second]: Text[]): DeclaredOption {
  // After a name alone, a word is a default only if it is a number or a truth value. Otherwise it is help.
  const isFlag = second
    ? first?.text === '-boolflag'
    : !first ||
      !(
        /^(?:true|false)$/.test(first.text) ||
        (first.text.trim() !== '' && !Number.isNaN(Number(first.text)))
      );
  return optionAt(file, name, 'OptProc', isFlag ? 0 : 1, first?.text === '-choice' ? second : undefined);
}

export const optProcs: Definer = {
  hint: /OptProc\s/,
  define(file, declarations) {
    for (const {
      words,
      block: { namespace },
      start,
    } of statementsLike(file, /(?:(?:::)?tcl::)?OptProc\s/)) {
      const name = file.value(words[1]);
      if (name === undefined || words.length !== 4) continue;
      const list = file.literal(words[2]);
      const entries = ((list && elementsOf(list)) ?? []).map((entry) => elementsOf(entry) ?? []);
      const kinds = entries
        .map(([first]) => (first?.text.startsWith('-') ? '-' : first?.text.startsWith('?') ? '?' : 'v'))
        .join('');
      redeclare(
        declarations,
        declare(file, start, {
          command: qualify(namespace, name),
          definedBy: 'optproc',
          namespace,
          parameters: [{ name: 'args' }],
          reading: {
            ...PLAIN_READING,
            leading: Math.max(kinds.search(/[^v]/), 0),
            interleaved: /\?.*-|-[^-]+-/.test(kinds),
            endMarker: true,
            abbreviations: true,
            ignoreCase: true,
          },
          options: entries.flatMap(([first, ...rest]) =>
            first && isOptionName(first.text) ? option(file, first, rest) : [],
          ),
          complete: list !== undefined,
        }),
      );
    }
  },
};
