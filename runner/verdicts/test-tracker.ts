/**
 * Folds the agent's events about tests into results.
 *
 * A test file may start interpreters, threads and processes, and each may run tests. Those count as the file's
 * own unless they run within a test, which is then only testing them.
 */
import type { AgentEvent, MessageOf, Sender } from '../../interp/protocol';
import type { FileError, TestResult } from '../model/run';
import { hasTestName } from '../choose/find-tests';
import type { Names, RunningCommand, Stop } from './early-end';
import { DejaGnuResults } from './harnesses/dejagnu';
import { definesTests } from './no-tests';
import { describeFailure, FILTERED, firstLine, skipReason, type Locals } from './failure';

export interface OpenTest {
  name: string;
  description: string;
  /** Absolute, or empty. */
  file: string;
  line?: number;
  outputStart: number;
  /** When the runner heard of it. */
  since: number;
  counts: boolean;
  /** Failures that its own code added to tcltest's count, and where it first did. */
  counted?: { failures: number; at?: RunningCommand; outputEnd: number };
}

/** A line of execution: one thread, with all its interpreters. */
interface Thread {
  /** It was started from within a test. */
  isNested: boolean;
  open: OpenTest[];
}

interface Process {
  isFirst: boolean;
  main: Thread;
  threads: Map<string, Thread>;
  usesTcltest: boolean;
  /** The file that `runAllTests` in this process is running. */
  suiteFile: string;
  /** The file that it is running for `runAllTests` in its parent. */
  runsFile: string;
  hasExited: boolean;
  hasRunTests: boolean;
  /** `cleanupTests` has run since its last test. */
  hasSummedUp: boolean;
  /** The call that ended its script. */
  stop?: Pick<Stop, 'by' | 'commands'>;
}

export interface TrackerContext {
  names: Names;
  outputBetween(start: number, end: number): string;
  started?(name: string): void;
  finished?(test: TestResult): void;
}

/** The error that a stack tells of, with the line of the script that raised it. */
function scriptError(
  stack: string,
  message = stack.split(/\n {4}(?:while |invoked from|\()/, 1)[0] ?? '',
): FileError {
  const line = /\(file "[^\n]*" line (\d+)\)$/.exec(stack.slice(-400))?.[1];
  return {
    kind: 'script',
    message: firstLine(message) || 'the script raised an error with no message',
    stack,
    ...(line && { line: Number(line) }),
  };
}

export class TestTracker {
  readonly tests: TestResult[] = [];
  private raisedError?: FileError;
  usesTcltest = false;
  /** Failures that tcltest was told of only as a number. */
  failuresHandedOn = 0;
  /** The counted tests that have begun and not ended, oldest first. */
  readonly running: OpenTest[] = [];
  /** Goes up whenever a counted test begins or ends. */
  progress = 0;
  /** `exit` was called while a counted test was running. */
  hasExitedInTest = false;
  private hasBailed = false;
  /** Where the output stood as each failed test began. */
  private readonly outputStarts = new Map<TestResult, number>();
  private readonly processes = new Map<number, Process>();

  readonly dejagnu: DejaGnuResults;
  /** Commands that started a Tcl from which no word came. */
  readonly unreachable: string[] = [];
  /** The first test file that raised an error which its runner caught. */
  private caughtError?: FileError;

  constructor(private readonly context: TrackerContext) {
    this.dejagnu = new DejaGnuResults(context.names.of);
  }

  /** The first error that a script of the file raised, or that a runner noted or caught. */
  get error(): FileError | undefined {
    return this.raisedError ?? this.caughtError;
  }

  get hasTests(): boolean {
    return this.tests.length + this.running.length > 0;
  }

  /** Where the file's own process called `exit`. */
  get exitCall(): RunningCommand | undefined {
    const stop = this.stops.find(({ isOwn, by }) => isOwn && by === 'exit');
    return stop?.commands.at(-1);
  }

  /** The calls that ended the file's own process, and those that `runAllTests` started for it. */
  get stops(): (Stop & { isOwn: boolean })[] {
    return [...this.processes.values()].flatMap(
      ({ stop, isFirst, runsFile, main, hasRunTests, hasSummedUp }) =>
        stop && (isFirst || (runsFile && !main.isNested))
          ? { ...stop, isOwn: isFirst, hasRunTests, hasSummedUp }
          : [],
    );
  }

  /** The failed tests and where their output starts, if `runAllTests` ran them in processes of their own. */
  get relayedFailures(): [TestResult, number][] {
    return [...this.processes.values()].some(({ runsFile }) => runsFile) ? [...this.outputStarts] : [];
  }

  get hasAgent(): boolean {
    return this.processes.size > 0;
  }

  /** Whether every process reached `exit`, and so sent all that it had recorded. */
  get haveExited(): boolean {
    return [...this.processes.values()].every(({ hasExited }) => hasExited);
  }

  /** Whether the test file's own process reached `exit`. A host can end it from C, with any code. */
  get hasReachedExit(): boolean {
    return [...this.processes.values()].some(({ isFirst, hasExited }) => isFirst && hasExited);
  }

  /** A file that `runAllTests` had begun and not got past. */
  get unfinishedSuiteFile(): string | undefined {
    return [...this.processes.values()].find(({ main, suiteFile }) => suiteFile && !main.isNested)?.suiteFile;
  }

  isNested(event: Sender): boolean {
    const thread = this.threadOf(event);
    return !thread || thread.isNested || thread.open.length > 0;
  }

  /** Whether the sender is a process that `runAllTests` started for a test file. */
  isTestFile(event: Sender): boolean {
    return !this.isNested(event) && Boolean(this.processes.get(event.pid)?.runsFile);
  }

  /** False for an event that is not about tests or processes. */
  accept(event: AgentEvent): boolean {
    if (event.type === 'hello') return (this.hello(event), true);
    const process = this.processes.get(event.pid);
    const thread = this.threadOf(event);
    if (!process || !thread) return false;
    const counts = !this.isNested(event);
    switch (event.type) {
      case 'adopted':
        process.threads.set(event.interp, process.threads.get(event.parent) ?? thread);
        break;
      case 'tcltest':
        process.usesTcltest = true;
        this.usesTcltest ||= counts;
        break;
      case 'start':
        this.start(thread, event, counts);
        process.hasRunTests ||= counts;
        process.hasSummedUp = false;
        break;
      case 'summed-up':
        process.hasSummedUp = true;
        break;
      case 'dejagnu':
        if (counts && this.dejagnu.accept(event.message, event)) this.progress++;
        break;
      case 'failures-in-test': {
        const test = thread.open.at(-1);
        const { failures = 0, at = event.commands.at(-1) } = test?.counted ?? {};
        if (test) test.counted = { failures: failures + event.count, at, outputEnd: event.outputEnd };
        break;
      }
      case 'end':
        this.end(thread, event);
        break;
      case 'bailed':
        this.hasBailed = true;
        break;
      case 'failures':
        if (counts) this.failuresHandedOn += event.count;
        break;
      case 'suite-file':
        if (counts) process.suiteFile = event.path;
        break;
      case 'suite-file-failed':
        if (counts)
          this.raisedError ??= {
            kind: 'script',
            message: `${this.context.names.of(event.path)}: ${firstLine(event.message)}`,
            stack: event.message,
          };
        break;
      case 'error':
        this.scriptFailed(process, scriptError(event.stack, event.message));
        break;
      case 'background-error':
        this.backgroundError(process, event);
        break;
      case 'source-failed':
        if (counts && !this.dejagnu.isRecognised) this.sourceFailed(event);
        break;
      case 'unreachable-child':
        this.unreachable.push(event.command);
        break;
      case 'returned':
        process.stop = { by: 'return', commands: event.commands };
        break;
      case 'exit':
        process.hasExited = true;
        // A test may have put a proc in the place of `exit`, so only the last call ended the process.
        if (event.commands.length > 0) process.stop = { by: 'exit', commands: event.commands };
        else if (process.stop?.by === 'exit') process.stop = undefined;
        this.hasExitedInTest ||= thread.open.some((test) => test.counts) && event.isCalled;
        if (/\(file "[^\n]*" line \d+\)$|^couldn't read file/.test(event.stack))
          this.scriptFailed(process, scriptError(event.stack));
        if (event.missedTcltest && counts)
          this.raisedError ??= {
            kind: 'script',
            message: 'tcltest was loaded without `source`, so its verdicts could not be followed',
          };
        break;
      default:
        return false;
    }
    return true;
  }

  /** Records a test that began and never ended as failed. */
  abandon(test: OpenTest, message: string, outputEnd: number): void {
    const output = this.context.outputBetween(test.outputStart, outputEnd);
    this.record(test, {
      status: 'failed',
      durationMs: Math.round(performance.now() - test.since),
      failure: { message },
      ...(output && { output }),
    });
  }

  private threadOf({ pid, interp }: Sender): Thread | undefined {
    return this.processes.get(pid)?.threads.get(interp);
  }

  private hello({ pid, interp, parent: parentId = 0 }: MessageOf<'hello'>): void {
    const parent = this.processes.get(interp === 'main' ? parentId : pid);
    const isBusy =
      parent && (parent.main.isNested || [...parent.threads.values()].some(({ open }) => open.length > 0));
    const thread = { isNested: isBusy ?? false, open: [] };
    if (parent && interp !== 'main') return void parent.threads.set(interp, thread);
    this.unreachable.pop();
    this.processes.set(pid, {
      isFirst: !parent,
      main: thread,
      threads: new Map([[interp, thread]]),
      usesTcltest: false,
      suiteFile: '',
      runsFile: parent?.suiteFile ?? '',
      hasExited: false,
      hasRunTests: false,
      hasSummedUp: false,
    });
  }

  /** A child's error matters only if the child is a test file. Any other is its parent's to judge. */
  private scriptFailed({ isFirst, main, usesTcltest, runsFile }: Process, error: FileError): void {
    const script = runsFile || (/\(file "([^\n]*)" line \d+\)$/.exec(error.stack ?? '')?.[1] ?? '');
    const isTestFile = Boolean(runsFile) || hasTestName(script);
    if (isFirst) this.raisedError ??= error;
    else if (!main.isNested && (usesTcltest || isTestFile))
      this.raisedError ??= isTestFile
        ? this.errorIn(script, error)
        : { ...error, line: undefined, message: `a child process: ${error.message}` };
  }

  /** An error of another test file, which this one ran. */
  private errorIn(path: string, { line, ...error }: FileError): FileError {
    const file = this.context.names.of(path);
    return {
      ...error,
      message: `${file}${line ? `:${line}` : ''}: ${error.message}`,
      file,
      ...(line && { line }),
    };
  }

  private backgroundError(process: Process, { message, stack }: MessageOf<'background-error'>): void {
    const test = this.running.at(-1)?.name;
    const during = test === undefined ? '' : ` during ${test}`;
    this.scriptFailed(process, scriptError(stack, `background error${during}: ${message}`));
  }

  /** `catch {source optional.tcl}` is the script's own business. */
  private sourceFailed({ path, message, stack }: MessageOf<'source-failed'>): void {
    if (this.caughtError || this.context.names.isTestFile(path)) return;
    if (hasTestName(path) || definesTests(path))
      this.caughtError = this.errorIn(
        path,
        scriptError(stack.replace(/\n {4}invoked from within\n"[^\n]*"$/, ''), message),
      );
  }

  private start(
    thread: Thread,
    {
      name,
      description,
      file,
      line,
      outputStart,
    }: Pick<OpenTest, 'name' | 'description' | 'file' | 'line' | 'outputStart'>,
    counts: boolean,
  ): void {
    const test = {
      name,
      description: description.trim(),
      file,
      line: line && line > 0 ? line : undefined,
      outputStart,
      since: performance.now(),
      counts,
    };
    thread.open.push(test);
    if (!counts) return;
    this.running.push(test);
    this.context.started?.(name);
    this.progress++;
  }

  private end(thread: Thread, { name, status, microseconds, locals: sent }: MessageOf<'end'>): void {
    // A suite that keeps tcltest's counts by hand may give a verdict with no start.
    if (thread.open.length === 0)
      this.start(thread, { name, description: '', file: '', outputStart: 0 }, !thread.isNested);
    // Tests that a child interpreter began within this one, and was deleted in the middle of, end with it.
    const at = thread.open.findLastIndex((open) => open.name === name);
    const test = thread.open.splice(at)[0] as OpenTest;
    if (!test.counts) return;
    this.running.splice(this.running.indexOf(test), 1);
    this.progress++;
    const durationMs = Math.max(microseconds, 0) / 1000;
    const { failures = 0, at: place } = test.counted ?? {};
    if (status !== 'failed' && failures > 0) {
      const where = place ? `, at ${this.context.names.of(place.file)}:${place.line}` : '';
      const message = `its code added ${failures} to tcltest's count of failures${where}`;
      const output = this.context.outputBetween(test.outputStart, test.counted?.outputEnd ?? 0);
      return this.record(test, {
        status: 'failed',
        durationMs,
        failure: { message },
        ...(output && { output }),
      });
    }
    if (status === 'passed') return this.record(test, { status, durationMs });
    const locals: Locals = new Map(sent.map((local) => [local.name, local.value]));
    if (status === 'skipped') {
      const reason = skipReason(locals);
      return this.record(test, {
        status,
        durationMs,
        skipReason: this.hasBailed && reason === FILTERED ? 'after a failure, with --bail' : reason,
      });
    }
    const output = this.context.outputBetween(test.outputStart, Number(locals.get('outputEnd')));
    this.record(test, {
      status: 'failed',
      durationMs,
      failure: describeFailure(locals),
      ...(output && { output }),
    });
  }

  private record(
    { name, description, file, line, outputStart }: OpenTest,
    outcome: Omit<TestResult, 'name' | 'description'>,
  ): void {
    const test: TestResult = { name, description, ...outcome };
    const { names } = this.context;
    if (file && !names.isTestFile(file)) test.file = names.of(file);
    if (line) test.line = line;
    this.tests.push(test);
    if (test.status === 'failed') this.outputStarts.set(test, outputStart);
    this.context.finished?.(test);
  }
}
