/** The table of test files, and the page of each with its tests. */
import { fileFailed, type FileResult, type TestResult } from '../../runner/model/run';
import { countTests, fileNotes } from '../findings';
import { incidents, type Incident } from '../incidents';
import { duration, grouped } from '../text';
import { incidentDetails, outputBlock } from './failures';
import { durationCell, numberCell } from './figures';
import { note, page, section, table, type Row } from './layout';
import type { Links } from './links';
import { h, joined, type Content, type Markup } from './markup';

function status({ status, flaky }: FileResult | TestResult): Markup {
  const shown = flaky && status === 'passed' ? 'flaky' : status;
  return h`<span class="status ${shown}">${shown}</span>`;
}

/** They stand beside the status, so they need not repeat it. */
function notes(file: FileResult): string[] {
  return fileNotes(file).map((text) => text.replace(/^(empty|flaky): /, ''));
}

/** "Tests: 1 failed, 11 passed", each count in its colour. */
export function verdictCounts(label: string, counts: Record<string, number>): Content {
  const parts = Object.entries(counts)
    .filter(([, size]) => size > 0)
    .map(
      ([word, size]) => h`<b class="${word.includes(' ') ? 'failed' : word}">${grouped(size)} ${word}</b>`,
    );
  return [`${label}: `, parts.length > 0 ? joined(parts, ', ') : 'none'];
}

export function testFileTable(links: Links): Content {
  const { files } = links.site.run;
  if (files.length === 0) return note('This run holds no test verdicts.');
  const urgency = (file: FileResult): number =>
    fileFailed(file) ? 2 : Number(file.flaky === true || file.status === 'empty');
  const rows = files
    .toSorted((a, b) => urgency(b) - urgency(a))
    .map((file) => {
      const { failed, flaky, passed, skipped } = countTests(file.tests);
      return {
        cells: h`<th scope="row">${links.testFile(file.path)}</th>
          <td>${status(file)} <span class="dim">${notes(file).join(', ')}</span></td>
          ${[failed, flaky, passed, skipped].map(numberCell)}${durationCell(file.durationMs)}`,
      };
    });
  return table(
    'test files',
    ['File', 'Status', '#Failed', '#Flaky', '#Passed', '#Skipped', '#Time'],
    rows,
    10,
  );
}

function testRow(links: Links, test: TestResult, index: number, incident: Incident | undefined): Row {
  const { name, description, skipReason, line, file } = test;
  return {
    id: `t${index}`,
    stop: incident !== undefined,
    cells: h`<th scope="row">${name}</th><td>${status(test)}</td>
      <td class="wide">${description}${skipReason && h` <span class="dim">(skipped: ${skipReason})</span>`}
        ${incident && incidentDetails(links, [incident])}</td>
      <td class="number" data-sort="${line ?? 0}">${file !== undefined && `${file}:`}${line}</td>
      ${durationCell(test.durationMs)}`,
  };
}

export function testFilePage(links: Links, file: FileResult): string {
  const byTest = new Map(incidents(file).map((incident) => [incident.test, incident]));
  const outsideTests = byTest.get(undefined);
  const rows = file.tests
    .map((test, index) => testRow(links, test, index, byTest.get(test)))
    .sort((a, b) => Number(b.stop) - Number(a.stop));
  const facts = [verdictCounts('Tests', countTests(file.tests)), duration(file.durationMs), ...notes(file)];
  const loaded = file.loaded.map((path) => h`<li><span class="name">${links.source(path)}</span></li>`);
  return page(links, file.path, [
    h`<h1><span class="name">${file.path}</span> ${status(file)}</h1><p>${joined(facts, ' · ')}</p>`,
    outsideTests && incidentDetails(links, [outsideTests]),
    rows.length > 0 && table('tests', ['Test', 'Status', 'Description', '#Line', '#Time'], rows, 200),
    !outsideTests && outputBlock(file.output),
    loaded.length > 0 && section('loaded', 'Files that it loaded', h`<ul>${loaded}</ul>`),
  ]);
}
