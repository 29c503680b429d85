/** Lays an engine's counts over the outline of a file. */
import { isExcluded } from '../../../interp/outline/exclusions';
import type { Block, Unmeasured } from '../../../interp/outline/outline';
import type { BranchCoverage, Range, SourceCoverage } from '../../model/coverage';
import type { Source } from '../recorder';
import type { Counts } from './engine';

export interface Tabulated {
  coverage: SourceCoverage;
  /** Where the engine could not count, so that what starts there is in no total. */
  uncounted: number[];
}

export function tabulate(
  { outline, lines, unmeasured }: Source & { unmeasured: Unmeasured[] },
  counts: Counts,
): Tabulated {
  const coverage: SourceCoverage = { text: outline.text, statements: [], procs: [], branches: [] };
  const uncounted: number[] = [];
  const rangeOf = (block: Block): Range => lines.range(block.word ?? block);

  for (const statement of outline.statements) {
    if (statement.excluded) continue;
    const hits = counts.statement(statement);
    if (hits === undefined) uncounted.push(statement.start);
    else coverage.statements.push({ range: lines.range(statement), hits });
  }
  for (const proc of outline.procs) {
    if (proc.excluded) continue;
    const hits = counts.body(proc.body);
    const declaration = lines.range(proc.declaration);
    if (hits === undefined) uncounted.push(proc.declaration.start);
    else
      coverage.procs.push({
        name: proc.name,
        declaration,
        range: rangeOf(proc.body),
        hits,
        tests: counts.tests(proc),
      });
  }
  for (const branch of outline.branches) {
    if (branch.statement.excluded) continue;
    const range = lines.range(branch.command);
    const arms: (Omit<BranchCoverage['arms'][number], 'hits'> & { hits?: number })[] = branch.arms
      .filter((arm) => !isExcluded(arm))
      .map((arm) => ({ range: rangeOf(arm), hits: counts.body(arm) }));
    if (branch.missing) arms.push({ range, hits: counts.missingArm(branch), implicit: true });
    if (arms.some(({ hits }) => hits === undefined)) uncounted.push(branch.command.start);
    else if (arms.length > 0)
      coverage.branches.push({
        kind: branch.kind,
        range,
        arms: arms as BranchCoverage['arms'],
      });
  }
  if (unmeasured.length > 0)
    coverage.unmeasured = unmeasured.map(({ command, shape, statements, arms, procs, ...span }) => ({
      range: lines.range(span),
      command,
      ...(shape !== undefined && { shape }),
      lines: [...new Set(statements.map((offset) => lines.line(offset)))],
      statements: statements.length,
      branches: arms,
      procs,
    }));
  return {
    coverage,
    uncounted: [...new Set(uncounted.map((offset) => lines.line(offset)))].sort((a, b) => a - b),
  };
}
