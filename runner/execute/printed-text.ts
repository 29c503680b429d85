/** What a Tcl program has printed, as text. */
import { IS_WINDOWS } from '../files/system-paths';

/**
 * On Windows, Tcl ends lines with CRLF, and writes to a file in the system's code page unless told otherwise.
 * A line that is not UTF-8 is taken to be in the Western one.
 */
export function printedText(bytes: Buffer): string {
  const text = bytes.toString();
  if (!IS_WINDOWS) return text;
  if (!text.includes('\ufffd')) return text.replaceAll('\r\n', '\n');
  const raw = bytes.toString('latin1').split(/\r?\n/);
  return text
    .split(/\r?\n/)
    .map((line, at) => (line.includes('\ufffd') ? raw[at] : line))
    .join('\n');
}
