/**
 * Folds the agent's events about tests into results.
 *
 * A test file may start interpreters, threads and processes, and each may run tests. Those count as the file's
 * own unless they run within a test, which is then only testing them.
 */
import type { AgentEvent, MessageOf, Sender } from '../../interp/protocol';
import type { FileError, TestResult } from '../model/run';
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
}

export interface TrackerContext {
  /** A file's project path, or undefined for the test file itself. */
  pathOf(absolute: string): string | undefined;
  outputBetween(start: number, end: number): string;
  finished(test: TestResult): void;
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
  /** The first error that a script of the file raised, or that `runAllTests` noted. */
  error?: FileError;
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
  private readonly processes = new Map<number, Process>();

  constructor(private readonly context: TrackerContext) {}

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
        break;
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
          this.error ??= {
            kind: 'script',
            message: `${this.context.pathOf(event.path) ?? event.path}: ${firstLine(event.message)}`,
            stack: event.message,
          };
        break;
      case 'error':
        this.scriptFailed(process, scriptError(event.stack, event.message));
        break;
      case 'exit':
        process.hasExited = true;
        this.hasExitedInTest ||= thread.open.some((test) => test.counts) && event.isCalled;
        if (/\(file "[^\n]*" line \d+\)$|^couldn't read file/.test(event.stack))
          this.scriptFailed(process, scriptError(event.stack));
        if (event.missedTcltest && counts)
          this.error ??= {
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
    this.processes.set(pid, {
      isFirst: !parent,
      main: thread,
      threads: new Map([[interp, thread]]),
      usesTcltest: false,
      suiteFile: '',
      runsFile: parent?.suiteFile ?? '',
      hasExited: false,
    });
  }

  /** A child's error matters only if the child is a test file. Any other is its parent's to judge. */
  private scriptFailed({ isFirst, main, usesTcltest, runsFile }: Process, error: FileError): void {
    if (isFirst) this.error ??= error;
    else if (!main.isNested && (usesTcltest || runsFile)) {
      const where = runsFile
        ? `${this.context.pathOf(runsFile)}${error.line ? `:${error.line}` : ''}`
        : 'a child process';
      this.error ??= { kind: 'script', message: `${where}: ${error.message}`, stack: error.stack };
    }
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
      line: line || undefined,
      outputStart,
      since: performance.now(),
      counts,
    };
    thread.open.push(test);
    if (!counts) return;
    this.running.push(test);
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
    { name, description, file, line }: OpenTest,
    outcome: Omit<TestResult, 'name' | 'description'>,
  ): void {
    const test: TestResult = { name, description, ...outcome };
    const path = file && this.context.pathOf(file);
    if (path) test.file = path;
    if (line) test.line = line;
    this.tests.push(test);
    this.context.finished(test);
  }
}
