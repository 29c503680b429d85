/** Makes one row of the report from all the loads of one file, whatever links led to it. */
import { realpathSync } from 'node:fs';
import type { SourceCoverage } from '../../model/coverage';
import { compareText } from '../../model/order';
import { statOf } from '../../files/paths';
import type { Engine } from '../coverage/engine';
import { joinLineTests, packLineTests } from '../coverage/line-tests';
import { mergeSources } from '../coverage/merge';
import { tabulate } from '../coverage/tabulate';
import type { OutlinedFile } from './outlined-files';

/** Undefined for a file that is gone. */
export function realPathOf(absolute: string): string | undefined {
  return statOf(absolute) && realpathSync.native(absolute);
}

function someOf(lines: number[]): string {
  return `${lines.slice(0, 5).join(', ')}${lines.length > 5 ? ` and ${lines.length - 5} more` : ''}`;
}

/** By path. What a test wrote, sourced and deleted is no part of the project, and has no row. */
export function coverageRows(
  files: OutlinedFile[],
  engine: Engine,
  engineName: string,
  warn: (absolute: string, warning: string) => void,
): Map<string, SourceCoverage> {
  const groups = new Map<string, OutlinedFile[]>();
  for (const file of files.toSorted((a, b) => a.id - b.id)) {
    const real = realPathOf(file.absolute);
    if (real !== undefined) groups.set(real, [...(groups.get(real) ?? []), file]);
  }
  const rows = new Map<string, SourceCoverage>();
  for (const [real, group] of groups) {
    const byName = group.toSorted((a, b) => compareText(a.path, b.path));
    const { path, absolute } = byName.find((file) => file.absolute === real) ?? (byName[0] as OutlinedFile);
    const { text } = (group.at(-1) as OutlinedFile).outline;
    const loads = group.filter(({ outline }) => outline.text === text);
    if (loads.length < group.length)
      warn(absolute, `${path} changed during the run. Only its last content is reported.`);
    const parts = loads.map((file) => tabulate(file, engine.counts(file)));
    const row = parts.map(({ coverage }) => coverage).reduce(mergeSources);
    for (const { uncounted, coverage } of parts) {
      if (uncounted.length > 0)
        warn(
          absolute,
          `${path}: the ${engineName} engine cannot count all that is on line ${someOf(uncounted)}, and leaves that out of the totals.`,
        );
      const named = new Set(row.unmeasured?.map(({ range }) => range.start.line));
      const partly = (coverage.unmeasured ?? [])
        .map(({ range }) => range.start.line)
        .filter((line) => !named.has(line));
      if (partly.length > 0)
        warn(
          absolute,
          `${path}: the bodies on line ${someOf(partly)} were measured in only some of the tests, so their counts may be too low.`,
        );
    }
    // The engine has one set of tests for all the loads that went by one name.
    const lineTests = [...new Map(loads.map((file) => [file.absolute, file])).values()]
      .map((file) => packLineTests(engine.lineTests?.(file) ?? new Map()))
      .reduce(joinLineTests);
    rows.set(path, lineTests ? { ...row, lineTests } : row);
  }
  return rows;
}
