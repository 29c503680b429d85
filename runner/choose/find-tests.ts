/** Turns the paths on the command line into test files. */
import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { CONFIG_NAME } from '../config/load-settings';
import { UserError } from '../model/user-error';
import { compileGlobs, isNegated, isOutside, projectPath, statOf, walk } from '../files/paths';
import { spelledAsOnDisk, withSlashes } from '../files/system-paths';
import { hasGoldenFile } from '../verdicts/harnesses/golden';
import { ignoring, type IsIgnored } from './ignoring';
import type { Settings } from '../config/settings';

type UsedSettings = Pick<Settings, 'args' | 'golden' | 'here' | 'ignore' | 'root'>;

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

/** What to try when no test file was found. `init` refuses a project that has a config. */
export function noTestFileAdvice(root: string): string[] {
  const own = ownHarnessAdvice(root);
  if (own.length > 0 || statOf(join(root, CONFIG_NAME))) return own;
  return ['A file of any name runs if you name it. If there is no test yet, `tcl-test init` writes one.'];
}

type IsTest = (absolute: string) => boolean;

/** An editor's lock file, such as `.#a.test`, is hidden. */
function testsUnder(folder: string, isTest: IsTest): string[] {
  return [...walk(folder)].filter((path) => isTest(path) && !basename(path).startsWith('.'));
}

async function expandGlob(glob: string, cwd: string, isTest: IsTest): Promise<string[]> {
  const { matches, bases } = await compileGlobs(cwd, [glob.includes('/') ? glob : `./${glob}`]);
  const files = bases.filter((base) => statOf(base)?.isDirectory()).flatMap((base) => [...walk(base)]);
  // A glob that ends in a wildcard, or names folders, says where to look and not what a test file is called.
  const namesFiles = /\.[^/*]+$/.test(glob);
  const found = files.filter((path) => matches(projectPath(cwd, path)) && (namesFiles || isTest(path)));
  if (found.length > 0) return found;
  throw new UserError(
    /[*?[{]/.test(glob) ? `no test file matches ${glob}` : `${glob}: no such file or folder`,
  );
}

export interface Found {
  /** The test files that were named outright. These and all others are project paths. */
  named: Set<string>;
  /** The others, each with the folder that it was found under, or with nothing if a glob matched it. */
  searched: Map<string, string | undefined>;
  /** The folders that were searched. */
  folders: string[];
  /** No path was given, or only paths to leave out. */
  isDefault: boolean;
  isIgnored: IsIgnored;
  /** Some file was found and then ignored. */
  hasIgnored: boolean;
}

/** `tests/`, else `test/`, else the current folder. With `looksFurther`, a folder that holds no test gives way to the next. */
function defaultFolders(
  { root, here }: UsedSettings,
  looksFurther: boolean,
  holdsTests: (folder: string) => boolean,
): string[] {
  const present = ['tests', 'test']
    .map((name) => join(root, name))
    .filter((path) => statOf(path)?.isDirectory());
  const folders = [...present, here];
  const last = looksFurther ? folders.findIndex(holdsTests) : 0;
  return last < 0 ? folders : folders.slice(0, last + 1);
}

/** `paths` are relative to `here`. */
export async function findTests(
  settings: UsedSettings,
  typed: string[],
  looksFurther: boolean,
): Promise<Found> {
  const { root, here, golden } = settings;
  const negated = typed.filter((path) => isNegated(path) && !statOf(resolve(here, path)));
  const paths = typed.filter((path) => !negated.includes(path));
  const unwanted = await compileGlobs(
    here,
    negated.map((glob) => withSlashes(glob.slice(1))),
  );
  const ignored = await ignoring(settings);
  const isIgnored: IsIgnored = (path) =>
    Boolean(ignored?.(path)) || unwanted.matches(projectPath(here, resolve(root, path)));
  const isTest: IsTest = (path) => hasTestName(path) || hasGoldenFile(path, golden);
  const walked = new Map<string, string[]>();
  const under = (folder: string): string[] =>
    walked.get(folder) ?? (walked.set(folder, testsUnder(folder, isTest)).get(folder) as string[]);
  const pathOf = (absolute: string): string => {
    const path = projectPath(root, absolute);
    // The root is a real path, and this one may have come through a link to it.
    return isOutside(path)
      ? projectPath(root, join(realpathSync(dirname(absolute)), basename(absolute)))
      : path;
  };
  const found: Found = {
    named: new Set(),
    searched: new Map(),
    folders: [],
    isDefault: paths.length === 0,
    isIgnored,
    hasIgnored: false,
  };
  const holdsTests = (folder: string): boolean => under(folder).length > 0;
  for (const given of paths.length > 0 ? paths : defaultFolders(settings, looksFurther, holdsTests)) {
    const absolute = spelledAsOnDisk(resolve(here, given));
    const stats = statOf(absolute);
    if (!stats) {
      for (const path of await expandGlob(withSlashes(given), here, isTest))
        found.searched.set(pathOf(path), undefined);
    } else if (stats.isDirectory()) {
      const folder = pathOf(absolute) || '.';
      found.folders.push(folder);
      for (const path of under(absolute)) found.searched.set(pathOf(path), folder);
    } else found.named.add(pathOf(absolute));
  }
  for (const folder of paths.length === 0 && found.searched.size > 0 ? [] : found.folders) {
    const absolute = resolve(root, folder);
    if (holdsTests(absolute)) continue;
    const { dejaGnuFilesUnder } = await import('./dejagnu-suite');
    for (const path of dejaGnuFilesUnder(root, absolute)) found.searched.set(pathOf(path), folder);
  }
  found.hasIgnored = [...found.searched.keys()].some(isIgnored);
  for (const path of found.searched.keys())
    if (found.named.has(path) || isIgnored(path)) found.searched.delete(path);
  return found;
}
