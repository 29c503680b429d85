/** Reads the file of `--api-spec`, in either form. */
import { readFileSync, statSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { parseUsageLines, SpecError, type SpecForm } from '../../../interp/options/spec';
import { causeOf, UserError } from '../../model/user-error';
import { decodeText } from '../../files/user-text';

/** Vivado's whole command set comes to a few hundred kilobytes. */
const MAX_BYTES = 10_000_000;

/** A usage line may start with a brace or a quote too, as in `{::cmd sub} ?-x?`. JSON may have stray lines before it. */
function isJson(path: string, text: string): boolean {
  return path.endsWith('.json') || /^\s*(\{\s*["}]|\[)/.test(text) || /^[ \t{]*"[^"\n]*"[ \t]*:/m.test(text);
}

/** `shown` is the file's name in messages. */
export async function readSpec(path: string, shown: string): Promise<SpecForm[]> {
  let text: string;
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new UserError(`cannot read the spec ${shown}: ${causeOf(error)}`);
  }
  try {
    if (text.includes('\0')) throw new SpecError('it is not a text file');
    const forms = isJson(path, text)
      ? (await import('../../../interp/options/spec-json')).parseJsonSpec(text)
      : parseUsageLines(stripVTControlCharacters(text));
    if (forms.length === 0) throw new SpecError('it names no command');
    return forms;
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    throw new UserError(`${shown}${error.line === undefined ? '' : `:${error.line}`}: ${error.message}`);
  }
}
