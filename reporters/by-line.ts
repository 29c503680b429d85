/** Coverage for the formats that know only lines and names: lcov and Cobertura. */
import type { BranchCoverage, ProcCoverage, SourceCoverage } from '../runner/model/coverage';
import { StatementFinder } from '../runner/model/statement-finder';
import { printableLine, spelled } from './text';

/** Readers key procs by name, so lambdas and redefinitions get their position. In lcov, a comma ends a name. */
export function distinctlyNamed(procs: ProcCoverage[]): ProcCoverage[] {
  const uses = new Map<string, number>();
  for (const { name } of procs) uses.set(name, (uses.get(name) ?? 0) + 1);
  return procs.map((proc) => {
    const { line, column } = proc.declaration.start;
    const name = uses.get(proc.name) === 1 ? proc.name : `${proc.name}@${line}:${column}`;
    return { ...proc, name: printableLine(name).replaceAll(',', spelled) };
  });
}

/** Only a line on which a statement starts has a count. So a branch within `[…]` goes to its statement's first line. */
export function branchesByLine({ statements, branches }: SourceCoverage): Map<number, BranchCoverage[]> {
  const finder = new StatementFinder(statements);
  const byLine = new Map<number, BranchCoverage[]>();
  for (const branch of branches) {
    const { line } = (finder.around(branch.range.start) ?? branch).range.start;
    byLine.set(line, [...(byLine.get(line) ?? []), branch]);
  }
  return byLine;
}
