/** The code that no total holds: braced words that nothing explains, and files that were never loaded. */
import { type SourceCoverage, type UnmeasuredCode, unmeasuredTotals } from '../../runner/model/coverage';
import { counted } from '../text';
import { numberCell } from './figures';
import { list, note, pastLimit, table } from './layout';
import type { Links } from './links';
import { h, joined, type Content } from './markup';

const FIRST_SHOWN = 10;

export function remedy({ shape }: UnmeasuredCode): Content {
  return shape ? h`<code>--shapes '${shape}'</code>` : 'Measuring it could change the program';
}

/** It stands under the totals, since they say nothing of this code. */
export function unmeasuredNotice(links: Links, source?: SourceCoverage): Content {
  const { files = {}, neverLoaded = [] } = links.site.run.coverage ?? {};
  const { statements } = unmeasuredTotals(source ? [source] : Object.values(files));
  const firstLine = source?.unmeasured?.[0]?.range.start.line;
  const parts = [
    statements > 0 && counted(statements, 'unmeasured statement'),
    !source && neverLoaded.length > 0 && `${counted(neverLoaded.length, 'source file')} that no test loaded`,
  ].filter(Boolean);
  const anchor = firstLine ? `L${firstLine}` : 'unmeasured';
  return (
    parts.length > 0 &&
    h`<p class="notice unmeasured">The coverage totals leave out <a href="#${anchor}">${joined(parts, ' and ')}</a>.</p>`
  );
}

/** Undefined when all code is in the totals. */
export function unmeasuredCode(links: Links): Content {
  const { files = {}, neverLoaded = [] } = links.site.run.coverage ?? {};
  const rows = Object.entries(files)
    .flatMap(([path, { unmeasured = [] }]) => unmeasured.map((code) => ({ path, code })))
    .sort((a, b) => b.code.statements - a.code.statements)
    .map(({ path, code }) => ({
      cells: h`<th scope="row">${links.source(path, code.range.start.line)}</th><td class="name">${code.command}</td>
        ${numberCell(code.statements)}<td>${remedy(code)}</td>`,
    }));
  if (rows.length + neverLoaded.length === 0) return undefined;
  const paths = neverLoaded.map(
    (path, index) => h`<li class="${pastLimit(index, FIRST_SHOWN)}"><span class="name">${path}</span></li>`,
  );
  return [
    rows.length > 0 && [
      note(
        'These words read as code, but it is not known that their command runs them. A --min gate counts them as not covered.',
      ),
      table('unmeasured code', ['Place', 'Given to', '#Statements', 'To measure it'], rows, FIRST_SHOWN),
    ],
    paths.length > 0 && [
      note('No test loaded these files. With --include they count as 0%.'),
      h`<div class="files">${list('files', paths.length, FIRST_SHOWN, h`<ul class="panel items">${paths}</ul>`)}</div>`,
    ],
  ];
}
