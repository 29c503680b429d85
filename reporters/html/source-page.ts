/** The page of one source file: its text, what never ran, what changed, and the tests of each proc and line. */
import { auditTotals } from '../../runner/model/audit';
import {
  coverageTotals,
  type ProcCoverage,
  type SourceCoverage,
  type UnmeasuredCode,
} from '../../runner/model/coverage';
import { counted, grouped } from '../text';
import { annotate, type AnnotatedLine, type Mark, type Piece } from './annotate';
import { coverageCards } from './coverage';
import { card } from './figures';
import { page } from './layout';
import { LineTests } from './line-tests';
import type { Links } from './links';
import { h, type Content, type Markup } from './markup';
import { partialNotice } from './notices';
import { procTable } from './procs';
import { testList } from './test-list';
import { remedy, unmeasuredNotice } from './unmeasured';

/** The browser lays out only the chunks in view. report.css guesses their height from this. */
const CHUNK_LINES = 200;

const MARK_TITLES: Record<Mark, string> = {
  statement: 'statement never ran',
  proc: 'proc never called',
  branch: 'branch never taken',
};

function code(pieces: Piece[]): Content {
  const runs: { mark?: Mark; content: Content[] }[] = [];
  for (const { text, token, mark } of pieces) {
    const content = token ? h`<span class="${token}">${text}</span>` : text;
    const last = runs.at(-1);
    if (last && last.mark === mark) last.content.push(content);
    else runs.push({ mark, content: [content] });
  }
  return runs.map(({ mark, content }) =>
    mark ? h`<mark class="${mark}" title="${MARK_TITLES[mark]}">${content}</mark>` : content,
  );
}

function procNote(links: Links, { name, hits, tests }: ProcCoverage): Markup {
  const { run, commandPages, callIndexes } = links.site;
  const audited = commandPages.has(name) ? run.audit?.commands[name] : undefined;
  const { covered, total } = auditTotals(audited ? [audited] : []).options;
  const related = [
    audited && [
      ' · ',
      links.command(name, total > 0 ? `${covered} of ${counted(total, 'option')} passed` : 'audit'),
    ],
    callIndexes.has(name) && [' · ', links.calls(name, 'callers and callees')],
  ];
  const reach = tests.count > 0 ? `from ${counted(tests.count, 'test')}` : 'outside any test';
  const summary = h`<b>${name}</b> ${hits > 0 ? `${counted(hits, 'call')}, ${reach}` : 'never called'}`;
  return h`<div class="reach${hits === 0 && ' never'}">
    ${tests.count > 0 ? h`<details><summary>${summary}</summary>${testList(links, tests)}</details>` : h`<span>${summary}</span>`}
    <span>${related}</span>
  </div>`;
}

function unmeasuredNote(code: UnmeasuredCode): Markup {
  return h`<div class="reach unmeasured stop">
    <span><b>Unmeasured:</b> ${counted(code.statements, 'statement')} given to <code>${code.command}</code>. 
    ${code.shape && 'To measure: '}${remedy(code)}</span>
  </div>`;
}

/** The margin has room for seven digits. Tab stops only where the tests are others than on the line before. */
function hitCount(hits: number, tests: ReturnType<LineTests['of']>, isTabStop: boolean): Markup {
  const text = hits < 1e7 ? `${grouped(hits)}×` : `${grouped(Math.floor(hits / 1e6))}M×`;
  const exact = hits >= 1e7 && `${grouped(hits)} times`;
  if (!tests) return h`<span class="hits"${exact && h` title="${exact}"`}>${text}</span>`;
  return h`<a class="hits" href="#${tests.anchor}" title="${exact && `${exact}, `}${counted(tests.count, 'test')}"${!isTabStop && h` tabindex="-1"`}>${text}</a>`;
}

function linesWithin(spans: { first: number; last: number }[]): Set<number> {
  return new Set(
    spans.flatMap(({ first, last }) =>
      Array.from({ length: last - first + 1 }, (_, offset) => first + offset),
    ),
  );
}

function hasGap({ pieces, notes }: AnnotatedLine): boolean {
  return notes.length > 0 || pieces.some(({ mark }) => mark);
}

/** What is told above a line, by line. */
function notesByLine(links: Links, source: SourceCoverage): Map<number, Content[]> {
  const notes = new Map<number, Content[]>();
  const add = (line: number, text: Content): void => void notes.set(line, [...(notes.get(line) ?? []), text]);
  for (const proc of source.procs) add(proc.declaration.start.line, procNote(links, proc));
  for (const code of source.unmeasured ?? []) add(code.range.start.line, unmeasuredNote(code));
  return notes;
}

function listing(links: Links, path: string, source: SourceCoverage, lineTests: LineTests): Markup {
  const notes = notesByLine(links, source);
  const changed = linesWithin(links.site.run.changes?.files[path]?.hunks ?? []);
  const unmeasured = linesWithin(
    (source.unmeasured ?? []).map(({ range, lines }) => ({
      first: lines[0] ?? range.start.line,
      last: Math.max(lines.at(-1) ?? 0, range.end.line - 1),
    })),
  );
  const chunks: Content[][] = [];
  let inGap = false;
  let lastAnchor: string | undefined;
  annotate(source).forEach((line, index) => {
    const at = index + 1;
    const classes = [
      line.state,
      hasGap(line) && !inGap && 'stop',
      unmeasured.has(at) && 'unmeasured',
      changed.has(at) && (changed.has(at - 1) ? 'changed' : 'changed hunk'),
    ];
    inGap = hasGap(line) || (inGap && line.state === 'plain');
    const tests = lineTests.of(at);
    const margin =
      line.hits === undefined
        ? h`<span class="hits">${unmeasured.has(at) && '?'}</span>`
        : hitCount(line.hits, tests, tests?.anchor !== lastAnchor);
    lastAnchor = tests?.anchor ?? lastAnchor;
    if (index % CHUNK_LINES === 0) chunks.push([]);
    chunks.at(-1)?.push(
      notes.get(at),
      h`<div id="L${at}" class="line ${classes.filter(Boolean).join(' ')}">
        <a href="#L${at}" tabindex="-1">${at}</a>
        ${margin}
        <div><code>${code(line.pieces)}</code>${line.notes.map((text) => h`<span class="arm">${text}</span>`)}</div>
      </div>`,
    );
  });
  return h`<div class="panel source">${chunks.map((lines) => h`<div class="chunk">${lines}</div>`)}</div>`;
}

export function sourcePage(links: Links, path: string, source: SourceCoverage): string {
  const { procs } = source;
  const { run } = links.site;
  const changed = links.site.changed?.sources.find((each) => each.path === path);
  const lineTests = new LineTests(source);
  return page(links, path, [
    h`<h1 class="name">${path}</h1>`,
    partialNotice(links),
    h`<dl class="cards">
      ${changed && card('Changed lines', changed, Boolean(run.coverage?.partial.length))}
      ${coverageCards(links, coverageTotals([source]))}
    </dl>`,
    unmeasuredNotice(links, source),
    procs.length > 0 &&
      h`<details class="fold"><summary>${counted(procs.length, 'proc')}</summary>${procTable(links, [[path, source]], 25)}</details>`,
    h`<p class="legend">
      <mark class="statement">never ran</mark>
      <mark class="proc">proc never called</mark>
      <mark class="branch">branch never taken</mark>
      ${source.unmeasured && h`<mark class="unmeasured">? unmeasured</mark>`}
      ${run.changes?.files[path] && h`<mark class="changed">+ changed since ${run.changes.ref}</mark>`}
      <span class="dim">A line with no count starts no measured statement.</span>
      ${!lineTests.isEmpty && h`<span class="dim">An underlined count opens the tests that ran its line.</span>`}
      <span class="dim scripted"><kbd>n</kbd> goes to the next gap.</span>
    </p>`,
    listing(links, path, source, lineTests),
    lineTests.lists(links),
  ]);
}
