/** Tries many mutants in one run of a test file, where the agent finds that safe. See `agent/mutation/switch.tcl`. */
import { bodyEdit, withSwitches, type BodyEdit } from '../../../interp/mutate/switches';
import type { Proc } from '../../../interp/outline/outline';
import type { AgentEvent } from '../../../interp/protocol';
import type { TclValue } from '../../../interp/syntax/words';
import { describeFailure } from '../../verdicts/failure';
import type { Candidate, MutableFile } from './catalog';
import { listener, type Lane } from './lane';
import { Watchdog } from './limits';
import { OUTSIDE } from './reach';
import { selectTests } from './selection';
import type { TestFile } from './test-file';
import type { Noticed } from './trial';

/** What starting a process costs the runner, beside the test file's own time. */
const START_MS = 15;

/** What one test file makes of a mutant. `unsure` means that it has to be run in a process of its own. */
export type Switched = Noticed | 'survived' | 'unsure';

interface Entry {
  candidate: Candidate;
  edit: BodyEdit;
  /** The numbers of the tests that it can affect, in order. */
  tests: number[];
  budgetMs: number;
}

function entryOf(file: TestFile, candidate: Candidate): Entry | undefined {
  const affected = file.affected(candidate);
  const edit =
    affected.size > 0 && !affected.has(OUTSIDE) && bodyEdit(candidate.file.source.outline, candidate.change);
  if (!edit) return undefined;
  const tests = file.tests.flatMap(({ name }, at) => (affected.has(name) ? at : []));
  if (new Set(tests.map((at) => file.tests[at]?.name)).size < affected.size) return undefined;
  return { candidate, edit, tests, budgetMs: START_MS + file.cost(selectTests(file, affected)) };
}

/** One process: it runs the tests before `from` unchanged, and tries the mutants from there on. */
class Pass {
  /** The test at which mutants are being tried. */
  index = -1;
  why: 'done' | 'again' | 'unsteady' | 'lost' = 'lost';
  /** They hold once the test has run unchanged again, or the process has ended for a reason that is a mutant's. */
  private readonly fresh = new Map<Entry, Switched>();
  private trying?: Entry;
  private pid?: number;

  constructor(
    private readonly file: TestFile,
    private readonly entries: Entry[],
    private readonly from: number,
    private readonly settle: (entry: Entry, outcome: Switched) => void,
  ) {}

  async run(lane: Lane): Promise<void> {
    const { file } = this;
    const stop = new AbortController();
    const watchdog = new Watchdog(file.cost(), (reason) => {
      const test = file.tests[this.index]?.name ?? OUTSIDE;
      if (this.trying && !stop.signal.aborted)
        this.fresh.set(this.trying, { status: 'Timeout', test, reason });
      stop.abort();
    });
    const hear = (event: AgentEvent): void => {
      if (stop.signal.aborted || !this.accept(event)) return;
      watchdog.addProcess(event.pid);
      // A test that fails with a mutant runs twice.
      watchdog.expect(this.trying ? 2 * (file.tests[this.index]?.ms ?? 0) : 2 * file.cost());
    };
    const { files, setting } = this.prepare();
    const recorders = [listener('mutation/switch', setting, hear)];
    await lane
      .run(file.path, { files, recorders, timeout: 0, wrapper: file.wrapper, signal: stop.signal })
      .finally(() => watchdog.stop());

    const { trying, fresh, index } = this;
    if (this.why === 'unsteady')
      for (const entry of this.entries) if (entry.tests.includes(index)) fresh.set(entry, 'unsure');
    if (this.why === 'lost' && trying) {
      // The mutant has ended the process, or never ended.
      this.why = 'again';
      if (!fresh.has(trying)) fresh.set(trying, 'unsure');
    }
    this.commit();
  }

  private commit(): void {
    for (const [entry, outcome] of this.fresh) this.settle(entry, outcome);
    this.fresh.clear();
  }

  private accept(event: AgentEvent): boolean {
    // A project's runner may run the file once more, and that process would count its tests from the first again.
    if (!event.type.startsWith('switch-') || event.pid !== (this.pid ??= event.pid)) return false;
    if (event.type === 'switch-test') {
      this.commit();
      this.index = event.index;
    } else if (event.type === 'switch-try') this.trying = this.entries[event.mutant ?? -1];
    else if (event.type === 'switch-stop') [this.why, this.trying] = [event.why, undefined];
    else if (event.type === 'switch-verdict') {
      const { mutant, outcome, locals } = event;
      const test = this.file.tests[this.index]?.name ?? OUTSIDE;
      const reason = (): string =>
        describeFailure(new Map(locals.map(({ name, value }) => [name, value]))).message;
      this.fresh.set(
        this.entries[mutant] as Entry,
        outcome === 'killed' ? { status: 'Killed', test, reason: reason() } : outcome,
      );
    }
    return true;
  }

  private prepare(): { files: [string, Buffer][]; setting: TclValue } {
    const numbers = new Map<MutableFile, Map<Proc, number>>();
    const procs: string[] = [];
    const tests: Record<number, number[]> = {};
    const mutants = this.entries.map(
      ({ candidate: { file }, edit: { proc, ...edit }, tests: all, budgetMs }, id) => {
        const own = numbers.get(file) ?? new Map<Proc, number>();
        if (!own.has(proc))
          own.set(proc, procs.push(file.source.outline.text.slice(proc.body.start, proc.body.end)) - 1);
        numbers.set(file, own);
        const left = all.filter((at) => at >= this.from);
        for (const at of left) (tests[at] ??= []).push(id);
        return { ...edit, proc: own.get(proc), tests: left.length, budget: Math.round(budgetMs * 1000) };
      },
    );
    return {
      files: [...numbers].map(([{ source, encode }, own]) => [
        source.path,
        encode(withSwitches(source.outline, own)),
      ]),
      setting: {
        mutants: { ...mutants } as Record<number, TclValue>,
        procs: { ...procs } as Record<number, TclValue>,
        tests,
        names: this.file.tests.map(({ name }) => name),
      },
    };
  }
}

/** Whether one process for them all, with three runs of each test, is likely to cost less than a process for each. */
function pays(file: TestFile, entries: Entry[]): boolean {
  const first = new Set(entries.map(({ tests }) => file.tests[tests[0] as number]?.name ?? OUTSIDE));
  return entries.length * (START_MS + file.overheadMs) > file.cost() + 2 * file.cost(first);
}

/** Calls `settle` for each mutant that it has tried. */
export async function switchMutants(
  lane: Lane,
  file: TestFile,
  candidates: Candidate[],
  settle: (candidate: Candidate, outcome: Switched) => void,
): Promise<void> {
  if (!file.isDivisible || file.flaky.size > 0 || file.unfollowed.size > 0) return;
  const open = new Set(candidates.flatMap((candidate) => entryOf(file, candidate) ?? []));
  for (let from = 0; pays(file, [...open]);) {
    const before = open.size;
    const pass = new Pass(
      file,
      [...open],
      from,
      (entry, outcome) => open.delete(entry) && settle(entry.candidate, outcome),
    );
    await pass.run(lane);
    if (pass.why === 'done' || pass.why === 'lost' || open.size === before) return;
    from = pass.index;
  }
}
