/** The pretty reporter's account of each failure and each empty file. It is loaded only when there is one. */
import type { Run } from '../../runner/model/run';
import type { Invocation } from '../reporter';
import { testTitle } from '../findings';
import {
  byCause,
  type Group,
  groupedBy,
  hintsOf,
  type Incident,
  incidents,
  innermost,
  isWholeScript,
  place,
} from '../incidents';
import { abridged, counted, firstOf, grouped, printable, printableLine } from '../text';
import { differenceLines } from './difference';
import { originLines } from './origin';
import { rerunCommand } from './rerun';
import type { Colors } from './verdicts';

const MOST_IN_FULL = 50;
const MOST_FILES_NAMED = 10;
const MOST_TESTS_NAMED = 5;
const MOST_QUOTED_LINES = 30;
const MOST_EMPTY_LINES = 6;
const LONGEST_LINE = 400;

function line(text: string): string {
  return printableLine(abridged(text, LONGEST_LINE));
}

/** The start and the end of a stack or of output, behind a rule that sets it off from our own words. */
function quoted(label: string, text: string, colors: Colors, most = MOST_QUOTED_LINES): string[] {
  const lines = text.trimEnd().split(/\r?\n/);
  const hidden = lines.length - most;
  if (hidden > 1) lines.splice(most / 2, hidden, `… ${counted(hidden, 'line')} left out`);
  return [
    colors.dim(label),
    ...lines.map((each) => `${colors.dim('│')} ${printable(abridged(each, LONGEST_LINE))}`),
  ];
}

/** A message may start with its file, for reports that show no place beside it. */
function besidePlace(incident: Incident): string {
  const { message } = incident.failure;
  const said = [place(incident), incident.path].find((at) => message.startsWith(`${at}: `));
  return said ? message.slice(said.length + 2) : message;
}

function headline(incident: Incident, colors: Colors): string {
  const { kind, test, file } = incident;
  const mark = kind === 'flaky' ? colors.yellow('↻') : colors.red('✗');
  const subject =
    test && !isWholeScript(file) ? line(testTitle(test)) : colors.red(line(besidePlace(incident)));
  const flaky = kind === 'flaky' ? colors.yellow('  flaky: failed, then passed on a retry') : '';
  return `${mark} ${colors.bold(printableLine(place(incident)))}  ${subject}${flaky}`;
}

/** The others are named by file. Those that say something else than the first, or elsewhere, have a line each. */
function othersLines([first, ...others]: Group, colors: Colors): string[] {
  if (others.length === 0) return [];
  const besides = (other: Incident): string => {
    const { message, origin } = other.failure;
    const at = place(innermost(other));
    const isElsewhere = origin && origin.frames.length > 1 && at !== place(innermost(first));
    return `${message === first.failure.message ? '' : `  ${message}`}${isElsewhere ? `  at ${at}` : ''}`;
  };
  const rows = groupedBy(others, (other) => other.path + besides(other));
  const lines = rows.slice(0, MOST_FILES_NAMED).map((group) => {
    const names = group.flatMap(({ test, file }) => (test && !isWholeScript(file) ? test.name : []));
    return `  ${line(`${place(group[0])}  ${firstOf(names, MOST_TESTS_NAMED)}`.trimEnd())}${colors.dim(line(besides(group[0])))}`;
  });
  if (rows.length > lines.length) lines.push(`  and ${grouped(rows.slice(lines.length).flat().length)} more`);
  return [colors.yellow(`The same failure ${grouped(others.length + 1)} times. The others:`), ...lines];
}

/** A stack starts with its error's message, which has been shown already. */
function frames(stack: string, message: string): string {
  const isRepeat = message.length <= LONGEST_LINE && stack.startsWith(`${message}\n    `);
  return isRepeat ? stack.slice(message.length + 1) : stack;
}

/** The first line of a message has been shown. The rest of it is known only from the stack. */
function restOfMessage(stack: string, message: string): string {
  const [whole = ''] = stack.split(/\n {4}(?:while |invoked from|\()/, 1);
  return whole.trimStart().startsWith(`${message}\n`) ? whole.trimStart().slice(message.length + 1) : '';
}

function details(incident: Incident, colors: Colors, verbose: boolean): string[] {
  const { failure, test, file, output } = incident;
  const { message, expected, actual, match, stack, errorCode, origin, differences = [] } = failure;
  // An interpreter prints the stack of an error that ends it.
  const printed = stack ? `\n${output}`.replace(`\n${stack}`, '').slice(1) : output;
  const code = errorCode && errorCode !== 'NONE' ? colors.dim(`  (error code ${line(errorCode)})`) : '';
  // The stack is shown as Tcl wrote it only on request, or where it could not be placed.
  const isRaw =
    stack &&
    (verbose ||
      !origin ||
      (test && origin.frames.length === 1 && !origin.frames[0]?.within && !isWholeScript(file)));
  const rest = stack && !isRaw ? restOfMessage(stack, message) : '';
  return [
    ...(test && !isWholeScript(file) ? [colors.red(line(message)) + code] : []),
    ...(rest.trim() ? quoted('', rest, colors).slice(1) : []),
    ...(expected !== undefined && actual !== undefined
      ? differenceLines(expected, actual, match, colors)
      : []),
    ...differences.map((text) => colors.yellow(line(text))),
    ...(origin ? originLines(origin, place(incident), colors) : []),
    ...(isRaw ? quoted('Stack', frames(stack, message), colors) : []),
    ...(printed.trim() ? quoted('Output', printed, colors) : []),
  ];
}

/** What the empty files printed, which is often their reason for running no test. */
export function* emptyFileLines({ files }: Run, colors: Colors): Iterable<string> {
  const empty = files.filter(({ status, output }) => status === 'empty' && output.trim());
  for (const { path, output } of empty.slice(0, MOST_FILES_NAMED)) {
    const [, ...lines] = quoted('', output.replace(/^\s*\n/, ''), colors, MOST_EMPTY_LINES);
    yield `${colors.yellow('○')} ${colors.bold(printableLine(path))}  ran no test, and printed:`;
    for (const text of lines) yield `  ${text}`;
  }
  if (empty.length > MOST_FILES_NAMED)
    yield colors.dim(
      `and ${counted(empty.length - MOST_FILES_NAMED, 'more empty file')}. --reporter json has all.`,
    );
}

export function* failureLines(
  run: Run,
  colors: Colors,
  invocation: Invocation,
  verbose: boolean,
): Iterable<string> {
  // Flaky tests go last, so that they never crowd out a failure.
  const rank = ([{ kind }]: Group): number => Number(kind === 'flaky');
  const groups = byCause(run.files.flatMap(incidents)).sort((a, b) => rank(a) - rank(b));
  for (const [index, group] of groups.slice(0, MOST_IN_FULL).entries()) {
    const [incident] = group;
    if (index > 0) yield '';
    yield headline(incident, colors);
    const body = [
      ...details(incident, colors, verbose),
      ...othersLines(group, colors),
      ...hintsOf(group)
        .slice(0, MOST_TESTS_NAMED)
        .map((hint) => `${colors.cyan('Hint:')} ${printableLine(hint)}`),
      `${colors.dim('Rerun:')} ${rerunCommand(run, incident, invocation)}`,
    ];
    for (const text of body) yield `  ${text}`;
  }
  const rest = groups.slice(MOST_IN_FULL).flat();
  if (rest.length === 0) return;
  yield `\n${colors.bold(`${grouped(rest.length)} more, in brief:`)}`;
  for (const incident of rest) yield headline(incident, colors);
}
