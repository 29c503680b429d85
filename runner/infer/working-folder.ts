/** Which folder a script expects to be run from, going by the relative paths that it names. */
import { isAbsolute, resolve } from 'node:path';
import { isOutside, projectPath, statOf } from '../files/paths';

const TAKES_PATH =
  /(?:\b(?:source(?:\s+-encoding\s+\S+)?|open|load|cd|file\s+(?:link\s+(?:-\w+\s+)?\S+|copy|normalize)|path\s+add|auto_path(?:\s+0)?|-directory))\s+(?:\[file\s+join\s+(?:\[pwd\]\s+)?([\w.\s/"-]+)\]|["{]?(?:\[pwd\]\/)?([\w.][\w./+-]*)(?=["}\s\];]|$))/gm;

function relativePaths(code: string): string[] {
  const paths = [...code.matchAll(TAKES_PATH)].map(
    ([, joined, plain]) => plain ?? (joined as string).replaceAll('"', '').trim().split(/\s+/).join('/'),
  );
  return [...new Set(paths)].filter((path) => !isAbsolute(path));
}

/** Above 0 if more of the paths are found from `folder` than from the root, and below 0 if fewer are. */
export function leaningTo(folder: string, root: string, code: string): number {
  if (folder === root) return 0;
  const isFound = (base: string, path: string): number => {
    const absolute = resolve(base, path);
    const stats = statOf(absolute);
    // `..` is a folder from anywhere, so it counts only while it stays within the project.
    return Number(stats !== undefined && (stats.isFile() || !isOutside(projectPath(root, absolute))));
  };
  return relativePaths(code).reduce((sum, path) => sum + isFound(folder, path) - isFound(root, path), 0);
}
