/** Decodes a file that a person saved, such as a config or a spec. */
import { isUtf8 } from 'node:buffer';

/** Reads UTF-8 and UTF-16, with a byte-order mark or without. Anything else would be a guess, so it throws. */
export function decodeText(bytes: Buffer): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || first === 0;
  if (!isLittle && !isBig && !isUtf8(bytes)) {
    const line = bytes.toString().split('\ufffd', 1).join('').split('\n').length;
    throw new Error(`line ${line} is not UTF-8. Save the file as UTF-8`);
  }
  const text = new TextDecoder(isLittle ? 'utf-16le' : isBig ? 'utf-16be' : 'utf-8').decode(bytes);
  // DOS editors end a file with ^Z.
  return (text.split('\x1a', 1)[0] as string).replace(/\r\n?/g, '\n');
}
