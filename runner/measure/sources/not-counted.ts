/** Source files that could not be measured at all. They have no row, but a gate must not pass without them. */
import { readFileSync } from 'node:fs';
import { projectPath } from '../../files/paths';
import type { Coverage } from '../../model/coverage';
import { sortedRecord } from '../../model/order';

type NotCounted = Pick<Coverage, 'notCounted'>;

/** The lines that may hold code, for a file that need not be valid Tcl: all but blank ones, comments and lone braces. */
export function likelyCodeLines(absolute: string): number[] {
  const [text = ''] = readFileSync(absolute, 'latin1').split('\x1a', 1);
  return text.split('\n').flatMap((line, index) => (/^\s*[^\s#{}]|^\s*[{}].*\w/.test(line) ? index + 1 : []));
}

function sizeOf(absolute: string): number {
  try {
    return likelyCodeLines(absolute).length;
  } catch (error) {
    // What a test wrote, sourced and deleted is no part of the project. What cannot be read is.
    return (error as NodeJS.ErrnoException).code === 'ENOENT' ? 0 : 1;
  }
}

function withoutRows(sizes: [string, number][], hasRow: (path: string) => boolean): NotCounted {
  const left = sizes.filter(([path, lines]) => lines > 0 && !hasRow(path));
  return left.length > 0 ? { notCounted: sortedRecord(left) } : {};
}

/** `wanted` are the files that were to be measured and somewhere were not. Absolute. */
export function notCounted(root: string, wanted: Iterable<string>, { files }: Coverage): NotCounted {
  const sizes = [...wanted].map((absolute): [string, number] => [
    projectPath(root, absolute),
    sizeOf(absolute),
  ]);
  return withoutRows(sizes, (path) => Object.hasOwn(files, path));
}

export function notCountedInEither(a: Coverage, b: Coverage): NotCounted {
  return withoutRows(
    Object.entries({ ...a.notCounted, ...b.notCounted }),
    (path) => Object.hasOwn(a.files, path) || Object.hasOwn(b.files, path),
  );
}
