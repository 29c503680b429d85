/** The `github` reporter: workflow commands that annotate failing lines, and a job summary in Markdown. */
import { relative, resolve, sep } from 'node:path';
import { auditTotals, openLists } from '../runner/model/audit';
import { type ChangedCoverage, changedCoverage } from '../runner/model/changed-coverage';
import { coverageTotals } from '../runner/model/coverage';
import { mutantsOf, mutantTally } from '../runner/model/mutation';
import type { FileResult, Run } from '../runner/model/run';
import {
  changedHeadline,
  GAP_WORDS,
  gapsOf,
  gapsText,
  optionsHeadline,
  othersText,
  span,
  worstFirst,
} from './changes';
import {
  countsText,
  coverageNotices,
  fileNotes,
  NOT_RUN,
  runCounts,
  runFaults,
  runNotices,
} from './findings';
import { byCause, type Group, type Incident, incidents, incidentText, innermost, place } from './incidents';
import { mutantAnnotations } from './mutation/annotations';
import { abridged, duration, firstOf, grouped, percentage, printable, printableLine } from './text';

/** GitHub drops a summary over 1 MiB. These keep ours under it, even at three bytes a character. */
const LONGEST_TEXT = 4000;
const LONGEST_LINE = 300;
const LISTED = 30;

/** GitHub keeps no more annotations than this for a job. */
const MOST_ANNOTATIONS = 50;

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

function title([{ kind, test, file }, ...others]: Group): string {
  const outcome = { failed: 'failed', flaky: 'is flaky', error: 'did not finish' }[kind];
  return `${test?.name ?? file.path} ${outcome}${others.length > 0 ? `, and ${grouped(others.length)} more alike` : ''}`;
}

function outputText(output: string): string {
  return output.trim() && `\nOutput:\n${output.trimEnd()}`;
}

function details([first, ...others]: Group): string {
  const name = (other: Incident): string => `${place(other)} ${other.test?.name ?? ''}`.trimEnd();
  const alike = others.length > 0 ? `\nThe same failure in ${firstOf(others.map(name), LISTED)}` : '';
  return incidentText(first) + outputText(first.output) + alike;
}

function fileNotice(file: FileResult): string[] {
  const notes = fileNotes(file).join('; ');
  return notes ? [`${file.path}: ${notes}${file.status === 'empty' ? outputText(file.output) : ''}`] : [];
}

function* changeAnnotations(
  changed: ChangedCoverage,
  inRepository: (path: string) => string,
): Iterable<string> {
  for (const { command: name, option, path, line } of changed.options.filter(({ calls }) => calls === 0)) {
    const where = { file: inRepository(path), line, title: 'New option not tested' };
    yield command('warning', `No test passes ${option} to ${name}.`, where);
  }
  for (const source of worstFirst(changed)) {
    for (const gap of gapsOf(source).filter(({ state }) => state !== 'partial')) {
      const why = source.neverLoaded ? 'no test loads this file' : GAP_WORDS[gap.state];
      const where = { file: inRepository(source.path), line: gap.first, endLine: gap.last };
      yield command('warning', `${source.path}:${span(gap)}: ${why}`, {
        ...where,
        title: 'Changed lines not covered',
      });
    }
  }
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
  for (const group of byCause(run.files.flatMap(incidents))) {
    const { path, line } = innermost(group[0]);
    const where = { file: inRepository(path), line, title: title(group) };
    yield command(group[0].kind === 'flaky' ? 'warning' : 'error', details(group), where);
  }
  for (const path of run.notRun) yield command('error', `${path}: ${NOT_RUN}`, { file: inRepository(path) });
  for (const { path, line, title, message } of mutantAnnotations(run).slice(0, MOST_ANNOTATIONS))
    yield command('warning', message, { file: inRepository(path), line, title });
  const changed = changedCoverage(run);
  if (changed) yield* [...changeAnnotations(changed, inRepository)].slice(0, MOST_ANNOTATIONS);
  for (const notice of coverageNotices(run)) yield command('notice', notice, { title: 'tcl-test' });
  for (const file of run.files) {
    const level = file.flaky || file.status === 'empty' ? 'warning' : 'notice';
    for (const notice of fileNotice(file)) yield command(level, notice, { file: inRepository(file.path) });
  }
  if (changed) yield `${printableLine(changedHeadline(changed))}.\n`;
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

/** A text of several lines is folded under its first. */
function htmlText(text: string): string {
  const [first = '', ...rest] = text.split('\n');
  if (rest.length === 0) return htmlLine(first);
  const body = html(abridged(printable(rest.join('\n')), LONGEST_TEXT / 4));
  return `<details><summary>${htmlLine(first)}</summary><pre>${body}</pre></details>`;
}

function* changesSection(changed: ChangedCoverage): Iterable<string> {
  yield `\n### Changed lines\n\n<p><b>${htmlLine(changedHeadline(changed))}</b></p>\n`;
  const sources = worstFirst(changed);
  if (sources.length > 0) {
    yield '\n<table>\n<tr><th>File</th><th>Covered</th><th>Left to test</th></tr>\n';
    for (const source of sources.slice(0, LISTED)) {
      const cells = [
        source.path,
        `${grouped(source.covered)} of ${grouped(source.total)}`,
        gapsText(source, 12),
      ];
      yield `<tr>${cells.map((cell) => `<td>${htmlLine(cell)}</td>`).join('')}</tr>\n`;
    }
    if (sources.length > LISTED)
      yield `<tr><td colspan="3">and ${grouped(sources.length - LISTED)} more</td></tr>\n`;
    yield '</table>\n';
  }
  for (const text of othersText(changed)) yield `\n<p>${htmlLine(text)}</p>\n`;
  const options = changed.options.toSorted((a, b) => Math.sign(a.calls) - Math.sign(b.calls));
  yield* section(optionsHeadline(changed), options, ({ command: name, option, path, line, calls }) =>
    htmlLine(
      `${calls > 0 ? '✅' : '❌'} ${name} ${option} (${path}:${line})${calls > 0 ? '' : ': never passed'}`,
    ),
  );
}

function* coverageTable({ coverage, audit, mutation }: Run): Iterable<string> {
  const commands = Object.values(audit?.commands ?? {});
  const rows = Object.entries({
    ...(coverage && coverageTotals(Object.values(coverage.files))),
    ...auditTotals(commands),
    ...(mutation && { mutants: mutantTally(mutantsOf(mutation)) }),
  }).filter(([, { total }]) => total > 0);
  if (rows.length === 0) return;
  yield '\n### Coverage\n\n| | Covered | Total | Share |\n| --- | ---: | ---: | ---: |\n';
  for (const [key, tally] of rows) {
    yield `| ${key} | ${grouped(tally.covered)} | ${grouped(tally.total)} | ${percentage(tally)} |\n`;
  }
  const open = openLists(commands);
  if (open.length > 0) yield `\nThere may be more options than these: ${open.join(', ')}.\n`;
}

export function* githubSummary(run: Run): Iterable<string> {
  const groups = byCause(run.files.flatMap(incidents));
  const headline = (group: Group): string => htmlLine(`${place(innermost(group[0]))}: ${title(group)}`);
  const folded = (group: Group): string => {
    const text = html(abridged(printable(details(group)), LONGEST_TEXT));
    return `<details><summary>${headline(group)}</summary><pre>${text}</pre></details>`;
  };
  const faults = [...runFaults(run), ...run.notRun.map((path) => `${path}: ${NOT_RUN}`)];
  const changed = changedCoverage(run);

  yield `## ${run.ok ? '✅ tcl-test passed' : '❌ tcl-test failed'}\n`;
  if (changed) yield* changesSection(changed);
  yield `${changed ? '\n### Tests\n' : ''}\n${totalsLine(run)}\n`;
  yield* section('Problems', faults, htmlText);
  yield* section(
    'Failures',
    groups.filter(([{ kind }]) => kind !== 'flaky'),
    folded,
  );
  yield* section(
    'Flaky tests',
    groups.filter(([{ kind }]) => kind === 'flaky'),
    headline,
  );
  yield* section('Surviving mutants', mutantAnnotations(run), ({ path, line, message }) =>
    htmlText(`${path}:${line}\n${message}`),
  );
  yield* coverageTable(run);
  yield* section(
    'Notes',
    [...runNotices(run), ...coverageNotices(run), ...run.files.flatMap(fileNotice)],
    htmlText,
  );
  yield '\n';
}
