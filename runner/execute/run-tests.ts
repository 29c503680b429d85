/** Runs test files, several at once, and folds what happens into one Run. */
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { Workspace } from './workspace';
import { Attempt, type AttemptContext, type AttemptResult } from './attempt';
import { Claims } from './claims';
import { saveDurations, slowestFirst } from '../choose/durations';
import { isPlainTclsh } from './host-command';
import { Measurements } from '../measure/measurements';
import { createRecorders } from '../measure/recorders';
import { compareText } from '../model/order';
import { fileFailed, isOk, type FileResult, type Run, type RunEvent } from '../model/run';
import { causeOf, UserError } from '../model/user-error';
import { compileGlobs } from '../files/paths';
import { afterRetries } from './retries';
import type { Settings } from '../config/settings';

export interface RunOptions {
  onEvent?(event: RunEvent): void;
  /** Aborting it ends the running files, and gives a Run that is `interrupted`. */
  signal?: AbortSignal;
  /** Every test file of the suite, when only some are to run: none of them is measured as source. */
  suite?: string[];
  /** The project paths that a test file loaded last time. They are only prepared early. */
  lastLoaded?(path: string): string[];
}

/** A Run that has begun and found nothing yet. */
export function newRun({ root, rerunFlags }: Settings): Run {
  return {
    ok: false,
    root,
    startedAt: new Date().toISOString(),
    durationMs: 0,
    files: [],
    notRun: [],
    problems: [],
    warnings: [],
    interrupted: false,
    rerunFlags,
  };
}

/** Gives a task a workspace, and turns trouble with the temporary folder into a message. */
export async function inWorkspace<T>(
  ownsProcesses: boolean,
  task: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  let workspace: Workspace | undefined;
  try {
    workspace = new Workspace(ownsProcesses);
    return await task(workspace);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    const { path = workspace?.path } = error as NodeJS.ErrnoException;
    throw new UserError(`cannot use ${path}: ${causeOf(error)}. Temporary files go where TMPDIR says.`);
  } finally {
    workspace?.dispose();
  }
}

/** Why a set of results cannot pass though nothing in it failed, if that is so. */
export function noTestProblem(files: FileResult[]): string | undefined {
  if (files.some((file) => fileFailed(file) || file.tests.some(({ status }) => status !== 'skipped')))
    return undefined;
  if (files.length === 0)
    return 'No test file was found. Their names are *.test, *.test.tcl, *_test.tcl, *-test.tcl or test_*.tcl.';
  const skipped = files.reduce((sum, { tests }) => sum + tests.length, 0);
  return skipped === 0
    ? 'No test ran: no file defines one.'
    : `No test ran: a filter or a constraint left out ${skipped === 1 ? 'the only one' : `all ${skipped}`}.`;
}

function* likelySources(root: string, paths: string[], { lastLoaded }: RunOptions): Iterator<string> {
  for (const path of paths) for (const source of lastLoaded?.(path) ?? []) yield resolve(root, source);
}

class Scheduler {
  readonly files: FileResult[] = [];
  readonly partial: string[] = [];
  private launch: 'direct' | 'launcher';
  private hasBailed = false;

  constructor(private readonly context: AttemptContext) {
    const { tclsh, safe } = context.settings;
    this.launch = isPlainTclsh(tclsh) && !safe ? 'direct' : 'launcher';
  }

  /** Returns the files that have to run again alone. */
  async runAll(paths: string[], jobs: number, stop: AbortController): Promise<string[]> {
    const queue = paths.toReversed();
    const deadlocked: string[] = [];
    const lanes = Math.min(jobs, paths.length);
    const work = async (): Promise<void> => {
      for (let path; !this.hasBailed && !stop.signal.aborted && (path = queue.pop()) !== undefined;) {
        if (!(await this.runFile(path, lanes > 1))) deadlocked.push(path);
      }
    };
    const outcomes = await Promise.allSettled(
      Array.from({ length: lanes }, () =>
        work().catch((error: unknown) => {
          stop.abort();
          throw error;
        }),
      ),
    );
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return deadlocked;
  }

  private async attempt(path: string, lockFiles: boolean): Promise<AttemptResult> {
    const { launch } = this;
    const result = await new Attempt(this.context, path, { launch, lockFiles }).run();
    if (this.context.signal?.aborted) return result;
    if (result.recording.needsRerun?.()) {
      this.context.emit({ type: 'file-retried', path, attempt: 1 });
      return this.attempt(path, lockFiles);
    }
    if (result.hadAgent || launch === 'launcher') return result;
    // This tclsh ignores TCL_LIBRARY, so the launcher has to load the agent.
    this.launch = 'launcher';
    return this.attempt(path, lockFiles);
  }

  /** False if the file got in another's way, and so has no result yet. */
  private async runFile(path: string, hasCompany: boolean): Promise<boolean> {
    const { settings, emit, signal } = this.context;
    const earlier: FileResult[] = [];
    emit({ type: 'file-started', path });
    for (;;) {
      const result = await this.attempt(path, hasCompany && settings.cwd !== 'temp');
      if (result.wasDeadlocked) {
        emit({ type: 'file-retried', path, attempt: earlier.length + 1 });
        return false;
      }
      if (fileFailed(result.file) && earlier.length < settings.retries && !signal?.aborted) {
        earlier.push(result.file);
        emit({ type: 'file-retried', path, attempt: earlier.length + 1 });
        continue;
      }
      const file = afterRetries(result.file, earlier);
      result.recording.keep();
      if (result.isPartial) this.partial.push(path);
      this.files.push(file);
      this.hasBailed ||= settings.bail && fileFailed(file);
      emit({ type: 'file-finished', file });
      return true;
    }
  }
}

/** `paths` are project paths. Whether a run with no test is a problem is for the caller to say: see `noTestProblem`. */
export function runTests(settings: Settings, paths: string[], options: RunOptions = {}): Promise<Run> {
  const run = newRun(settings);
  const started = performance.now();
  const emit = options.onEvent ?? ((): void => undefined);
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  const interrupt = (): void => stop.abort();
  if (options.signal?.aborted) interrupt();
  options.signal?.addEventListener('abort', interrupt);

  return inWorkspace(true, async (workspace) => {
    const measurements = new Measurements(await createRecorders(settings, workspace, options.suite ?? paths));
    const hasSpareCore = Math.min(settings.jobs, paths.length) < availableParallelism();
    const scheduler = new Scheduler({
      hasSpareCore,
      settings,
      workspace,
      measurements,
      claims: new Claims(),
      emit,
      signal: stop.signal,
    });
    const serial = await compileGlobs(settings.root, settings.serial);
    emit({ type: 'run-started', paths });
    const together = slowestFirst(
      settings,
      paths.filter((path) => !serial.matches(path)),
    );
    if (hasSpareCore) measurements.parseAhead(likelySources(settings.root, together, options));
    const deadlocked = await scheduler.runAll(together, settings.jobs, stop);
    await scheduler.runAll([...deadlocked, ...paths.filter(serial.matches)], 1, stop);

    const finished = new Set(scheduler.files.map(({ path }) => path));
    run.files = scheduler.files.sort((a, b) => compareText(a.path, b.path));
    run.notRun = paths.filter((path) => !finished.has(path));
    run.interrupted = stop.signal.aborted;
    await measurements.finish(run, scheduler.partial);
    if (!run.interrupted) saveDurations(settings, run.files);
    return { ...run, ok: isOk(run), durationMs: Math.round(performance.now() - started) };
  }).finally(() => options.signal?.removeEventListener('abort', interrupt));
}
