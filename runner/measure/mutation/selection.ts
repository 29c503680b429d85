/** Chooses the tests of one file that a mutant is run against, by what leaving the others out would save. */
import { OUTSIDE } from './reach';
import type { TestFile } from './test-file';

/** Leaving tests out has to save this share of a file's time, since it then takes a second run to trust a failure. */
const WORTHWHILE = 0.3;

/** The share of a run's time that may go to tests that do not reach the mutant. */
const COMPANY = 0.25;

/** How many tests after an affected one are run too, to meet what it may have left behind. */
const FOLLOWERS = 2;

/** Undefined for the whole file. */
export function selectTests(file: TestFile, affected: ReadonlySet<string>): Set<string> | undefined {
  const { tests } = file;
  const first = tests.findIndex(({ name }) => affected.has(name));
  const known = new Set(tests.map(({ name }) => name));
  if (!file.isDivisible || affected.has(OUTSIDE) || [...affected].some((name) => !known.has(name)))
    return undefined;
  const names = new Set(affected);
  let spare = COMPANY * file.cost(affected);
  const addIfCheap = (some: TestFile['tests']): void => {
    const more = some.filter(({ name }) => !names.has(name));
    const cost = more.reduce((sum, { ms }) => sum + ms, 0);
    if (cost > spare) return;
    spare -= cost;
    for (const { name } of more) names.add(name);
  };
  addIfCheap(tests.slice(0, first));
  for (let distance = 1; distance <= FOLLOWERS; distance++)
    tests.forEach(
      ({ name }, at) => affected.has(name) && addIfCheap(tests.slice(at + distance, at + distance + 1)),
    );
  return file.cost(names) < (1 - WORTHWHILE) * file.cost() ? names : undefined;
}

/** Those of these tests, or of all, that have run by the time that one fails. For OUTSIDE, that may be any of them. */
export function testsUpTo(
  file: TestFile,
  names: ReadonlySet<string> | undefined,
  last: string,
): { ran: Set<string>; hasGaps: boolean } {
  const end = file.tests.findLastIndex(({ name }) => name === last) + 1;
  const before = (end > 0 ? file.tests.slice(0, end) : file.tests).map(({ name }) => name);
  const ran = new Set(before.filter((name) => names?.has(name) !== false));
  return { ran, hasGaps: before.some((name) => !ran.has(name)) };
}
