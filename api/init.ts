/** `init`: writes what a run would infer into `tcl-test.json`, and gives a project with no test a first one. */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { quote } from '../interp/syntax/words';
import { ownHarnessAdvice } from '../runner/choose/find-tests';
import { findScope } from '../runner/choose/plan';
import { FLAGS, type FlagKey } from '../runner/config/flags';
import type { Config } from '../runner/config/given';
import { CONFIG_NAME } from '../runner/config/load-settings';
import { writing } from '../runner/files/atomic-write';
import { asConfig } from '../runner/infer/as-config';
import { mainPackage } from '../runner/infer/packages';
import { ProjectTree } from '../runner/infer/project-tree';
import { UserError } from '../runner/model/user-error';
import type { Request } from './options';
import { tell } from './output/audience';

export interface Initialised {
  /** The files that were made, relative to the root. */
  written: string[];
  /** What `tcl-test.json` holds. */
  config: Config;
  /** How many test files a run will find. */
  testFiles: number;
}

const FIRST_TEST = 'tests/first.test';

function firstTest(packageName: string | undefined): string {
  const loading = `
test first-2 {the package loads} -body {
    package require ${quote(packageName ?? '')}
} -match glob -result *
`;
  return `package require tcltest
namespace import ::tcltest::*

# Load the code to test with \`package require\` or \`source\`, and put tests of your own in place of this one.
test first-1 {a test compares the result of its body with -result} -body {
    string toupper hello
} -result HELLO
${packageName === undefined ? '' : loading}
cleanupTests
`;
}

/** Never writes over anything. */
function create(path: string, content: string): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { flag: 'wx' });
  });
}

export async function init({ settings, flags, audience, signal }: Request): Promise<Initialised> {
  const { root, here } = settings;
  const path = join(root, CONFIG_NAME);
  if (lstatSync(path, { throwIfNoEntry: false }))
    throw new UserError(
      `${relative(here, path)} is there already, and is left as it is. Move it away to start afresh.`,
    );

  const written: string[] = [];
  let scope = await findScope(settings, [], signal);
  if (signal?.aborted) throw new UserError('interrupted before anything was written');
  if (scope.suite.length === 0) {
    tell(audience, ...ownHarnessAdvice(root));
    create(join(root, FIRST_TEST), firstTest(mainPackage(new ProjectTree(root))));
    written.push(FIRST_TEST);
    scope = await findScope(settings, [], signal);
  }
  tell(audience, ...scope.notes);

  const typed = Object.entries(flags).map(([key, value]) => [
    key,
    FLAGS[key as FlagKey].type === 'number' ? Number(value) : value,
  ]);
  const { inferred } = scope.settings;
  const config: Config = {
    infer: true,
    ...(inferred && asConfig(root, scope.suite, inferred)),
    ...Object.fromEntries(typed),
  };
  create(path, `${JSON.stringify(config, null, 2)}\n`);
  return { written: [CONFIG_NAME, ...written], config, testFiles: scope.suite.length };
}
