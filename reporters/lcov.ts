/** The `lcov` reporter: istanbul's own, kept off the disk and given only what lcov 2 takes for consistent. */
import { createCoverageMap } from 'istanbul-lib-coverage';
import { type ContentWriter, createContext } from 'istanbul-lib-report';
import { create } from 'istanbul-reports';
import { type BranchCoverage, type Coverage, lineHits, type SourceCoverage } from '../runner/model/coverage';
import { branchesByLine, distinctlyNamed } from './by-line';
import { istanbulMap } from './istanbul';
import { printableLine } from './text';

/** The first line within a branch on which statements start and none ran. */
function unrunLineIn({ range }: BranchCoverage, hits: Map<number, number>): number | undefined {
  for (let line = range.start.line; line <= range.end.line; line++) if (hits.get(line) === 0) return line;
  return undefined;
}

/**
 * lcov demands that a line with branches has a count, and that it is 0 exactly when none of them was taken. Tcl has
 * lines that ran though no branch on them did: `proc max {a b} {if …}` is defined, or a condition raises an error.
 * Such a branch moves to one of its own lines that never ran. If it has none, its line is written as not run.
 */
function consistent(source: SourceCoverage): SourceCoverage {
  const hits = lineHits(source);
  const branches: BranchCoverage[] = [];
  for (const [line, onLine] of branchesByLine(source)) {
    const taken = onLine.flatMap(({ arms }) => arms).reduce((sum, arm) => sum + arm.hits, 0);
    const isAtOdds = taken === 0 && hits.get(line) !== 0;
    // A process that is killed may have sent the count of an arm, and not that of its statement.
    if (taken > 0 && !hits.get(line)) hits.set(line, taken);
    for (const branch of onLine) {
      const place = (isAtOdds ? unrunLineIn(branch, hits) : undefined) ?? line;
      if (isAtOdds) hits.set(place, 0);
      branches.push({ ...branch, range: { ...branch.range, start: { line: place, column: 0 } } });
    }
  }
  const statements = source.statements.map(({ range }) => ({ range, hits: hits.get(range.start.line) ?? 0 }));
  return { ...source, statements, branches, procs: distinctlyNamed(source.procs) };
}

export function lcovReport(coverage: Coverage, root: string): Iterable<string> {
  const files = Object.fromEntries(
    Object.entries(coverage.files).map(([path, source]) => [printableLine(path), consistent(source)]),
  );
  const context = createContext({
    coverageMap: createCoverageMap(istanbulMap({ ...coverage, files }, root)),
  });
  const pieces: string[] = [];
  const writer: Pick<ContentWriter, 'println' | 'close'> = {
    println: (line) => void pieces.push(`${line}\n`),
    close() {},
  };
  Object.defineProperty(context, 'writer', { value: { writeFile: () => writer } });
  create('lcovonly', { projectRoot: root }).execute(context);
  return pieces;
}
