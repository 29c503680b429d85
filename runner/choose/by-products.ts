/** Tells the files that a run or an editor leaves behind from those that a test may read. */
import { basename, resolve } from 'node:path';
import { isOutside, projectPath } from '../files/paths';
import type { Settings } from '../config/settings';
import { ownerOf } from '../files/own-files';

/** Our own hidden files, and the backup, swap and lock files of vim, Emacs, sed, gedit, Kate, JetBrains and the Finder. */
const LEFT_BEHIND =
  /^\.tcl-test-|~$|^\..*\.sw[a-px]$|^4913$|^\.#|^#.*#$|^sed\w{6}$|^\.goutputstream-|\.kate-swp$|___jb_\w+___$|^\.DS_Store$/s;

function isWithin(folder: string, path: string): boolean {
  return !isOutside(projectPath(folder, path));
}

/** Takes a project path. */
export function isByProduct(
  { root, out, reporter }: Pick<Settings, 'out' | 'reporter' | 'root'>,
  path: string,
): boolean {
  const absolute = resolve(root, path);
  // A folder for reports is ours alone, unless the project is in it.
  const places = [out, ...reporter.flatMap((given) => given.path ?? [])];
  return (
    places.some((place) => isWithin(place, absolute) && !isWithin(place, root)) ||
    LEFT_BEHIND.test(basename(path)) ||
    ownerOf(absolute) === 'us'
  );
}
