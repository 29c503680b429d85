/** Reads a Tcl file as `source` would, in a way that can be written back without changing what Tcl reads. */
import { isAscii, isUtf8 } from 'node:buffer';

/** Larger files run as they are, unmeasured. */
export const MAX_SOURCE_BYTES = 32 * 1024 * 1024;

export interface SourceText {
  /** Up to a `^Z`, with `\n` line ends, and without a byte-order mark that Tcl would skip. */
  text: string;
  /** The bytes of a changed text, for Tcl to read with the encoding that it would have used for the original. */
  encode(text: string): Buffer;
  /** A part of the text as Tcl sees it, which differs when Tcl reads UTF-8 as some other encoding. */
  asRead(text: string): string;
}

/** Encodings in which a byte below 128 is not always its ASCII character. */
const NOT_ASCII =
  /^(shiftjis|big5|cp9(32|36|49|50)|gb|jis0|ksc|macJapan|iso2022|ebcdic|utf-32|symbol|dingbats)/;
const ALWAYS_NOT_ASCII = /^(gb12345|gb2312-raw|jis02|ksc|ebcdic|utf-32|symbol|dingbats)/;

function decode(bytes: Buffer, encoding: string): SourceText | undefined {
  const same = (text: string): string => text;
  if (/^(unicode|utf-16|ucs-2)/.test(encoding)) {
    if (bytes.length % 2 !== 0) return undefined;
    const order = (buffer: Buffer): Buffer =>
      encoding.endsWith('be') ? Buffer.from(buffer).swap16() : buffer;
    const text = order(bytes)
      .toString('utf16le')
      .replace(/^\ufeff/, '');
    return { text, encode: (changed) => order(Buffer.from(changed, 'utf16le')), asRead: same };
  }
  const isPlain = isAscii(bytes) && !bytes.includes(0x1b) && !ALWAYS_NOT_ASCII.test(encoding);
  if (NOT_ASCII.test(encoding) && !isPlain) return undefined;
  // Latin-1 stands for any other encoding: it keeps every byte, and the syntax of Tcl is all ASCII.
  const codec = isUtf8(bytes) ? 'utf8' : 'latin1';
  const encode = (changed: string): Buffer => Buffer.from(changed, codec);
  const text = bytes.toString(codec);
  if (encoding === 'utf-8') return { text: text.replace(/^\ufeff/, ''), encode, asRead: same };
  return { text, encode, asRead: (part) => encode(part).toString('latin1') };
}

/** `encoding` is Tcl's name for it. Undefined when the bytes cannot be read faithfully here. */
export function decodeSource(bytes: Buffer, encoding: string): SourceText | undefined {
  const decoded = decode(bytes, encoding);
  if (!decoded) return undefined;
  const end = decoded.text.indexOf('\x1a');
  return { ...decoded, text: (end < 0 ? decoded.text : decoded.text.slice(0, end)).replace(/\r\n?/g, '\n') };
}
