/** Reads what `--api-spec` names: usage lines, JSON, a manual page, or a folder of manual pages. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { readDoctools } from '../../../interp/options/manual/doctools';
import { readNroff } from '../../../interp/options/manual/nroff';
import { formsOf } from '../../../interp/options/manual/page';
import { parseUsageLines, SpecError, type SpecForm } from '../../../interp/options/spec';
import { statOf } from '../../files/paths';
import { decodeText } from '../../files/user-text';
import { causeOf, UserError } from '../../model/user-error';

/** Vivado's whole command set comes to a few hundred kilobytes. */
const MAX_BYTES = 10_000_000;
const PAGE_NAME = /\.(?:man|n|ntcl|[13](?:tcl|tk|itcl|iwidget|nsf)?)(?:\.gz)?$/;

/** A usage line may start with a brace or a quote too, as in `{::cmd sub} ?-x?`. JSON may have stray lines before it. */
function isJson(path: string, text: string): boolean {
  return path.endsWith('.json') || /^\s*(\{\s*["}]|\[)/.test(text) || /^[ \t{]*"[^"\n]*"[ \t]*:/m.test(text);
}

function readText(path: string, shown: string): string {
  try {
    if (statSync(path).size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 1e6} MB`);
    const bytes = readFileSync(path);
    return decodeText(path.endsWith('.gz') ? gunzipSync(bytes, { maxOutputLength: MAX_BYTES }) : bytes);
  } catch (error) {
    throw new UserError(`cannot read the spec ${shown}: ${causeOf(error)}`);
  }
}

/** Undefined for text that is no manual page. */
function manualForms(text: string, shown: string): SpecForm[] | undefined {
  if (/^\s*\[manpage_begin\s/m.test(text)) return formsOf(readDoctools(text), shown);
  return /^\.TH\s/m.test(text) ? formsOf(readNroff(text.replaceAll('\r\n', '\n')), shown) : undefined;
}

function readFolder(path: string, shown: string): SpecForm[] {
  const forms = readdirSync(path, { recursive: true, encoding: 'utf8' })
    .filter((name) => PAGE_NAME.test(name) && statSync(join(path, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort()
    .flatMap((name) => {
      const page = shown === '' || shown === '.' ? name : `${shown}/${name}`;
      return manualForms(readText(join(path, name), page), page) ?? [];
    });
  if (forms.length === 0)
    throw new UserError(`${shown}: the folder has no doctools or nroff page that describes a command`);
  return forms;
}

/** `shown` is the file's name in messages. */
export async function readSpec(path: string, shown: string): Promise<SpecForm[]> {
  if (statOf(path)?.isDirectory()) return readFolder(path, shown);
  const text = readText(path, shown);
  try {
    if (text.includes('\0')) throw new SpecError('it is not a text file');
    const forms =
      manualForms(text, shown) ??
      (isJson(path, text)
        ? (await import('../../../interp/options/spec-json')).parseJsonSpec(text)
        : parseUsageLines(stripVTControlCharacters(text)));
    if (forms.length === 0) throw new SpecError('it names no command');
    return forms;
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    throw new UserError(`${shown}${error.line === undefined ? '' : `:${error.line}`}: ${error.message}`);
  }
}
