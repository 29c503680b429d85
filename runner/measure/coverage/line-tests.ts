/** Works out which tests ran each line. Lines that the same tests ran share one set, so a hit costs one look-up. */
import type { LineTests } from '../../model/coverage';
import { testsByLine } from '../../model/coverage';
import { compareText } from '../../model/order';
import type { TestRef, TestRefs } from '../../model/run';
import { joinTests, noTests, withTest } from '../../model/test-refs';

/** `tests` never changes. `next` is the set that the latest test made of this one. */
interface TestSet {
  tests: TestRefs;
  last?: TestRef;
  next?: TestSet;
}

/** Joins sets of tests, and gives the same object whenever it is given the same two. */
function sharingJoin(): (a: TestRefs | undefined, b: TestRefs) => TestRefs {
  const joined = new Map<TestRefs, Map<TestRefs, TestRefs>>();
  return (a, b) => {
    if (!a) return b;
    const withA = joined.get(a) ?? new Map<TestRefs, TestRefs>();
    const both = withA.get(b) ?? joinTests(a, b);
    joined.set(a, withA.set(b, both));
    return both;
  };
}

/** The tests that have reached one place so far. */
export interface Visited {
  set: TestSet;
}

/** The tests that reached each of some places, in one attempt at a test file. */
export class Visits<Place> {
  private readonly none: TestSet = { tests: noTests() };
  private readonly places = new Map<Place, Visited>();

  /** The caller may keep it, to spare the look-up. */
  of(place: Place): Visited {
    const visited = this.places.get(place) ?? { set: this.none };
    this.places.set(place, visited);
    return visited;
  }

  add(visited: Visited, test: TestRef): void {
    const { set } = visited;
    if (set.last === test) return;
    if (set.next?.last !== test) {
      const tests = withTest(set.tests, test);
      // A set that is still in use would otherwise hold on to every set that came of it.
      if (set.next) set.next.next = undefined;
      set.next = { tests, last: test };
    }
    visited.set = set.next;
  }

  addTo(total: Map<Place, TestRefs>): void {
    const join = sharingJoin();
    for (const [place, { set }] of this.places)
      if (set !== this.none) total.set(place, join(total.get(place), set.tests));
  }
}

/** The form that a run keeps. It depends only on which tests ran which line. */
export function packLineTests(byLine: ReadonlyMap<number, TestRefs>): LineTests | undefined {
  if (byLine.size === 0) return undefined;
  const keyOf = ({ path, name }: TestRef): string => `${path}\0${name}`;
  const distinct = [...new Set(byLine.values())];
  const named = new Set(distinct.flatMap(({ first }) => first));
  const tests = [...new Map([...named].map((test) => [keyOf(test), test])).values()].sort(
    (a, b) => compareText(a.path, b.path) || compareText(a.name, b.name),
  );
  const indexByKey = new Map(tests.map((test, index) => [keyOf(test), index]));
  const indexes = new Map([...named].map((test) => [test, indexByKey.get(keyOf(test)) as number]));
  const byContent = new Map<string, LineTests['sets'][number]>();
  const byObject = new Map<TestRefs, LineTests['sets'][number]>();
  for (const [line, refs] of [...byLine].sort(([a], [b]) => a - b)) {
    let set = byObject.get(refs);
    if (!set) {
      const first = refs.first.map((test) => indexes.get(test) as number);
      const content = `${refs.count} ${first.join()}`;
      set = byContent.get(content) ?? { lines: [], count: refs.count, first };
      byContent.set(content, set);
      byObject.set(refs, set);
    }
    set.lines.push(line);
  }
  return { tests, sets: [...byContent.values()] };
}

/** For two runs of different tests. */
export function joinLineTests(a: LineTests | undefined, b: LineTests | undefined): LineTests | undefined {
  if (!a || !b) return a ?? b;
  const join = sharingJoin();
  const byLine = testsByLine({ lineTests: a });
  for (const [line, tests] of testsByLine({ lineTests: b })) byLine.set(line, join(byLine.get(line), tests));
  return packLineTests(byLine);
}
