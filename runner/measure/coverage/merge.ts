/** Adds up two measurements of the same text. Things are matched by their place, so the two need not list the same ones. */
import type { Range, SourceCoverage } from '../../model/coverage';
import { joinTests } from '../../model/test-refs';

function compareRanges(a: Range, b: Range): number {
  return (
    a.start.line - b.start.line ||
    a.start.column - b.start.column ||
    a.end.line - b.end.line ||
    a.end.column - b.end.column
  );
}

function mergeByPlace<T extends { range: Range }>(a: T[], b: T[], add: (a: T, b: T) => T): T[] {
  const merged: T[] = [];
  for (const item of [...a, ...b].sort((x, y) => compareRanges(x.range, y.range))) {
    const last = merged.at(-1);
    if (last && compareRanges(last.range, item.range) === 0) merged[merged.length - 1] = add(last, item);
    else merged.push(item);
  }
  return merged;
}

export function mergeSources(a: SourceCoverage, b: SourceCoverage): SourceCoverage {
  return {
    text: a.text,
    statements: mergeByPlace(a.statements, b.statements, (x, y) => ({ ...x, hits: x.hits + y.hits })),
    procs: mergeByPlace(a.procs, b.procs, (x, y) => ({
      ...x,
      // A file sourced in two namespaces gives its procs two names. The choice must not depend on the order.
      name: (x.hits > 0 === y.hits > 0 ? x.name < y.name : x.hits > 0) ? x.name : y.name,
      hits: x.hits + y.hits,
      tests: joinTests(x.tests, y.tests),
    })),
    branches: mergeByPlace(a.branches, b.branches, (x, y) => ({
      ...x,
      arms: x.arms.map((arm, index) => ({ ...arm, hits: arm.hits + (y.arms[index]?.hits ?? 0) })),
    })),
  };
}
