/** The `github` reporter: workflow commands that annotate failing lines, and a job summary in Markdown. */
import { relative, resolve, sep } from 'node:path';
import { auditTotals } from '../runner/model/audit';
import { coverageTotals } from '../runner/model/coverage';
import type { Run } from '../runner/model/run';
import {
  countsText,
  fileNotes,
  type Incident,
  incidents,
  incidentText,
  NOT_RUN,
  place,
  runCounts,
  runFaults,
  runNotices,
} from './findings';
import { abridged, duration, grouped, percentage, printable, printableLine } from './text';

/** GitHub drops a summary over 1 MiB. These keep ours under it, even at three bytes a character. */
const LONGEST_TEXT = 4000;
const LONGEST_LINE = 300;
const LISTED = 30;

type Level = 'error' | 'warning' | 'notice';

function command(
  level: Level,
  message: string,
  properties: Record<string, string | number | undefined>,
): string {
  const fields = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${printableLine(String(value)).replace(/[%:,]/g, encodeURIComponent)}`);
  const text = abridged(printable(message), LONGEST_TEXT).replace(/[%\n]/g, encodeURIComponent);
  return `::${level} ${fields.join(',')}::${text}\n`;
}

function title({ kind, test, file }: Incident): string {
  const outcome = { failed: 'failed', flaky: 'is flaky', error: 'did not finish' }[kind];
  return `${test?.name ?? file.path} ${outcome}`;
}

function details(incident: Incident): string {
  return incidentText(incident) + (incident.output && `\nOutput:\n${incident.output.trimEnd()}`);
}

function totalsLine(run: Run): string {
  const { tests, files } = runCounts(run);
  return `Tests: ${countsText(tests)}. Files: ${countsText(files)}. Time: ${duration(run.durationMs)}.`;
}

/** `workspace` is the repository's folder, which GitHub takes paths to be relative to. */
export function* githubAnnotations(
  run: Run,
  workspace = process.env.GITHUB_WORKSPACE || run.root,
): Iterable<string> {
  const inRepository = (path: string): string =>
    relative(workspace, resolve(run.root, path)).replaceAll(sep, '/');
  // GitHub shows only the first ten of each level, so what concerns the whole run goes first.
  for (const fault of runFaults(run)) yield command('error', fault, { title: 'tcl-test' });
  for (const notice of runNotices(run)) yield command('warning', notice, { title: 'tcl-test' });
  for (const file of run.files) {
    for (const incident of incidents(file)) {
      const where = { file: inRepository(incident.path), line: incident.line, title: title(incident) };
      yield command(incident.kind === 'flaky' ? 'warning' : 'error', details(incident), where);
    }
    const notes = fileNotes(file).join('; ');
    const level = file.flaky || file.status === 'empty' ? 'warning' : 'notice';
    if (notes) yield command(level, `${file.path}: ${notes}`, { file: inRepository(file.path) });
  }
  for (const path of run.notRun) yield command('error', `${path}: ${NOT_RUN}`, { file: inRepository(path) });
  yield `tcl-test ${run.ok ? 'passed' : 'failed'}. ${totalsLine(run)}\n`;
}

/** Within an HTML block Markdown is not read, so HTML's own escapes are all that users' text needs. */
function html(text: string): string {
  return text.replace(/[&<>\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function htmlLine(text: string): string {
  return html(abridged(printableLine(text), LONGEST_LINE));
}

function* section<T>(heading: string, items: T[], render: (item: T) => string): Iterable<string> {
  if (items.length === 0) return;
  yield `\n### ${heading}\n\n<ul>\n`;
  for (const item of items.slice(0, LISTED)) yield `<li>${render(item)}</li>\n`;
  if (items.length > LISTED) yield `<li>and ${grouped(items.length - LISTED)} more, in the log</li>\n`;
  yield '</ul>\n';
}

function* coverageTable({ coverage, audit }: Run): Iterable<string> {
  const rows = Object.entries({
    ...(coverage && coverageTotals(Object.values(coverage.files))),
    ...(audit && auditTotals(Object.values(audit.commands))),
  }).filter(([, { total }]) => total > 0);
  if (rows.length === 0) return;
  yield '\n### Coverage\n\n| | Covered | Total | Share |\n| --- | ---: | ---: | ---: |\n';
  for (const [key, tally] of rows) {
    yield `| ${key} | ${grouped(tally.covered)} | ${grouped(tally.total)} | ${percentage(tally)} |\n`;
  }
}

export function* githubSummary(run: Run): Iterable<string> {
  const all = run.files.flatMap(incidents);
  const headline = (incident: Incident): string => htmlLine(`${place(incident)}: ${title(incident)}`);
  const folded = (incident: Incident): string => {
    const text = html(abridged(printable(details(incident)), LONGEST_TEXT));
    return `<details><summary>${headline(incident)}</summary><pre>${text}</pre></details>`;
  };
  const faults = [...runFaults(run), ...run.notRun.map((path) => `${path}: ${NOT_RUN}`)];
  const notes = run.files.flatMap((file) => fileNotes(file).map((note) => `${file.path}: ${note}`));

  yield `## ${run.ok ? '✅ tcl-test passed' : '❌ tcl-test failed'}\n\n${totalsLine(run)}\n`;
  yield* section('Problems', faults, htmlLine);
  yield* section(
    'Failures',
    all.filter(({ kind }) => kind !== 'flaky'),
    folded,
  );
  yield* section(
    'Flaky tests',
    all.filter(({ kind }) => kind === 'flaky'),
    headline,
  );
  yield* coverageTable(run);
  yield* section('Notes', [...runNotices(run), ...notes], htmlLine);
  yield '\n';
}
