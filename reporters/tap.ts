/** The `tap` reporter: a subtest for each file, with YAML diagnostics. It says version 13, since `prove` refuses 14. */
import { fileFailed, type FileResult, type Run, type TestResult } from '../runner/model/run';
import { coverageNotices, fileNotes, NOT_RUN, runFaults, runNotices, testTitle } from './findings';
import { type Incident, incidents, place, withinText } from './incidents';
import { abridged, printable, printableLine, spelled } from './text';

const SUBTEST = '    ';

/** `prove` reads a quoted string with a regular expression that gives up after 32,766 steps. */
const LONGEST_VALUE = 16_000;

/** A `#` would start a directive, and a final `{` a buffered subtest. */
function escaped(text: string): string {
  return printableLine(text)
    .replace(/\{(?=\s*$)/, spelled)
    .replace(/[\\#]/g, '\\$&');
}

function point(ok: boolean, number: number, title: string, skip?: string): string {
  const directive = skip === undefined ? '' : ` # SKIP ${escaped(skip)}`;
  return `${ok ? 'ok' : 'not ok'} ${number} - ${escaped(title)}${directive}`.trimEnd() + '\n';
}

/** Values are JSON, which is the part of YAML that all TAP readers share: `prove` fails on a YAML library's `|-`. */
function yaml(fields: object, indent: string): string {
  const member = ([key, value]: [string, unknown]): string => {
    if (value === undefined) return '';
    if (typeof value === 'object' && value) return `${indent}${key}:\n${yaml(value, `${indent}  `)}`;
    const scalar = typeof value === 'string' ? abridged(printable(value), LONGEST_VALUE) : value;
    return `${indent}${key}: ${JSON.stringify(scalar)}\n`;
  };
  return Object.entries(fields).map(member).join('');
}

function diagnostics(fields: object, indent: string): string {
  return `${indent}  ---\n${yaml(fields, `${indent}  `)}${indent}  ...\n`;
}

function incidentFields({ kind, failure, path, line, output }: Incident): object {
  const { origin, differences, ...told } = failure;
  return {
    flaky: kind === 'flaky' || undefined,
    ...told,
    differences: differences?.join('\n'),
    at: { file: path, line },
    origin: told.stack && origin?.frames.map((frame) => place(frame) + withinText(frame)).join('\n'),
    output: output || undefined,
  };
}

function testPoint(test: TestResult, number: number): string {
  const skip = test.status === 'skipped' ? (test.skipReason ?? '') : undefined;
  return SUBTEST + point(test.status !== 'failed', number, testTitle(test), skip);
}

function* subtest(file: FileResult, number: number): Iterable<string> {
  const byTest = new Map(incidents(file).map((incident) => [incident.test, incident]));
  let count = 0;
  yield `# Subtest: ${escaped(file.path)}\n`;
  for (const test of file.tests) {
    yield testPoint(test, ++count);
    const incident = byTest.get(test);
    if (incident) yield diagnostics(incidentFields(incident), SUBTEST);
  }
  const outsideTests = byTest.get(undefined);
  if (outsideTests) {
    yield SUBTEST + point(false, ++count, `${file.path} did not finish`);
    yield diagnostics(incidentFields(outsideTests), SUBTEST);
  }
  yield `${SUBTEST}1..${count}\n`;

  const notes = fileNotes(file).join('; ');
  if (file.status === 'empty')
    return yield (
      point(true, number, file.path, notes) + (file.output && diagnostics({ output: file.output }, ''))
    );
  yield point(!fileFailed(file), number, file.path);
  const { kind, message, test } = file.error ?? {};
  if (!message && !notes && !file.hint) return;
  yield diagnostics(
    { kind, message, test, hint: file.hint, flaky: file.flaky, note: notes || undefined },
    '',
  );
}

export function* tapReport(run: Run): Iterable<string> {
  let count = 0;
  yield 'TAP version 13\n';
  for (const file of run.files) yield* subtest(file, ++count);
  for (const path of run.notRun) yield point(false, ++count, path) + diagnostics({ message: NOT_RUN }, '');
  for (const fault of runFaults(run)) {
    const [title = '', ...more] = fault.split('\n');
    yield point(false, ++count, title) + (more.length > 0 ? diagnostics({ message: fault }, '') : '');
  }
  for (const notice of [...runNotices(run), ...coverageNotices(run)])
    yield `# Warning: ${printableLine(notice)}\n`;
  yield `1..${count}\n`;
}
