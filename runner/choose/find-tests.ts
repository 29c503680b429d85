/** Turns the paths on the command line into test files. */
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { compareText } from '../model/order';
import { UserError } from '../model/user-error';
import { compileGlobs, isOutside, projectPath, statOf, walk } from '../files/paths';
import type { Settings } from '../config/settings';

export function hasTestName(path: string): boolean {
  return /\.test$|[._-]test\.tcl$|^test_.*\.tcl$/s.test(basename(path));
}

/** For a project in which no test file was found: the script that it likely runs its tests with. */
export function ownHarnessAdvice(root: string): string[] {
  const names = ['tests', 'test', 'all', 'runtests', 'run_tests', 'run-tests', 'run_all', 'run_all_tests'];
  const script = ['', 'tests/', 'test/']
    .flatMap((folder) => names.map((name) => `${folder}${name}.tcl`))
    .map((path) => join(root, path))
    .find((path) => statOf(path)?.isFile());
  return script ? [`A file of any name runs if you name it. Try: tcl-test ${relative('.', script)}`] : [];
}

/** An editor's lock file, such as `.#a.test`, is hidden. */
function testsUnder(folder: string): string[] {
  return [...walk(folder)].filter((path) => hasTestName(path) && !basename(path).startsWith('.'));
}

async function expandGlob(glob: string, cwd: string): Promise<string[]> {
  const { matches, bases } = await compileGlobs(cwd, [glob.includes('/') ? glob : `./${glob}`]);
  const files = bases.filter((base) => statOf(base)?.isDirectory()).flatMap((base) => [...walk(base)]);
  // A glob that ends in a wildcard, or names folders, says where to look and not what a test file is called.
  const namesFiles = /\.[^/*]+$/.test(glob);
  const found = files.filter((path) => matches(projectPath(cwd, path)) && (namesFiles || hasTestName(path)));
  if (found.length > 0) return found;
  throw new UserError(
    /[*?[{]/.test(glob) ? `no test file matches ${glob}` : `${glob}: no such file or folder`,
  );
}

/** The project paths of the test files, sorted. `paths` are relative to `here`. */
export async function findTests(
  { root, here, ignore }: Pick<Settings, 'root' | 'here' | 'ignore'>,
  paths: string[],
): Promise<string[]> {
  const fallback = ['tests', 'test']
    .map((name) => join(root, name))
    .find((path) => statOf(path)?.isDirectory());
  const ignored = await compileGlobs(root, ignore);
  const found = new Set<string>();
  const pathOf = (absolute: string): string => {
    const path = projectPath(root, absolute);
    // The root is a real path, and this one may have come through a link to it.
    return isOutside(path)
      ? projectPath(root, join(realpathSync(dirname(absolute)), basename(absolute)))
      : path;
  };
  for (const given of paths.length > 0 ? paths : [fallback ?? '.']) {
    const absolute = resolve(here, given);
    const stats = statOf(absolute);
    if (stats && !stats.isDirectory()) found.add(pathOf(absolute));
    else
      for (const path of (stats ? testsUnder(absolute) : await expandGlob(given, here)).map(pathOf))
        if (!ignored.matches(path)) found.add(path);
  }
  return [...found].sort(compareText);
}
