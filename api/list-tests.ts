/** `--list-tests`: loads each test file and runs no test in it. */
import { resolve } from 'node:path';
import { History } from '../runner/choose/history';
import { findScope, makePlan } from '../runner/choose/plan';
import { noTestProblem, runTests } from '../runner/execute/run-tests';
import { compareText } from '../runner/model/order';
import { readScript } from '../runner/verdicts/script-files';
import type { Request } from './options';
import { tell } from './output/audience';

export interface ListedTest {
  /** The test file, relative to the root. */
  path: string;
  /** The same as `path` for a script that is one test, or whose tests are known only once it has run. */
  name: string;
  description: string;
  /** The file that `line` is in, when that is not the test file. */
  file?: string;
  line?: number;
}

export interface TestListing {
  /** False when there is no test file, or one could not be loaded. */
  ok: boolean;
  tests: ListedTest[];
}

/** Any other script checks as it loads, so loading it would be running it. */
function mayUseTcltest(absolute: string): boolean {
  return /tcltest|^\s*test\s+\S+\s[^]*?(-body|-result|\{)/m.test(readScript(absolute)?.text ?? '');
}

export async function listTests({ settings: asked, paths, audience, signal }: Request): Promise<TestListing> {
  const plan = await makePlan(await findScope(asked, paths), new History(asked));
  const quiet = { coverage: false, record: [], verbose: false, retries: 0, bail: false, golden: undefined };
  const settings = { ...plan.settings, ...quiet, listTests: true };
  const loadable = new Set(plan.paths.filter((path) => mayUseTcltest(resolve(settings.root, path))));
  const { files, interrupted } = await runTests(settings, [...loadable], { signal, suite: plan.suite });
  const listed = files.flatMap(({ path, tests, judgedBy }) =>
    tests
      .filter(({ status }) => (judgedBy === 'tcltest' ? status === 'passed' : status !== 'skipped'))
      .map(({ name, description, file, line }) => ({ path, name, description, file, line })),
  );
  const scripts = plan.paths.flatMap((path) =>
    loadable.has(path) ? [] : { path, name: path, description: '' },
  );
  const errors = files.flatMap(({ path, error }) =>
    error ? `${path} could not be loaded to its end: ${error.message}` : [],
  );
  if (plan.suite.length === 0) errors.push(noTestProblem([], plan) as string);
  tell(audience, ...plan.notes, ...plan.reasons, ...errors);
  return {
    ok: errors.length === 0 && !interrupted,
    tests: [...listed, ...scripts].sort((a, b) => compareText(a.path, b.path)),
  };
}
