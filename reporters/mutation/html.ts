/** The mutants in the HTML report: a table on the front page, and for each file its source with the survivors in it. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  mutantsOf,
  mutantTally,
  mutationTotals,
  type Mutant,
  type MutatedFile,
} from '../../runner/model/mutation';
import { card, meterCell, numberCell } from '../html/figures';
import { highlight, TOKENS } from '../html/highlight';
import { note, page, section, table } from '../html/layout';
import { Links, type Site } from '../html/links';
import { h, joined, type Content, type Markup } from '../html/markup';
import { testList } from '../html/test-list';
import { counted } from '../text';
import { mutantsIn, outcomes, ranBy, rerunWords, type Survivor } from './survivors';

const STYLES = join(__dirname, '..', '..', '..', 'reporters', 'html', 'assets', 'mutants.css');

function pageOf(path: string): string {
  const hash = createHash('sha256').update(path, 'utf16le').digest('hex').slice(0, 12);
  return `mutants/${path
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(-48)
    .replace(/^-/, '')}-${hash}.html`;
}

export function mutantCard({ site }: Links): Content {
  const { mutation } = site.run;
  return mutation && card('Mutants', mutantTally(mutantsOf(mutation)), false);
}

export function mutantSection(links: Links): Content {
  const { mutation } = links.site.run;
  if (!mutation) return undefined;
  const rows = Object.entries(mutation.files).map(([path, { mutants }]) => {
    const totals = mutationTotals(mutants);
    const counts = [totals.survived, totals.noCoverage, totals.killed, totals.timeout].map(numberCell);
    return { cells: h`<th scope="row">${links.to(pageOf(path), path)}</th>${meterCell(totals)}${counts}` };
  });
  const since =
    mutation.since === undefined ? '' : ` Only the lines changed since ${mutation.since} were mutated.`;
  return section('mutants', 'Mutants', [
    note(`${outcomes(mutantsOf(mutation))}.${since}`),
    rows.length > 0 &&
      table('files', ['File', 'Detected', '#Survived', '#Not reached', '#Killed', '#Timed out'], rows, 50),
  ]);
}

function survivorNote(links: Links, { mutant, diff }: Survivor): Markup {
  const { mutation } = links.site.run;
  const lines = diff.flatMap(({ sign, parts: [before, changed, after] }) =>
    sign === ' '
      ? []
      : h`<div class="${sign === '-' ? 'was' : 'becomes'}">${sign} ${before}<b>${changed}</b>${after}</div>`,
  );
  return h`<div class="survivor stop" id="m${mutant.id}">
    <p><span class="status flaky">Survived</span> ${mutant.description}</p>
    ${lines.length > 0 && h`<div class="change">${lines}</div>`}
    <details><summary>${ranBy(mutant)}</summary>
      ${mutant.reason && h`<p>No run was needed: ${mutant.reason}.</p>`}
      ${mutant.tests.count > 0 && testList(links, mutant.tests)}
      <code>tcl-test ${mutation && rerunWords(mutation, mutant).join(' ')}</code>
    </details>
  </div>`;
}

function otherMutants(links: Links, mutants: Mutant[]): Markup {
  const items = mutants.map(({ description, status, killedBy }) => {
    const by = killedBy && (killedBy.name ? links.test(killedBy) : links.testFile(killedBy.path));
    const outcome = {
      Killed: 'killed by',
      Timeout: 'timed out in',
      NoCoverage: 'not reached',
      Pending: 'not run',
      Survived: '',
    }[status];
    return h`<li>${description}: ${outcome} ${by}</li>`;
  });
  const summary = outcomes(mutants)
    .replace(/^.*?: /, '')
    .replace(' by any test', '');
  return h`<details class="others"><summary>${summary}</summary><ul>${items}</ul></details>`;
}

function highlighted(line: string, tokens: Uint8Array): Content {
  const pieces: Content[] = [];
  for (let from = 0, to = 1; from < line.length; to++) {
    if (to < line.length && tokens[to] === tokens[from]) continue;
    const token = TOKENS[tokens[from] as number];
    pieces.push(token ? h`<span class="${token}">${line.slice(from, to)}</span>` : line.slice(from, to));
    from = to;
  }
  return pieces;
}

function byLine<T>(items: T[], lineOf: (item: T) => number): Map<number, T[]> {
  const lines = new Map<number, T[]>();
  for (const item of items) if (!lines.get(lineOf(item))?.push(item)) lines.set(lineOf(item), [item]);
  return lines;
}

function filePage(links: Links, path: string, file: MutatedFile): string {
  const { run } = links.site;
  const { text, mutants } = file;
  const survivors = byLine(mutantsIn(run, path, file, 'Survived'), ({ line }) => line);
  const others = byLine(
    mutants.filter(({ status }) => status !== 'Survived'),
    ({ range }) => range.start.line,
  );
  const lines = text.replace(/\n$/, '').split('\n');
  let offset = 0;
  const starts = lines.map((line) => (offset += line.length + 1) - line.length - 1);
  const statements = run.coverage?.files[path]?.statements ?? [];
  const tokens = highlight(
    text,
    statements.map(({ range: { start } }) => (starts[start.line - 1] ?? 0) + start.column),
  );
  const listing = lines.map((line, index) => {
    const at = index + 1;
    const [alive = [], rest = []] = [survivors.get(at), others.get(at)];
    const { covered, total } = mutantTally([...alive.map(({ mutant }) => mutant), ...rest]);
    const state =
      alive.length > 0 ? 'partial' : total === 0 ? 'plain' : covered === total ? 'covered' : 'missed';
    return h`<div id="L${at}" class="line ${state}">
      <a href="#L${at}" tabindex="-1">${at}</a>
      <span class="hits">${total > 0 && `${covered}/${total}`}</span>
      <div><code>${highlighted(line, tokens.subarray(starts[index]))}</code>
        ${rest.length > 0 && otherMutants(links, rest)}${alive.map((survivor) => survivorNote(links, survivor))}</div>
    </div>`;
  });
  const first = [...survivors.keys()].slice(0, 40).map((line) => h`<a href="#L${line}">${line}</a>`);
  return page(links, `Mutants of ${path}`, [
    h`<link rel="stylesheet" href="${links.up}assets/mutants.css"><h1 class="name">Mutants of ${links.source(path)}</h1>`,
    h`<dl class="cards">${card('Mutants detected', mutantTally(mutants), false)}</dl>`,
    note([
      `${outcomes(mutants)}. The margin shows how many of a line's mutants were detected.`,
      first.length > 0 && [
        ` Survivors are on ${counted(survivors.size, 'line')}: `,
        joined(first, ', '),
        survivors.size > first.length ? '…' : '.',
      ],
    ]),
    h`<div class="panel source">${listing}</div>`,
  ]);
}

export function* mutantPages(site: Site): Iterable<[path: string, content: string | Buffer]> {
  const files = Object.entries(site.run.mutation?.files ?? {});
  if (files.length > 0) yield ['assets/mutants.css', readFileSync(STYLES)];
  for (const [path, file] of files) yield [pageOf(path), filePage(new Links(site, pageOf(path)), path, file)];
}
