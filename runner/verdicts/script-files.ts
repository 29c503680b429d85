/** The text of test files and their helpers, read only when a verdict depends on it. */
import { readFileSync } from 'node:fs';
import { Script } from '../../interp/scripts/steps';
import { decodeSource, MAX_SOURCE_BYTES } from '../../interp/syntax/source-text';
import { statOf } from '../files/paths';

/** Undefined for a file that is gone, too large or unreadable. */
export function readText(absolute: string): string | undefined {
  const stats = statOf(absolute);
  if (!stats?.isFile() || stats.size > MAX_SOURCE_BYTES) return undefined;
  try {
    return decodeSource(readFileSync(absolute), 'utf-8')?.text;
  } catch {
    return undefined;
  }
}

export function readScript(absolute: string): Script | undefined {
  const text = readText(absolute);
  return text === undefined ? undefined : new Script(text);
}
