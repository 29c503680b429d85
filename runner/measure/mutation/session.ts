/** A mutation run from start to end: the copies, the unchanged suite, the mutants, and the Run that holds them all. */
import { setMaxListeners } from 'node:events';
import { checkRevision } from '../../choose/git-lines';
import { describeShard } from '../../choose/shard';
import type { Settings } from '../../config/settings';
import { inWorkspace } from '../../execute/run-tests';
import type { Workspace } from '../../execute/workspace';
import type { MutatedFile, Mutation } from '../../model/mutation';
import type { Run, RunEvent } from '../../model/run';
import { missesNeighbours, runBaseline, type Baseline } from './baseline';
import { findCandidates, type Candidate } from './catalog';
import { Interruption, Lane } from './lane';
import { inOrder, markUncheckedOptions } from './merge';
import { withNamedSources } from './named-sources';
import { runMutants } from './run-mutants';
import { ScratchCopy } from './scratch-copy';
import { Snapshot } from './snapshot';

export interface MutationOptions {
  onEvent(event: RunEvent): void;
  signal?: AbortSignal;
  /** For the command that reruns a mutant. */
  rerun: Mutation['rerun'];
  /** Only find the mutants, and leave them all `Pending`. */
  listOnly?: boolean;
}

export interface MutationRun {
  /** It has no `mutation` if the suite did not pass unchanged. */
  run: Run;
  suite: string[];
}

function filesOf(candidates: Candidate[]): Mutation['files'] {
  const files = new Map<string, MutatedFile>();
  for (const { file, mutant } of candidates) {
    const { path, outline } = file.source;
    if (!files.has(path)) files.set(path, { text: outline.text, mutants: [] });
    files.get(path)?.mutants.push(mutant);
  }
  for (const { mutants } of files.values()) inOrder(mutants);
  return Object.fromEntries(files);
}

class Session {
  private readonly snapshot: Snapshot;
  private readonly signal: AbortSignal;
  private copies: ScratchCopy[] = [];
  private readonly lanes: Lane[] = [];
  private hasNeighbours = false;

  constructor(
    private readonly settings: Settings,
    private readonly workspace: Workspace,
    private readonly options: MutationOptions,
  ) {
    this.snapshot = new Snapshot(settings, workspace);
    this.signal = options.signal ?? new AbortController().signal;
    setMaxListeners(0, this.signal);
  }

  async run(paths: string[]): Promise<MutationRun> {
    const { snapshot, settings, options } = this;
    const baseline = await this.runUnchanged(paths);
    const { run, plan } = baseline;
    if (!run.ok) {
      if (!run.interrupted && run.files.length > 0)
        run.problems.push(
          'No mutant was run: the tests must first pass unchanged, in a copy of the project. Mend those that fail, or leave them out with --skip or --ignore.',
        );
      return { run, suite: plan.suite };
    }
    const { all, wanted } = await findCandidates(snapshot, plan.settings, plan.suite, run);
    const { shard } = settings;
    const chosen = shard ? wanted.filter((_, at) => at % shard.count === shard.index - 1) : wanted;
    if (shard) run.shard = describeShard([...plan.suite, ...wanted.map(({ mutant }) => mutant.id)], shard);
    if (all.length === 0)
      run.problems.push(
        'There is nothing to mutate: the tests loaded no source file of the project that has code to change. Name the sources with --include.',
      );
    run.mutation = {
      files: filesOf(chosen),
      since: settings.mutant.length > 0 ? undefined : settings.diff,
      isNamed: settings.mutant.length > 0 || undefined,
      rerun: options.rerun,
    };
    try {
      if (chosen.length > 0 && !options.listOnly)
        await runMutants({
          snapshot,
          baseline,
          all,
          chosen,
          onEvent: options.onEvent,
          lanes: (count) => this.lanesFor(baseline, count),
        });
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      run.interrupted = true;
    }
    markUncheckedOptions(run);
    return { run, suite: plan.suite };
  }

  close(): void {
    for (const copy of this.copies) copy.close();
    this.copies = [];
  }

  private copy(index: number): ScratchCopy {
    return (this.copies[index] ??= new ScratchCopy(
      this.snapshot,
      this.workspace.fresh('job'),
      this.hasNeighbours,
    ));
  }

  /** Its events wait while it may yet be run again, so that nobody hears of a failure that the copy alone caused. */
  private async runUnchanged(paths: string[]): Promise<Baseline> {
    const { settings, signal, options } = this;
    let held: RunEvent[] | undefined;
    const onEvent = (event: RunEvent): void => {
      const { status } =
        event.type === 'file-finished'
          ? event.file
          : event.type === 'test-finished'
            ? event.test
            : { status: '' };
      if (status === 'failed' || status === 'error') held ??= [];
      if (held) held.push(event);
      else options.onEvent(event);
    };
    const first = await runBaseline(this.copy(0), { settings, paths, signal, onEvent });
    if (!first.run.interrupted && missesNeighbours(first.run, this.copy(0))) {
      this.close();
      this.hasNeighbours = true;
      const second = await runBaseline(this.copy(0), { settings, paths, signal, onEvent: () => undefined });
      if (second.run.ok) {
        second.run.warnings.push(
          'The tests use files outside the project. Those were linked beside its copies, and not protected from the mutants.',
        );
        return second;
      }
    }
    for (const event of held ?? []) options.onEvent(event);
    return first;
  }

  private lanesFor({ plan }: Baseline, count: number): Lane[] {
    const { lanes, workspace, signal } = this;
    const wanted = Math.max(1, Math.min(count, this.settings.jobs));
    while (lanes.length < wanted)
      lanes.push(new Lane(this.copy(lanes.length), plan.settings, plan.suite, workspace, signal));
    return lanes.slice(0, wanted);
  }
}

/** `typed` names tests, as for a run, or source files. */
export async function runMutation(
  given: Settings,
  typed: string[],
  options: MutationOptions,
): Promise<MutationRun> {
  const started = performance.now();
  const { settings, paths } = withNamedSources(given, typed);
  if (settings.diff !== undefined) checkRevision(settings.root, settings.diff);
  return inWorkspace(true, async (workspace) => {
    const session = new Session(settings, workspace, options);
    try {
      const { run, suite } = await session.run(paths);
      return { run: { ...run, durationMs: Math.round(performance.now() - started) }, suite };
    } finally {
      session.close();
    }
  });
}
