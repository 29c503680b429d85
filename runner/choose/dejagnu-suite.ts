/** Recognises a DejaGnu suite by its layout: `.exp` files in folders named `TOOL.something`, or under `testsuite`. */
import { basename, dirname, join, relative, sep } from 'node:path';
import { statOf, walk } from '../files/paths';
import { readText } from '../verdicts/script-files';

export interface DejaGnuFile {
  /** The folder that `runtest` takes as `--srcdir`. Absolute. */
  suite: string;
  tool?: string;
}

/** Folders that `runtest` loads from, and never runs. */
const SUPPORT = new Set(['lib', 'config', 'boards', 'baseboards']);
const GIVES_RESULTS = /(^|[{;])\s*(pass|fail|unresolved|untested|unsupported|load_lib)\s/m;

const knownSuites = new Map<string, boolean>();

/** An Expect script may be called `.exp` too. Somewhere, a suite calls DejaGnu's procs. */
function isSuite(folder: string): boolean {
  if (knownSuites.get(folder)) return true;
  let found = false;
  for (const path of walk(folder))
    if ((found = path.endsWith('.exp') && GIVES_RESULTS.test(readText(path) ?? ''))) break;
  knownSuites.set(folder, found);
  return found;
}

/** Undefined for any other file. Only folders within the root are looked at. */
export function asDejaGnuFile(root: string, absolute: string): DejaGnuFile | undefined {
  if (!absolute.endsWith('.exp') || basename(absolute) === 'site.exp') return undefined;
  const folders = [basename(root), ...relative(root, dirname(absolute)).split(sep).filter(Boolean)];
  const toolOf = (name = ''): string | undefined => /^(\w[\w+-]*)\.\w/.exec(name)?.[1];
  let at = folders.lastIndexOf('testsuite');
  if (at < 0) at = folders.findIndex((name, index) => index > 0 && toolOf(name)) - 1;
  if (at < 0 || folders.slice(at + 1).some((name) => SUPPORT.has(name))) return undefined;
  const suite = join(root, ...folders.slice(1, at + 1));
  return statOf(suite) && isSuite(suite) ? { suite, tool: toolOf(folders[at + 1]) } : undefined;
}

/** The DejaGnu test files in a folder. Absolute. */
export function dejaGnuFilesUnder(root: string, folder: string): string[] {
  const found = [...walk(folder)].flatMap((path) => {
    const file = asDejaGnuFile(root, path);
    return file ? { path, ...file } : [];
  });
  // With `--tool`, runtest looks only in that tool's folders.
  const withTools = new Set(found.flatMap(({ suite, tool }) => (tool ? suite : [])));
  return found.flatMap(({ path, suite, tool }) => (tool || !withTools.has(suite) ? path : []));
}
