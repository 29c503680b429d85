/** The `junit` reporter: a suite for each file, in the dialect that Jenkins and GitLab read. */
import { Builder } from 'xml2js';
import type { FileResult, Run, TestResult } from '../runner/model/run';
import { coverageNotices, fileNotes, NOT_RUN, runFaults, runNotices } from './findings';
import { type Incident, incidents, incidentText } from './incidents';
import { abridged, printable, printableLine } from './text';

/** libxml2, which GitLab uses, refuses a text node over 10 MB. */
const LONGEST_TEXT = 1_000_000;

/** The suite that holds what belongs to no file. */
const RUN_SUITE = 'tcl-test';

type Attributes = Record<string, string | number | undefined>;

/** An element as xml2js takes it: attributes under `$`, text under `_`, children under their tags. */
type Element = Record<string, unknown>;

interface Suite {
  attributes: Attributes;
  counts: Record<'tests' | 'failures' | 'errors' | 'skipped', number>;
  /** Made only as they are written. */
  children(): Iterable<[tag: string, element: Element]>;
}

/** Setting up a document costs xml2js as much as writing a case, so cases go through it this many at a time. */
const BATCH = 100;

const builder = new Builder({ headless: true });

function element(attributes: Attributes, text?: string): Element {
  const $: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) $[name] = abridged(printableLine(String(value)), LONGEST_TEXT);
  }
  return text ? { $, _: abridged(printable(text), LONGEST_TEXT) } : { $ };
}

function startTag(tag: string, attributes: Attributes): string {
  return builder.buildObject({ [tag]: element(attributes) }).replace(/\/>$/, '>');
}

/** The children of a suite, without the tags around them. */
function* childrenText(suite: Suite): Iterable<string> {
  let batch: Record<string, Element[]> = {};
  let count = 0;
  const text = (): string => {
    const whole = builder.buildObject({ testsuite: batch });
    return whole.slice(whole.indexOf('\n') + 1, whole.lastIndexOf('\n') + 1);
  };
  for (const [tag, child] of suite.children()) {
    (batch[tag] ??= []).push(child);
    if (++count % BATCH !== 0) continue;
    yield text();
    batch = {};
  }
  yield text();
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function properties(name: string, values: string[]): Element {
  return { property: values.map((value) => element({ name, value })) };
}

function outcome(incident: Incident): Element {
  const { kind, file, failure, output } = incident;
  const tag = { failed: 'failure', error: 'error', flaky: 'flakyFailure' }[kind];
  const type = kind === 'error' ? file.error?.kind : 'failure';
  // GitLab ignores flakyFailure, but shows the output.
  const printed = kind === 'flaky' ? `flaky: failed, then passed on a retry\n${output}` : output;
  return {
    [tag]: element({ message: failure.message, type }, incidentText(incident)),
    ...(printed && { 'system-out': element({}, printed) }),
  };
}

/**
 * Readers take two cases of one name for one. The first of a name keeps it, and the others get a number that gives
 * no other case's name. Names are compared as they are written, and as readers trim them.
 */
function distinctNames(given: string[]): string[] {
  const names = given.map((name) => printableLine(name).trim() || '(no name)');
  const taken = new Set(names);
  const lastNumbers = new Map<string, number>();
  return names.map((name) => {
    let number = (lastNumbers.get(name) ?? 0) + 1;
    while (number > 1 && taken.has(`${name} (${number})`)) number++;
    lastNumbers.set(name, number);
    return number === 1 ? name : `${name} (${number})`;
  });
}

function testCase(file: FileResult, test: TestResult, name: string, incident?: Incident): Element {
  const { line, durationMs, status, skipReason } = test;
  return {
    ...element({ name, classname: file.path, file: test.file ?? file.path, line, time: seconds(durationMs) }),
    ...(status === 'skipped' && { skipped: element({ message: skipReason }) }),
    ...(incident && outcome(incident)),
  };
}

function fileSuite(file: FileResult): Suite {
  const { path } = file;
  const found = incidents(file);
  const outsideTests = found.find(({ test }) => !test);
  return {
    attributes: { name: path, file: path, time: seconds(file.durationMs) },
    counts: {
      tests: file.tests.length + (outsideTests ? 1 : 0),
      failures: found.filter(({ kind }) => kind === 'failed').length,
      errors: found.filter(({ kind }) => kind === 'error').length,
      skipped: file.tests.filter(({ status }) => status === 'skipped').length,
    },
    *children() {
      const notes = fileNotes(file);
      if (notes.length > 0) yield ['properties', properties('note', notes)];
      const byTest = new Map(found.map((incident) => [incident.test, incident]));
      const names = distinctNames([...file.tests.map(({ name }) => name), path]);
      for (const [index, test] of file.tests.entries())
        yield ['testcase', testCase(file, test, names[index] as string, byTest.get(test))];
      if (outsideTests) {
        const attributes = {
          name: names.at(-1),
          classname: path,
          file: path,
          line: outsideTests.line,
          time: seconds(0),
        };
        yield ['testcase', { ...element(attributes), ...outcome(outsideTests) }];
      }
      if (file.output) yield ['system-out', element({}, file.output)];
    },
  };
}

/** Readers fail a build only for a test case, so each reason to fail becomes one. */
function faultSuite(
  name: string,
  faults: Record<'name' | 'type' | 'message', string>[],
  notices: string[],
): Suite {
  const time = seconds(0);
  return {
    attributes: { name, time },
    counts: { tests: faults.length, failures: 0, errors: faults.length, skipped: 0 },
    *children() {
      if (notices.length > 0) yield ['properties', properties('warning', notices)];
      for (const { message, type, ...fault } of faults) {
        const error = element({ message, type }, message);
        yield ['testcase', { ...element({ name: fault.name, classname: name, time }), error }];
      }
    },
  };
}

export function* junitReport(run: Run): Iterable<string> {
  const names = distinctNames(runFaults(run).map((message) => message.split('\n', 1)[0] ?? ''));
  const faults = runFaults(run).map((message, index) => ({
    name: names[index] as string,
    type: 'run',
    message,
  }));
  const notices = [...runNotices(run), ...coverageNotices(run)];
  const suites = [
    ...run.files.map(fileSuite),
    ...run.notRun.map((path) => faultSuite(path, [{ name: path, type: 'not-run', message: NOT_RUN }], [])),
    ...(faults.length + notices.length > 0 ? [faultSuite(RUN_SUITE, faults, notices)] : []),
  ];
  const sum = (key: keyof Suite['counts']): number =>
    suites.reduce((all, { counts }) => all + counts[key], 0);
  const totals = {
    tests: sum('tests'),
    failures: sum('failures'),
    errors: sum('errors'),
    skipped: sum('skipped'),
  };
  // The schema's timestamp has no fraction and no zone.
  const timestamp = run.startedAt.slice(0, 'YYYY-MM-DDThh:mm:ss'.length);

  yield '<?xml version="1.0" encoding="UTF-8"?>\n';
  yield `${startTag('testsuites', { name: RUN_SUITE, ...totals, time: seconds(run.durationMs) })}\n`;
  for (const suite of suites) {
    yield `${startTag('testsuite', { ...suite.attributes, ...suite.counts, timestamp })}\n`;
    yield* childrenText(suite);
    yield '</testsuite>\n';
  }
  yield '</testsuites>\n';
}
