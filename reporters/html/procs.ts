/** The table of procs: of one source file, or of the whole run on a page of its own. */
import type { SourceCoverage, Tally } from '../../runner/model/coverage';
import { isBefore } from '../../runner/model/statement-finder';
import { meterCell, numberCell } from './figures';
import { note, page, table, type Row } from './layout';
import type { Links } from './links';
import { h, type Markup } from './markup';
import { partialNotice } from './notices';

/** For each proc, the statements within its body. */
function statementsByProc({ procs, statements }: SourceCoverage): Tally[] {
  let first = 0;
  return procs.map(({ range }) => {
    const tally = { covered: 0, total: 0 };
    for (let index = first, statement; (statement = statements[index]); index++) {
      if (!isBefore(statement.range.start, range.end)) break;
      if (isBefore(statement.range.start, range.start)) first = index + 1;
      else {
        tally.total++;
        if (statement.hits > 0) tally.covered++;
      }
    }
    return tally;
  });
}

/** Those never called come first, then those with the most statements that never ran. */
export function procTable(links: Links, sources: [string, SourceCoverage][], limit: number): Markup {
  const procs = sources.flatMap(([path, source]) => {
    const tallies = statementsByProc(source);
    return source.procs.map((proc, index) => ({ path, proc, tally: tallies[index] as Tally }));
  });
  const missed = ({ covered, total }: Tally): number => total - covered;
  procs.sort((a, b) => Math.sign(a.proc.hits) - Math.sign(b.proc.hits) || missed(b.tally) - missed(a.tally));
  const rows = procs.map(({ path, proc, tally }): Row => {
    const { line } = proc.declaration.start;
    return {
      cells: h`<th scope="row">${links.source(path, line, proc.name)}</th>
        <td class="dim name">${path}:${line}</td>
        ${numberCell(proc.hits)}${numberCell(proc.tests.count)}${meterCell(tally)}`,
    };
  });
  return table('procs', ['Proc', 'Defined at', '#Calls', '#Tests', 'Statements'], rows, limit);
}

export function procsPage(links: Links, sources: Record<string, SourceCoverage>): string {
  const entries = Object.entries(sources);
  const body = entries.some(([, { procs }]) => procs.length > 0)
    ? [note('Those never called come first.'), procTable(links, entries, 200)]
    : note('The measured files define no proc.');
  return page(links, 'Procs', [h`<h1>Procs</h1>`, partialNotice(links), body]);
}
