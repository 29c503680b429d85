/** The HTML report: static pages that open from disk. Its script only adds filters, sorting and keys. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mutantPages } from '../mutation/html';
import type { FolderReporter } from '../reporter';
import { commandPage } from './audit';
import { callGraphPage } from './call-graph';
import { frontPage } from './front-page';
import { Links, Site } from './links';
import { procsPage } from './procs';
import { sourcePage } from './source-page';
import { testFilePage } from './test-files';
import { variablesPage } from './variables';

/** They ship as they are, beside dist/. */
const ASSETS = join(__dirname, '..', '..', '..', 'reporters', 'html', 'assets');

export const htmlReport: FolderReporter = function* (run) {
  const site = new Site(run);
  const { coverage, audit, calls, variables } = run;
  const page = (path: string | undefined, write: (links: Links) => string): [string, string] => [
    path as string,
    write(new Links(site, path as string)),
  ];

  for (const name of ['report.css', 'report.js']) yield [`assets/${name}`, readFileSync(join(ASSETS, name))];
  for (const [path, source] of Object.entries(coverage?.files ?? {}))
    yield page(site.sourcePages.get(path), (links) => sourcePage(links, path, source));
  for (const [name, command] of Object.entries(audit?.commands ?? {}))
    yield page(site.commandPages.get(name), (links) => commandPage(links, name, command));
  for (const file of run.files)
    yield page(site.testPages.get(file.path), (links) => testFilePage(links, file));
  if (coverage) yield page('procs.html', (links) => procsPage(links, coverage.files));
  if (calls) yield page('calls.html', (links) => callGraphPage(links, calls));
  if (variables) yield page('variables.html', (links) => variablesPage(links, variables));
  yield* mutantPages(site);
  // Last, so that it never links to a page that is not yet there.
  yield page('index.html', frontPage);
};
