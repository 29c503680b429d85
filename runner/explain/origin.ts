/**
 * Places a stack in the project's files. Tcl gives only lines within bodies, and names as they were called, so each
 * quoted command is sought by its text. One that fits several places equally well is folded: a wrong place is worse.
 */
import { inside } from '../../interp/syntax/words';
import type { Frame, Origin } from '../model/origin';
import type { SourceCommand, SourceCommands } from './source-commands';
import { readStack, type StackEntry, tailOf } from './stack';

const LINES_AROUND = 2;
const MOST_TEST_LINES = 8;
const LONGEST_LINE = 200;

/** A deep stack keeps its innermost and its outermost frames. */
const KEPT = { inner: 8, outer: 4 };

/** A line that is known without a stack: that of a test, or of an `exit`. */
export interface Place {
  file: SourceCommands;
  line: number;
}

interface Step {
  entry: StackEntry;
  found?: SourceCommand;
}

/** Narrows the candidates by each test in turn, unless it would leave none. Commands on one line are one place. */
function onlyOne(
  candidates: SourceCommand[],
  ...tests: ((candidate: SourceCommand) => boolean)[]
): SourceCommand | undefined {
  let left = candidates;
  for (const test of tests) {
    const passing = left.length > 1 ? left.filter(test) : left;
    if (passing.length > 0) left = passing;
  }
  const [first] = left;
  return left.every(({ file, line }) => file === first?.file && line === first.line) ? first : undefined;
}

/** How many parts two paths share at their ends. */
function sharedEnd(a: string, b: string): number {
  const [first, second] = [a, b].map((path) => path.split(/[\\/]/).reverse()) as [string[], string[]];
  const differs = first.findIndex((part, index) => part !== second[index]);
  return differs < 0 ? first.length : differs;
}

function inFile(candidates: SourceCommand[], path: string, line?: number): SourceCommand | undefined {
  const onLine = candidates.filter((each) => each.line === line);
  const shared = (each: SourceCommand): number => sharedEnd(each.file.path, path);
  // Tcl cuts a long path short.
  const most = Math.max(path.endsWith('...') ? 0 : 1, ...onLine.map(shared));
  return onlyOne(onLine.filter((each) => shared(each) === most));
}

function isInTimer({ holder }: SourceCommand): boolean {
  return holder?.body !== undefined && tailOf(holder.command.word(0) ?? '') === 'after';
}

/** `outer` are the commands that led to this one, nearest first. */
function find(entry: StackEntry, files: SourceCommands[], outer: SourceCommand[]): SourceCommand | undefined {
  const { file, body, line } = entry;
  const candidates = files.flatMap((each) => each.quotedBy(entry));
  if (file !== undefined) return inFile(candidates, file, line);
  const isOnLine = (each: SourceCommand): boolean =>
    each.bodies(body?.name).some((word) => each.lineWithin(word) === line);
  if (body) {
    const qualifier = body.label.split(/::| /).at(-2);
    const named = candidates.filter((each) => each.bodies(body.name).length > 0);
    // Tcl may cut a long name short before its last part, and then only the command's text can tell.
    if (named.length === 0 && body.name.endsWith('...'))
      return onlyOne(
        candidates.filter((each) => each.bodies().length > 0),
        (each) => each.mayHaveRun,
      );
    return onlyOne(
      named,
      // Snit puts lines of its own before a body, so there the line could fit another command by chance.
      (each) => !body.isShifted && isOnLine(each),
      (each) => each.mayHaveRun,
      (each) => Boolean(qualifier) && each.bodies(qualifier).length > 0,
      (each) => Boolean(qualifier) && each.file.text.includes(`${qualifier}::${body.name}`),
      (each) => each.file === outer[0]?.file,
    );
  }
  if (entry.isTimer) return onlyOne(candidates.filter(isInTimer), (each) => each.mayHaveRun);
  for (const around of outer) {
    const within = candidates.filter((each) => each !== around && around.holds(each));
    if (within.length > 0) return onlyOne(within, isOnLine, (each) => each.mayHaveRun);
  }
  // A callback or a lambda is written in one place and run in another. With no line, the next entry holds this one.
  return line === undefined
    ? undefined
    : onlyOne(candidates.filter((each) => each.bodies().length > 0 && isOnLine(each)));
}

/** Whether the last word of a `return` could have given the message. One that is all substitutions proves nothing. */
function couldSay({ file, command }: SourceCommand, message: string): boolean {
  const word = command.words.at(-1);
  if (!word) return false;
  const span = inside(word);
  let text = file.text.slice(span.start, span.end);
  for (const { start, end } of word.nested.toReversed())
    text = `${text.slice(0, start - span.start)}${text.slice(end - span.start)}`;
  const parts = text.split(/\[[\s;]*\]|\$\{[^}]*\}|\$[\w:]+(?:\([^)]*\))?|\s*\\\n\s*|\\./);
  let at = 0;
  for (const part of parts) {
    at = message.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return parts.some((part) => /\w\w/.test(part));
}

/** `return -code error` leaves its own proc out of the stack. It is known by the proc's name and by its message. */
function returnedFrom({ command }: StackEntry, message: string, files: SourceCommands[]): Step[] {
  const words = command.trim().split(/\s+/, 3);
  const steps = files.flatMap(({ errorReturns }) =>
    errorReturns.flatMap((found) => {
      const label = words.find((word) => found.bodies(tailOf(word)).length > 0);
      if (label === undefined || !couldSay(found, message)) return [];
      return { entry: { command: '', isCut: false, body: { name: tailOf(label), label } }, found };
    }),
  );
  return steps.length === 1 ? steps : [];
}

function shortened(line: string): string {
  return line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line;
}

function frameAt({ file, line }: Place): Frame {
  return { path: file.path, line, text: shortened(file.slice(line, line).join('').trim()) };
}

function commandFrame(found: SourceCommand): Frame {
  const { start, end } = found.command;
  const [first = ''] = found.file.text.slice(start, Math.min(end, start + LONGEST_LINE + 1)).split('\n', 1);
  return { path: found.file.path, line: found.line, text: shortened(first.trim()) };
}

function excerpt(file: SourceCommands, first: number, last: number): Origin['excerpt'] {
  const firstLine = Math.max(1, first);
  return { firstLine, lines: file.slice(firstLine, last).map(shortened) };
}

/** A loop or a `[…]` around the command that failed is no further step of the way, but may tell whose body it is. */
function framesOf(steps: Step[]): Frame[] {
  const frames: Frame[] = [];
  let inner: SourceCommand | undefined;
  let folded = 0;
  for (const { entry, found } of steps) {
    const within = entry.body?.label ?? entry.part;
    const last = frames.at(-1);
    // A proc that calls itself is told once.
    if (found && found === inner && entry.body) {
      folded++;
      continue;
    }
    if (!found) folded += Number(entry.body !== undefined || entry.file !== undefined);
    else if (last && inner && found.holds(inner) && !(last.within && within)) last.within ??= within;
    else frames.push({ ...commandFrame(found), within, ...(folded > 0 && { folded }) });
    if (found) [inner, folded] = [found, 0];
  }
  const dropped = frames.splice(KEPT.inner, frames.length - KEPT.inner - KEPT.outer);
  const next = frames[KEPT.inner];
  if (next && dropped.length > 0)
    next.folded = dropped.reduce((sum, frame) => sum + 1 + (frame.folded ?? 0), next.folded ?? 0);
  return frames;
}

/** `test` is where the test that raised the error is defined. Undefined when no command of the stack is found. */
export function stackOrigin(stack: string, files: SourceCommands[], test?: Place): Origin | undefined {
  const { message, entries } = readStack(stack);
  const testCommand = test?.file.startingOn(test.line);
  const outer = testCommand ? [testCommand] : [];
  const steps: Step[] = [];
  for (const entry of entries.toReversed()) {
    // A body that is not in braces, or that a wrapper built, is known only by its test.
    const found = find(entry, files, outer) ?? (entry.part ? testCommand : undefined);
    if (found && !outer.includes(found)) outer.unshift(found);
    steps.unshift({ entry, found });
  }
  if (entries[0]) steps.unshift(...returnedFrom(entries[0], message, files));
  const innermost = steps.find(({ found }) => found)?.found;
  if (!innermost) return undefined;
  return {
    frames: framesOf(steps),
    excerpt: excerpt(innermost.file, innermost.line - LINES_AROUND, innermost.line + LINES_AROUND),
    ...((!steps[0]?.found || innermost === testCommand) && {
      raisedBy: shortened(steps[0]?.entry.command.trim().split('\n', 1)[0] ?? ''),
    }),
  };
}

/** For a failure with no stack. A test is shown from its first line; any other command among its neighbours. */
export function placeOrigin(place: Place, isTest: boolean): Origin | undefined {
  const { file, line } = place;
  if (file.slice(line, line).length === 0) return undefined;
  const command = file.startingOn(line)?.command;
  const last = Math.min(command ? file.lines.line(command.end - 1) : line, line + MOST_TEST_LINES - 1);
  return {
    frames: [frameAt(place)],
    excerpt: isTest ? excerpt(file, line, last) : excerpt(file, line - LINES_AROUND, line + LINES_AROUND),
  };
}
