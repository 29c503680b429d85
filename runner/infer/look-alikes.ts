/** Tells tests from the demos, benchmarks and helpers that are only named like them, and finds tests named otherwise. */
import { posix } from 'node:path';
import type { ProjectTree } from './project-tree';
import { definesTests, mentions, mentionsTests } from './test-text';

const SHOWCASE = /(?:^|\/)(?:examples?|demos?|samples?|bench|benchmarks?|docs?)\//i;
const OTHERS_CODE = /(?:^|\/)(?:vendor|third[-_]?party)\//i;
const SHOWCASE_NAME = /(?:^|[._-])(?:demo|bench|benchmarks?)[._-]/i;

function isTcltest(code: string): boolean {
  return code.includes('tcltest') || mentionsTests(code);
}

/**
 * A file is left out only beside real tcltest files, since a script without tcltest is a test like any other.
 * `within` is the folder that was searched: its own name is no evidence.
 */
export function lookAlikes(tree: ProjectTree, paths: string[], within: (path: string) => string): string[] {
  const isSuspect = (path: string): boolean =>
    !path.endsWith('.test') ||
    SHOWCASE_NAME.test(posix.basename(path)) ||
    [SHOWCASE, OTHERS_CODE].some((folders) => folders.test(within(path)));
  const suspects = paths.filter(isSuspect);
  if (suspects.length === 0) return [];
  const own = paths.filter((path) => !OTHERS_CODE.test(within(path)));
  if (!own.some((path) => isTcltest(tree.code(path)))) return [];

  const isSourced = (path: string): boolean =>
    paths.some(
      (other) =>
        other !== path &&
        tree.text(other).includes(posix.basename(path)) &&
        (tree.code(other).match(/\bsource\s.*/g) ?? []).some((line) => mentions(line, posix.basename(path))),
    );
  return suspects.filter((path) => {
    if (OTHERS_CODE.test(within(path))) return true;
    const code = tree.code(path);
    if (SHOWCASE.test(within(path)) || SHOWCASE_NAME.test(posix.basename(path))) {
      if (!isTcltest(code)) return true;
    }
    return !definesTests(code) && isSourced(path);
  });
}

/** For a project with no file that is named like a test: the scripts that run tcltest's `test`. */
export function testsByContent(tree: ProjectTree): string[] {
  return tree.files.filter((path) => {
    if (!path.endsWith('.tcl') || !/test|(?:^|\/)(?:t|specs?)\//i.test(path)) return false;
    if (SHOWCASE.test(path) || OTHERS_CODE.test(path)) return false;
    const code = tree.code(path);
    return definesTests(code) && (code.includes('tcltest') || /\s-body\s/.test(code));
  });
}
