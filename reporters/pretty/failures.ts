/** The pretty reporter's account of each failure. It is loaded only when there is one. */
import type { Run } from '../../runner/model/run';
import type { Invocation } from '../reporter';
import { byCause, type Group, groupedBy, type Incident, incidents, place, testTitle } from '../findings';
import { abridged, counted, firstOf, grouped, printable, printableLine } from '../text';
import { differenceLines } from './difference';
import { rerunCommand } from './rerun';
import type { Colors } from './verdicts';

const MOST_IN_FULL = 50;
const MOST_FILES_NAMED = 10;
const MOST_TESTS_NAMED = 5;
const MOST_QUOTED_LINES = 30;
const LONGEST_LINE = 400;

function line(text: string): string {
  return printableLine(abridged(text, LONGEST_LINE));
}

/** The start and the end of a stack or of output, behind a rule that sets it off from our own words. */
function quoted(label: string, text: string, colors: Colors): string[] {
  const lines = text.trimEnd().split(/\r?\n/);
  const hidden = lines.length - MOST_QUOTED_LINES;
  if (hidden > 1) lines.splice(MOST_QUOTED_LINES / 2, hidden, `… ${counted(hidden, 'line')} left out`);
  return [
    colors.dim(label),
    ...lines.map((each) => `${colors.dim('│')} ${printable(abridged(each, LONGEST_LINE))}`),
  ];
}

function headline(incident: Incident, colors: Colors): string {
  const { kind, test, file, failure } = incident;
  const mark = kind === 'flaky' ? colors.yellow('↻') : colors.red('✗');
  const subject =
    test && file.judgedBy !== 'exit-code' ? line(testTitle(test)) : colors.red(line(failure.message));
  const flaky = kind === 'flaky' ? colors.yellow('  flaky: failed, then passed on a retry') : '';
  return `${mark} ${colors.bold(printableLine(place(incident)))}  ${subject}${flaky}`;
}

function othersLines([, ...others]: Group, colors: Colors): string[] {
  if (others.length === 0) return [];
  const files = groupedBy(others, ({ path }) => path);
  const lines = files.slice(0, MOST_FILES_NAMED).map((group) => {
    const names = group.flatMap(({ test }) => test?.name ?? []);
    return `  ${line(`${place(group[0])}  ${firstOf(names, MOST_TESTS_NAMED)}`.trimEnd())}`;
  });
  if (files.length > lines.length) lines.push(`  and ${counted(files.length - lines.length, 'more file')}`);
  return [colors.yellow(`The same failure ${grouped(others.length + 1)} times. The others:`), ...lines];
}

/** A stack starts with its error's message, which has been shown already. */
function frames(stack: string, message: string): string {
  const isRepeat = message.length <= LONGEST_LINE && stack.startsWith(`${message}\n    `);
  return isRepeat ? stack.slice(message.length + 1) : stack;
}

function details({ failure, test, file, output }: Incident, colors: Colors): string[] {
  const { message, expected, actual, match, stack, errorCode } = failure;
  // An interpreter prints the stack of an error that ends it.
  const printed = stack ? `\n${output}`.replace(`\n${stack}`, '').slice(1) : output;
  const code = errorCode && errorCode !== 'NONE' ? ` (error code ${line(errorCode)})` : '';
  return [
    ...(test && file.judgedBy !== 'exit-code' ? [colors.red(line(message))] : []),
    ...(expected !== undefined && actual !== undefined
      ? differenceLines(expected, actual, match, colors)
      : []),
    ...(stack ? quoted(`Stack${code}`, frames(stack, message), colors) : []),
    ...(printed.trim() ? quoted('Output', printed, colors) : []),
  ];
}

export function* failureLines(run: Run, colors: Colors, invocation: Invocation): Iterable<string> {
  // Flaky tests go last, so that they never crowd out a failure.
  const rank = ([{ kind }]: Group): number => Number(kind === 'flaky');
  const groups = byCause(run.files.flatMap(incidents)).sort((a, b) => rank(a) - rank(b));
  const hinted = new Set<string>();
  for (const [index, group] of groups.slice(0, MOST_IN_FULL).entries()) {
    const [incident] = group;
    const hints = [...new Set(group.flatMap(({ file }) => (hinted.has(file.path) ? [] : (file.hint ?? []))))];
    for (const { file } of group) hinted.add(file.path);
    if (index > 0) yield '';
    yield headline(incident, colors);
    const body = [
      ...details(incident, colors),
      ...othersLines(group, colors),
      ...hints.map((hint) => `${colors.cyan('Hint:')} ${printableLine(hint)}`),
      `${colors.dim('Rerun:')} ${rerunCommand(run, incident, invocation)}`,
    ];
    for (const text of body) yield `  ${text}`;
  }
  const rest = groups.slice(MOST_IN_FULL).flat();
  if (rest.length === 0) return;
  yield `\n${colors.bold(`${grouped(rest.length)} more, in brief:`)}`;
  for (const incident of rest) yield headline(incident, colors);
}
