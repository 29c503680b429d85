/** Paths and globs as the system means them. Only Windows needs any work. */
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const IS_WINDOWS = process.platform === 'win32';

function nameOnDisk(path: string): string {
  const given = basename(path);
  try {
    const names = readdirSync(dirname(path));
    if (names.includes(given)) return given;
    // What is in no listing is a short name, such as PROGRA~1.
    return (
      names.find((name) => name.toLowerCase() === given.toLowerCase()) ?? basename(realpathSync.native(path))
    );
  } catch {
    return given;
  }
}

/** An absolute path with the letter case and the long names that it has on disk, which is how Tcl spells it. */
export function spelledAsOnDisk(path: string): string {
  if (!IS_WINDOWS) return path;
  if (dirname(path) === path) return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
  return join(spelledAsOnDisk(dirname(path)), nameOnDisk(path));
}

/** What Tcl's `file normalize` would give. `realpathSync.native` would also turn a mapped drive into its share. */
export function realPath(path: string): string {
  return spelledAsOnDisk(realpathSync(path));
}

/** On Windows a backslash in a glob separates folders, and escapes nothing. */
export function withSlashes(glob: string): string {
  return IS_WINDOWS ? glob.replaceAll('\\', '/') : glob;
}
