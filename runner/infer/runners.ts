/** Finds a project's runners, and the way in which each expects to be started. */
import { dirname, posix, resolve } from 'node:path';
import type { Launch } from '../config/inferred';
import { didYouMean } from '../model/nearest';
import type { TestCommand } from './build-files';
import type { ProjectTree } from './project-tree';
import type { Survey, Surveyor } from './survey';
import { definesTests } from './test-text';
import { leaningTo } from './working-folder';

const NAMES =
  /^(?:all|all[-_]?tests?|tests?[-_]?all|run|run[-_]?(?:all|(?:all[-_]?)?(?:unit[-_]?)?tests?)|tests?|test[-_]?(?:runner|suite)|runner|suite|do[-_]?tests?)\.tcl$|^(?:all|run[-_]?(?:all|tests?)|all[-_]?tests)$/i;
/** A runner by one of these names is the project's word on its tests, even when it fails. */
export const SURELY_A_RUNNER = /^(?:all|run[-_]?(?:all[-_]?)?tests?)\.tcl$/i;
const BUILDS = /build|make|install|setup|configure|sak\.tcl/i;
const RUNS_FILES = /runAllTests|[gG]etMatchingFiles|\.test\b|\bglob\s|\bsource\s/;

const RUNS_ALL = /^[^#\n]*\brunAllTests\b/m;

function depthOf(path: string): number {
  return path.split('/').length;
}

/** `hasTcltest`: the test files use tcltest, as a runner's own text need not show. */
export function looksLikeRunner(tree: ProjectTree, path: string, hasTcltest: boolean): boolean {
  const code = tree.code(path);
  if (
    BUILDS.test(posix.basename(path)) ||
    (!/\.(?:tcl|test)$/.test(path) && !/^#!.*(?:tclsh|wish)|exec\s+\S*tclsh/.test(tree.text(path)))
  )
    return false;
  if (code.includes('tcltest')) return RUNS_FILES.test(code) || definesTests(code);
  return hasTcltest && /\.test\b|test[^\s/]*\.tcl/.test(code) && /\b(?:source|exec|open)\s/.test(code);
}

/**
 * The likeliest first: what the build file starts, then by name those in and above the folders of the test files, and
 * last one that is tucked away elsewhere.
 */
export function runnerCandidates(
  tree: ProjectTree,
  tests: string[],
  commands: TestCommand[],
  hasTcltest: boolean,
): string[] {
  const folders = new Set(['.', 'tests', 'test']);
  for (const test of tests) {
    for (
      let folder = posix.dirname(test);
      !folders.has(folder) && !folder.endsWith('..');
      folder = posix.dirname(folder)
    )
      folders.add(folder);
  }
  const rank = (path: string): number => depthOf(path) * 2 + Number(posix.basename(path) !== 'all.tcl');
  const named = tree.files
    .filter((path) => NAMES.test(posix.basename(path)))
    .sort((a, b) => rank(a) - rank(b));
  const isInTestFolder = (path: string): boolean => /^tests?\/[^/]+$/.test(path);
  const near = named.filter((path) => folders.has(posix.dirname(path)));
  const others =
    tests.length === 0
      ? []
      : tree.files.filter(
          (path) =>
            path.endsWith('.tcl') &&
            path.includes('/') &&
            folders.has(posix.dirname(path)) &&
            /test/i.test(path) &&
            !tests.includes(path) &&
            RUNS_ALL.test(tree.text(path)),
        );
  // `all.test` and its like, which run their neighbours.
  const namedAsTests = tests.filter(
    (path) =>
      /all|run|suite/i.test(posix.basename(path)) &&
      RUNS_ALL.test(tree.text(path)) &&
      !definesTests(tree.text(path)),
  );
  const far = named.filter((path) => /^(?:support|tools?|scripts?|utils?|bin|devel|ci)\//.test(path));
  const started = commands.flatMap(({ script }) =>
    script && !script.endsWith('.test') && !tests.includes(script) ? script : [],
  );
  return [
    ...new Set([...started, ...near.filter(isInTestFolder), ...near, ...namedAsTests, ...others, ...far]),
  ].filter((path) => looksLikeRunner(tree, path, hasTcltest));
}

/**
 * The script that runs test files which show no sign of tcltest. Elsewhere than in a folder of tests, `all.tcl` may as
 * well be a synthesis flow, so there it takes the build file's word.
 */
export function harnessCandidate(
  tree: ProjectTree,
  tests: string[],
  commands: TestCommand[],
): string | undefined {
  const started = commands.flatMap(({ script }) => script ?? []);
  const named = tree.files.filter(
    (path) => /^tests?\/[^/]+$/.test(path) && SURELY_A_RUNNER.test(posix.basename(path)),
  );
  return [...started, ...named].find(
    (path) => path.endsWith('.tcl') && !tests.includes(path) && !BUILDS.test(posix.basename(path)),
  );
}

/** An option of some other tcltest. One that is nearly a known option is a slip, and has to show. */
function foreignOption(message: string | undefined): string | undefined {
  const [, option, known] =
    /^unknown option (-[\w-]+): should be one of (-asidefromdir.*)/.exec(message ?? '') ?? [];
  if (!option || !known) return undefined;
  return didYouMean(option, known.match(/-\w+/g) ?? []).startsWith('Did you mean') ? undefined : option;
}

async function surveyMended(surveyor: Surveyor, path: string, launch: Launch): Promise<Survey> {
  const { survey } = await import('./survey');
  let found = await survey(surveyor, path, launch);
  while (found.result.error && surveyor.settings.infer && !surveyor.signal?.aborted) {
    const { unknownOptions, launch: used } = found.runner;
    const option = foreignOption(found.result.error.message);
    const { remedyFor } = await import('./remedies');
    const remedy = remedyFor(found.result, '', { ...used, isCwdStated: true }, surveyor.settings);
    if (option && ![...unknownOptions, ...surveyor.settings.args].includes(option))
      found = await survey(surveyor, path, used, [...unknownOptions, option]);
    else if (remedy)
      found = await survey(surveyor, path, { ...used, tclsh: remedy.launch.tclsh }, unknownOptions);
    else break;
  }
  return found;
}

/** Tries the root and the runner's own folder, the likelier first, unless the folder has been stated. */
export async function surveyRunner(
  surveyor: Surveyor,
  path: string,
  launch: Launch,
  tests: string[],
): Promise<Survey> {
  const { tree, settings } = surveyor;
  const own = dirname(resolve(tree.root, path));
  if (settings.given.includes('cwd'))
    return surveyMended(surveyor, path, {
      ...launch,
      cwd: settings.cwd === 'file' ? own : tree.root,
      isCwdStated: true,
    });
  if (launch.cwd) return surveyMended(surveyor, path, launch);

  const code = [path, ...tests.slice(0, 50)].map((each) => tree.code(each)).join('\n');
  const looksWhereItIs =
    /runAllTests/.test(tree.code(path)) &&
    !/-testdir|testsDirectory|workingDirectory|\bcd\s/.test(tree.code(path));
  const folders = looksWhereItIs || leaningTo(own, tree.root, code) > 0 ? [own, tree.root] : [tree.root, own];
  const tried: Survey[] = [];
  for (const cwd of new Set(folders)) {
    const found = await surveyMended(surveyor, path, { ...launch, cwd });
    if (!found.hasRecursed && (found.runner.files.length > 0 || found.runner.hasOwnTests)) return found;
    tried.push(found);
    if (found.result.error?.kind === 'timeout' || surveyor.signal?.aborted) break;
  }
  // From the wrong folder a runner misses its files. A failure of another kind is the one to show.
  const fair = tried.filter(({ hasRecursed }) => !hasRecursed);
  return (fair.find(
    ({ result }) => result.error && !/no such file|no files matched/.test(result.error.message),
  ) ??
    fair[0] ??
    tried[0]) as Survey;
}
