/** Adds up two measurements of the same text. Things are matched by their place, so the two need not list the same ones. */
import type { Coverage, Range, SourceCoverage, UnmeasuredCode } from '../../model/coverage';
import { joinTests } from '../../model/test-refs';
import { joinLineTests } from './line-tests';

function comparePlaces(a: Range['start'], b: Range['start']): number {
  return a.line - b.line || a.column - b.column;
}

function compareRanges(a: Range, b: Range): number {
  return comparePlaces(a.start, b.start) || comparePlaces(a.end, b.end);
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

/** What one of the two measured is in the totals, and so is no longer named. */
function stillUnmeasured(a: SourceCoverage, b: SourceCoverage): UnmeasuredCode[] {
  const notIn = ({ statements }: SourceCoverage, { range }: UnmeasuredCode): boolean =>
    !statements.some(
      ({ range: { start } }) => comparePlaces(range.start, start) < 0 && comparePlaces(start, range.end) < 0,
    );
  return mergeByPlace(
    (a.unmeasured ?? []).filter((code) => notIn(b, code)),
    (b.unmeasured ?? []).filter((code) => notIn(a, code)),
    (x) => x,
  );
}

/** The files that neither of two runs loaded. */
export function neverLoadedInBoth(a: Coverage, b: Coverage): Pick<Coverage, 'neverLoaded'> {
  const others = new Set(b.neverLoaded);
  const neverLoaded = (a.neverLoaded ?? []).filter((path) => others.has(path));
  return neverLoaded.length > 0 ? { neverLoaded } : {};
}

export function mergeSources(a: SourceCoverage, b: SourceCoverage): SourceCoverage {
  const unmeasured = stillUnmeasured(a, b);
  const lineTests = joinLineTests(a.lineTests, b.lineTests);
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
    ...(unmeasured.length > 0 && { unmeasured }),
    ...(lineTests && { lineTests }),
  };
}
