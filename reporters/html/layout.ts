/** What the pages share: the frame around them, sections, and lists that can be filtered and sorted. */
import type { Run } from '../../runner/model/run';
import { grouped } from '../text';
import type { Links } from './links';
import { h, type Content, type Markup } from './markup';

export function verdict(run: Run): Markup {
  if (run.ok) return h`<span class="status passed">Passed</span>`;
  return h`<span class="status failed">${run.interrupted ? 'Interrupted' : 'Failed'}</span>`;
}

function navigation(links: Links): Markup {
  const { run, changed } = links.site;
  return h`<nav aria-label="Report">
    ${changed && links.to('index.html', 'Changes', 'changed')}
    ${links.to('index.html', 'Coverage', 'coverage')}
    ${links.to('index.html', 'Options', 'options')}
    ${links.to('index.html', 'Tests', 'tests')}
    ${run.mutation && links.to('index.html', 'Mutants', 'mutants')}
    ${run.coverage && links.to('procs.html', 'Procs')}
    ${run.calls && links.to('calls.html', 'Call graph')}
    ${run.variables && links.to('variables.html', 'Variables')}
  </nav>`;
}

export function page(links: Links, title: string, body: Content): string {
  const { run } = links.site;
  return h`<!doctype html><html lang="en"><head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title} · tcl-test</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="${links.up}assets/report.css">
    <script src="${links.up}assets/report.js"></script>
    </head><body>
    <a class="skip" href="#main">Skip to the content</a>
    <header>
      <a class="home" href="${links.up}index.html">tcl-test ${verdict(run)}</a>
      ${navigation(links)}
      <span class="here name">${title}</span>
      <button id="theme" class="scripted" type="button">Theme</button>
    </header>
    <main id="main">${body}</main>
    <footer class="scripted">
      <span><kbd>/</kbd> filter</span>
      <span><kbd>n</kbd> <kbd>p</kbd> next and previous gap or failure</span>
      <span><kbd>j</kbd> <kbd>k</kbd> next and previous line of source, <kbd>Enter</kbd> its tests</span>
      ${links.site.changed && h`<span><kbd>c</kbd> next change</span>`}
      <span><kbd>u</kbd> front page</span>
      <span><kbd>t</kbd> light or dark</span>
    </footer>
    </body></html>`.html;
}

export function section(id: string, title: string, body: Content): Markup {
  return h`<section id="${id}"><h2>${title}</h2>${body}</section>`;
}

export function note(text: Content): Markup {
  return h`<p class="dim">${text}</p>`;
}

/** `body` holds one element of class `items`. In a browser that runs scripts, `limit` of them show at first. */
export function list(noun: string, size: number, limit: number, body: Markup): Markup {
  return h`<div class="list" data-limit="${limit}">
    ${
      size > 1 &&
      h`<div class="filter scripted">
        <input type="search" placeholder="Filter ${noun}" aria-label="Filter ${noun}"><output></output>
      </div>`
    }
    ${body}
    ${size > limit && h`<button class="show-all scripted" type="button">Show all ${grouped(size)}</button>`}
  </div>`;
}

/** The class of an item that is past its list's limit, so that a long page is never laid out whole. */
export function pastLimit(index: number, limit: number): Content {
  return index >= limit && ' more';
}

export interface Row {
  cells: Content;
  id?: string;
  /** `n` and `p` stop here. */
  stop?: boolean;
}

/** A heading that starts with `#` is of a column of numbers. */
export function plainTable(headings: string[], rows: Row[], limit = Infinity): Markup {
  const head = headings.map((heading) =>
    heading.startsWith('#')
      ? h`<th scope="col" class="number">${heading.slice(1)}</th>`
      : h`<th scope="col">${heading}</th>`,
  );
  const body = rows.map(
    ({ cells, id, stop }, index) =>
      h`<tr class="${stop && 'stop'}${pastLimit(index, limit)}"${id && h` id="${id}"`}>${cells}</tr>`,
  );
  return h`<div class="panel"><table><thead><tr>${head}</tr></thead><tbody class="items">${body}</tbody></table></div>`;
}

/** A table that can be filtered and sorted. */
export function table(noun: string, headings: string[], rows: Row[], limit: number): Markup {
  return list(noun, rows.length, limit, plainTable(headings, rows, limit));
}
