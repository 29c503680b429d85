/** Warnings about verdicts that are right by the rules, and may still mislead. */
import { someOf } from '../choose/affected';
import type { FileResult } from '../model/run';

const SHOWN_REMARKS = 8;

/** Each file's own remarks. Past a few, the JSON report has the rest. */
function remarksOf(files: FileResult[]): string[] {
  const all = files.flatMap(({ path, remarks = [] }) => remarks.map((remark) => `${path}: ${remark}.`));
  const more = all.length - SHOWN_REMARKS;
  if (more <= 1) return all;
  return [...all.slice(0, SHOWN_REMARKS), `${more} more such remarks are in \`--reporter json\`.`];
}

/** The warnings that follow from the files' results alone, so that a merge can give them afresh. */
export function doubtsAbout(files: FileResult[]): string[] {
  return [...remarksOf(files), ...repeatedTests(files)];
}

/** An `all.test` that runs its neighbours is found along with them. */
export function repeatedTests(files: FileResult[]): string[] {
  const paths = new Set(files.flatMap(({ path, tests }) => (tests.length > 0 ? path : [])));
  const runners = files.filter(({ tests }) => tests.some(({ file }) => file && paths.has(file)));
  if (runners.length === 0) return [];
  const names = someOf(runners.map(({ path }) => path));
  return [
    `Some tests, and their coverage, are counted twice: ${names} ran test files that also ran by themselves. Leave one or the other out with --ignore.`,
  ];
}

function readsAsFailure(line: string): boolean {
  if (/\b[1-9]\d* (tests? )?fail(ed|ures?)\b(?!\W*\d)|\bfail(ed|ures?)\W+[1-9]\d*\s*($|[,;)])/i.test(line))
    return true;
  return /\bfail(ed|ure)?\b/i.test(line) && !/\b(pass(ed)?|ok|no|0|expected)\b/i.test(line);
}

/** A home-made harness may print its failures and exit with 0. */
export function printedFailures(files: FileResult[]): string[] {
  const found = files
    .filter(({ status, judgedBy }) => status === 'passed' && judgedBy === 'exit-code')
    .flatMap(({ path, output }) => {
      const line = output.split('\n').find((each) => each.length < 500 && readsAsFailure(each));
      return line === undefined ? [] : { path, line };
    });
  if (!found[0]) return [];
  const names = someOf(found.map(({ path }) => path));
  return [
    `${names} passed by exit code alone, but printed: ${found[0].line.trim()}\nIf that is a failure, say how to know one with --fail-on REGEX.`,
  ];
}
