/** Project paths, globs over them, and walks of a folder. */
import * as fs from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { compareText } from '../model/order';
import { causeOf, UserError } from '../model/user-error';

/** Relative to the root, with `/`. */
export function projectPath(root: string, absolute: string): string {
  return relative(root, absolute).replaceAll(sep, '/');
}

export function isOutside(path: string): boolean {
  return path === '..' || path.startsWith('../') || isAbsolute(path);
}

/** Undefined when there is nothing there, or it cannot be reached. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export interface Globs {
  /** Takes a project path. */
  matches(path: string): boolean;
  /** The folders, or files, that any match must be in. Absolute. */
  bases: string[];
}

/** A glob that names a folder matches all within it. One without a `/` matches a name at any depth. */
export async function compileGlobs(root: string, globs: string[]): Promise<Globs> {
  if (globs.length === 0) return { matches: () => false, bases: [] };
  const { default: micromatch } = await import('micromatch');
  const parts = globs.map((glob) => {
    const isPath = statOf(resolve(root, glob)) !== undefined;
    const scanned = isPath ? { base: glob, glob: '' } : micromatch.scan(glob, { unescape: true });
    const given = resolve(root, scanned.base);
    // Sources are known by their real paths.
    const base = statOf(given) ? fs.realpathSync(given) : given;
    const anywhere = !isPath && !glob.includes('/');
    const pattern = anywhere ? `**/${glob}` : scanned.glob.replace(/\/$/, '') || '**';
    const isMatch = micromatch.matcher(pattern, { dot: true });
    const isWithin = micromatch.matcher(`${pattern}/**`, { dot: true });
    const matchesFrom = (folder: string, path: string): boolean => {
      const rest = projectPath(folder, resolve(root, path));
      return (
        rest === '' || (!isOutside(rest) && (isMatch(rest) || (!pattern.endsWith('*') && isWithin(rest))))
      );
    };
    const folders = anywhere ? [root] : [...new Set([base, given])];
    return {
      base: folders[0] as string,
      matches: (path: string) => folders.some((folder) => matchesFrom(folder, path)),
    };
  });
  return {
    matches: (path) => parts.some(({ matches }) => matches(path)),
    bases: parts.map(({ base }) => base),
  };
}

/** The files under a folder, outside hidden folders and `node_modules`. Links are followed, each folder once. */
export function* walk(folder: string): Iterable<string> {
  const seen = new Set<string>();
  // Linked folders wait their turn, so that a file is found by its own path if it has one.
  const linked = [folder];
  function* visit(current: string): Iterable<string> {
    let entries: fs.Dirent[];
    try {
      const real = fs.realpathSync.native(current);
      if (seen.has(real)) return;
      seen.add(real);
      entries = fs.readdirSync(current, { withFileTypes: true });
    } catch (error) {
      throw new UserError(`cannot read the folder ${current}: ${causeOf(error)}`);
    }
    for (const entry of entries.sort((a, b) => compareText(a.name, b.name))) {
      const path = join(current, entry.name);
      const isLink = entry.isSymbolicLink();
      if (!(isLink ? statOf(path) : entry)?.isDirectory()) yield path;
      else if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      else if (isLink) linked.push(path);
      else yield* visit(path);
    }
  }
  for (const next of linked) yield* visit(next);
}
