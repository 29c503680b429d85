/** The front page: the verdict, then failures, coverage by file, the audit, and whatever else was recorded. */
import { basename } from 'node:path';
import { coverageTotals } from '../../runner/model/coverage';
import { runCounts } from '../findings';
import { mutantCard, mutantSection } from '../mutation/html';
import { counted, duration } from '../text';
import { auditByCommand, auditCards } from './audit';
import { busiestCalls } from './call-graph';
import { changedLines } from './changes';
import { coverageByFile, coverageCards } from './coverage';
import { failures } from './failures';
import { card, numberCell } from './figures';
import { note, page, section, table, verdict } from './layout';
import type { Links } from './links';
import { h, type Content } from './markup';
import { notices } from './notices';
import { verdictCounts, testFileTable } from './test-files';
import { unmeasuredCode, unmeasuredNotice } from './unmeasured';
import { firstVariables } from './variables';

function stubTable(stubs: [string, number][]): Content {
  const rows = stubs.map(([name, calls]) => ({ cells: h`<th scope="row">${name}</th>${numberCell(calls)}` }));
  return [
    note('These commands were replaced, so the real ones did not run.'),
    table('stubs', ['Command', '#Calls'], rows, 20),
  ];
}

export function frontPage(links: Links): string {
  const { run, changed } = links.site;
  const { coverage, audit, calls, variables } = run;
  const project = basename(run.root) || run.root;
  const { tests, files } = runCounts(run);
  const stubs = Object.entries(run.stubs ?? {});
  const failed = failures(links);
  const unmeasured = unmeasuredCode(links);
  return page(links, project, [
    h`<div class="verdict">
      <h1>${project} ${verdict(run)}</h1>
      <p>${verdictCounts('Tests', tests)} · ${verdictCounts('Files', files)}
        ${stubs.length > 0 && [' · ', links.to('index.html', counted(stubs.length, 'stubbed command'), 'stubs')]}</p>
      <p class="dim">${duration(run.durationMs)} · <time>${run.startedAt.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC')}</time></p>
    </div>`,
    notices(links),
    h`<dl class="cards">
      ${changed && card('Changed lines', changed, Boolean(coverage?.partial.length))}
      ${coverageCards(links, coverage && coverageTotals(Object.values(coverage.files)))}
      ${auditCards(links, audit && Object.values(audit.commands))}
      ${mutantCard(links)}
    </dl>`,
    unmeasuredNotice(links),
    failed && section('failures', 'Failures', failed),
    changed && section('changed', 'Changed lines', changedLines(links, changed)),
    mutantSection(links),
    section('coverage', 'Coverage by file', coverageByFile(links)),
    unmeasured && section('unmeasured', 'Code that is in no total', unmeasured),
    section('options', 'Option audit', auditByCommand(links)),
    section('tests', 'Test files', testFileTable(links)),
    stubs.length > 0 && section('stubs', 'Stubs', stubTable(stubs)),
    calls && section('calls', 'Call graph', busiestCalls(links, calls)),
    variables && section('variables', 'Variables', firstVariables(links, variables)),
  ]);
}
