/** The failures of a run as reporters tell them: each with its place and its hint, and those of one cause together. */
import type { Frame, Origin } from '../runner/model/origin';
import type { Failure, FileResult, TestResult } from '../runner/model/run';
import { testTitle } from './findings';
import { counted, dedented } from './text';

export interface Place {
  path: string;
  line?: number;
}

/** One thing that went wrong in a file: a failed or flaky test, or the error that ended the file. */
export interface Incident extends Place {
  file: FileResult;
  /** For an error, the test that was running, if any. */
  test?: TestResult;
  kind: 'failed' | 'flaky' | 'error';
  failure: Failure;
  output: string;
}

/** The whole script is the one test, so its name says nothing that its path does not. */
export function isWholeScript({ judgedBy }: FileResult): boolean {
  return judgedBy === 'exit-code' || judgedBy === 'golden';
}

function testIncident(file: FileResult, test: TestResult): Incident {
  return {
    file,
    test,
    kind: test.status === 'failed' ? 'failed' : 'flaky',
    failure: test.failure ?? { message: 'the test failed' },
    path: test.file ?? file.path,
    line: test.line,
    output: test.output ?? (file.judgedBy === 'exit-code' ? file.output : ''),
  };
}

/** A test that was running when its file ended shares one incident with that error. */
function unhintedIncidents(file: FileResult): Incident[] {
  const found = file.tests
    .filter((test) => test.status === 'failed' || test.flaky)
    .map((test) => testIncident(file, test));
  const { error, output } = file;
  if (!error) return found;
  const { message, stack, origin, hint, line, file: path = file.path } = error;
  const ending = { kind: 'error' as const, failure: { message, stack, origin, hint } };
  const running = found.findLast(({ kind, test }) => kind === 'failed' && test?.name === error.test);
  if (!running) return [...found, { file, ...ending, path, line, output }];
  const place = running.line === undefined && { path, line };
  return found.with(found.indexOf(running), {
    ...running,
    ...ending,
    ...place,
    output: running.output || (file.judgedBy === 'tcltest' ? '' : output),
  });
}

/** A hint that no failure carries, as in a run saved by release 0.1.0, is about the file's error or its first failure. */
export function incidents(file: FileResult): Incident[] {
  const found = unhintedIncidents(file);
  const about = found.find(({ kind }) => kind === 'error') ?? found[0];
  if (about && file.hint && !found.some(({ failure }) => failure.hint))
    about.failure = { ...about.failure, hint: file.hint };
  return found;
}

/** From this many failures with one cause, only the first is told in full. */
const MANY = 3;

export type Group = [first: Incident, ...others: Incident[]];

export function groupedBy(all: Incident[], key: (incident: Incident) => string): Group[] {
  const groups = new Map<string, Group>();
  for (const incident of all) {
    const name = key(incident);
    const group = groups.get(name);
    if (group) group.push(incident);
    else groups.set(name, [incident]);
  }
  return [...groups.values()];
}

/** One line of code that raises one kind of error is one cause, whatever values its message quotes. */
function raisedAt(incident: Incident): string | undefined {
  const { origin, stack, message } = incident.failure;
  if (!origin || stack === undefined || origin.frames.length < 2) return undefined;
  return JSON.stringify([incident.kind, place(innermost(incident)), message.replace(/".*"|\d+/g, '')]);
}

/**
 * An error is one cause whatever each test expected. Wrong results are one only when they are the same, and so are
 * scripts that have only their output to explain an exit code.
 */
function saying({ kind, file, output, failure: { message, stack, expected, actual } }: Incident): string {
  const evidence = file.judgedBy === 'exit-code' ? [output] : [expected, actual];
  return JSON.stringify([kind, message, stack === undefined && evidence]);
}

/** Groups the incidents that share a cause with many others. The rest stand alone, and all keep their order. */
export function byCause(all: Incident[]): Group[] {
  const groupOf = new Map<Incident, Group>();
  for (const cause of [raisedAt, saying]) {
    const open = all.filter((incident) => !groupOf.has(incident) && cause(incident) !== undefined);
    for (const group of groupedBy(open, (incident) => cause(incident) ?? ''))
      if (group.length >= MANY) for (const incident of group) groupOf.set(incident, group);
  }
  return [...new Set(all.map((incident): Group => groupOf.get(incident) ?? [incident]))];
}

export function hintsOf(group: Group): string[] {
  return [...new Set(group.flatMap(({ failure }) => failure.hint ?? []))];
}

export function place({ path, line }: Place): string {
  return line === undefined ? path : `${path}:${line}`;
}

/** The innermost place in the project's own code. Failing that, the place of the test. */
export function innermost(incident: Incident): Place {
  return incident.failure.origin?.frames[0] ?? incident;
}

export function withinText({ within }: Frame): string {
  return within === undefined ? '' : ` in ${within.replace(/^test (body|setup|cleanup)$/, "the test's $1")}`;
}

export function foldedText({ folded = 0 }: Frame): string[] {
  return folded > 0 ? [`… ${counted(folded, 'call')} not shown`] : [];
}

/** The lines around the innermost place, less the indent that they share and blank lines at either end. */
export function excerptOf({
  frames,
  excerpt,
}: Origin): { number: number; text: string; isMarked: boolean }[] {
  const lines = dedented(excerpt.lines);
  return lines
    .map((line, index) => {
      const number = excerpt.firstLine + index;
      return { number, text: line, isMarked: number === frames[0]?.line };
    })
    .slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}

function originText(origin: Origin): string[] {
  const [first, ...outer] = origin.frames as [Frame, ...Frame[]];
  const lines = excerptOf(origin);
  const width = String(lines.at(-1)?.number).length;
  return [
    `at ${place(first)}${withinText(first)}`,
    ...lines.map(({ number, text, isMarked }) =>
      `${isMarked ? '>' : ' '} ${String(number).padStart(width)} | ${text}`.trimEnd(),
    ),
    ...outer.flatMap((frame) => [
      ...foldedText(frame),
      `from ${place(frame)}${withinText(frame)}: ${frame.text}`,
    ]),
  ];
}

/** An incident as plain text, for formats that have one field for it. */
export function incidentText(incident: Incident): string {
  const {
    message,
    expected,
    actual,
    match,
    stack,
    errorCode,
    origin,
    differences = [],
    hint,
  } = incident.failure;
  const labelled = (label: string, text?: string): string[] =>
    text === undefined ? [] : [`${label}:${text.includes('\n') ? '\n' : ' '}${text}`];
  return [
    `${place(incident)}${incident.test ? ` ${testTitle(incident.test)}` : ''}`,
    message,
    ...differences,
    ...labelled(match ? `Expected (${match})` : 'Expected', expected),
    ...labelled('Actual', actual),
    ...(origin ? originText(origin) : []),
    ...labelled('Hint', hint),
    ...labelled('Stack', stack),
    ...labelled('Error code', errorCode),
  ].join('\n');
}
