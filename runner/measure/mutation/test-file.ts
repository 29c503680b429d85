/** What a mutation run knows of one test file: its tests and their times, what they reach, and which cannot be trusted. */
import { fileFailed, type FileResult } from '../../model/run';
import type { Candidate } from './catalog';
import type { Lane } from './lane';
import { withLimits } from './limits';
import { OUTSIDE, type ProbedSources, type Reach } from './reach';
import { runTrial, type Noticed } from './trial';

/** What tcltest and the agent add to the time of each test. */
const TEST_OVERHEAD_MS = 0.3;

/** The names of the tests that came out otherwise in a later run. OUTSIDE is among them if the file did not finish. */
function differences(
  baseline: FileResult,
  later: FileResult,
  skipped: ReadonlySet<string> = new Set(),
): Set<string> {
  const names = new Set(later.tests.flatMap(({ status, name }) => (status === 'failed' ? name : [])));
  const passed = new Set(later.tests.flatMap(({ status, name }) => (status === 'passed' ? name : [])));
  if (later.error) names.add(OUTSIDE);
  // A name may hold a time or a path, so a test that is missing counts only when fewer have passed.
  const expected = new Set(
    baseline.tests.flatMap(({ status, name }) => (status === 'passed' && !skipped.has(name) ? name : [])),
  );
  if (passed.size < expected.size) for (const name of expected) if (!passed.has(name)) names.add(name);
  return names;
}

function failures({ tests, error }: FileResult): string[] {
  return [
    ...tests.flatMap(({ status, name }) => (status === 'failed' ? name : [])),
    ...(error ? [error.test ?? OUTSIDE] : []),
  ];
}

/** What leaving out earlier tests does to later ones. */
export interface Dependence {
  /** The tests that then fail. */
  tests: Set<string>;
  /** The probes that then fire in other tests, as those of code that fills a cache do. */
  probes: Set<number>;
}

export class TestFile {
  readonly path: string;
  /** In the order that they run. A name that is used twice is here twice, and both run or neither. */
  tests: { name: string; ms: number }[] = [];
  /** The time that it takes with no test. */
  overheadMs = 0;
  /** Those that have given different results on the same code. They kill nothing. */
  readonly flaky = new Set<string>();
  /** It fails beside a copy of itself, or `--serial` names it. */
  runsAlone = false;
  /** The tests that the probes disturbed. Each is taken to reach all that the file loads. */
  readonly unfollowed: Set<string>;
  private readonly controls = new Map<string, Promise<Noticed | undefined>>();
  private dependence?: Promise<Dependence>;

  constructor(
    readonly baseline: FileResult,
    private readonly probed: ProbedSources,
    private readonly reach: Reach,
  ) {
    this.path = baseline.path;
    this.unfollowed = differences(baseline, reach.result);
    for (const { name, flaky } of baseline.tests) if (flaky) this.flaky.add(name);
    if (baseline.flaky && this.flaky.size === 0) this.flaky.add(OUTSIDE);
    this.time(baseline);
  }

  /** Only tcltest can be told to pass over a test. */
  get isDivisible(): boolean {
    return this.baseline.judgedBy === 'tcltest';
  }

  /** What limits its memory. */
  get wrapper(): string[] | undefined {
    return withLimits(this.reach.peakKilobytes);
  }

  /** The tests that run a mutant's code. */
  running(candidate: Candidate): ReadonlySet<string> {
    return this.reach.tests.get(this.probed.of(candidate).runs) ?? new Set();
  }

  /** The tests in which it may make a difference. */
  affected(candidate: Candidate): ReadonlySet<string> {
    const seen = this.reach.tests.get(this.probed.of(candidate).differs) ?? new Set<string>();
    const isBlind = this.unfollowed.size > 0 && this.baseline.loaded.includes(candidate.file.source.path);
    return isBlind ? new Set([...seen, ...this.unfollowed]) : seen;
  }

  /** The time that a run of these tests takes, or of all. */
  cost(names?: ReadonlySet<string>): number {
    return this.tests.reduce(
      (sum, { name, ms }) => (names?.has(name) === false ? sum : sum + ms),
      this.overheadMs,
    );
  }

  /** Runs the file unchanged, beside a copy of itself as it will run with mutants, to time it and to see that it is steady. */
  async calibrate(lanes: Lane[]): Promise<void> {
    const { wrapper } = this;
    const runIn = async (some: Lane[]): Promise<FileResult[]> => {
      const outcomes = await Promise.allSettled(some.map((lane) => lane.run(this.path, { wrapper })));
      return outcomes.map((outcome) => {
        if (outcome.status === 'rejected') throw outcome.reason;
        return outcome.value as FileResult;
      });
    };
    const together = this.runsAlone ? lanes.slice(0, 1) : lanes;
    const results = await runIn(together);
    if (results.some(fileFailed) && together.length > 1) {
      const alone: FileResult[] = [];
      while (alone.length < 3) alone.push(...(await runIn(lanes.slice(0, 1))));
      this.runsAlone = !alone.some(fileFailed) && (await runIn(together)).some(fileFailed);
      results.splice(0, this.runsAlone ? results.length : 0, ...alone);
    }
    for (const name of results.flatMap(failures)) this.flaky.add(name);
    this.time(results.find((result) => !fileFailed(result)) ?? this.baseline);
    // A test that was flaky under the probes was not disturbed by them.
    for (const name of this.flaky) if (name !== OUTSIDE) this.unfollowed.delete(name);
  }

  /** Runs these tests, or all, in their own order. */
  try(
    lane: Lane,
    mutant: [string, Buffer] | undefined,
    names?: ReadonlySet<string>,
  ): Promise<Noticed | undefined> {
    const { path, overheadMs, flaky } = this;
    const tests = this.tests.filter(({ name }) => names?.has(name) !== false);
    const skipped = names ? this.tests.flatMap(({ name }) => (names.has(name) ? [] : name)) : [];
    return runTrial(lane, {
      path,
      mutant,
      tests,
      skipped,
      overheadMs,
      flaky,
      wrapper: this.wrapper,
    });
  }

  /** Whether these tests pass by themselves, unchanged. */
  async passesWithOnly(lane: Lane, names: ReadonlySet<string>): Promise<boolean> {
    const key = JSON.stringify([...names].sort());
    if (!this.controls.has(key)) this.controls.set(key, this.try(lane, undefined, names));
    return (await this.controls.get(key)) === undefined;
  }

  /** How many runs `study` takes, each of half the tests. */
  get studyRuns(): number {
    return Math.ceil(Math.log2(Math.max(2, this.tests.length)));
  }

  /** Runs the tests whose number has a given bit set, for each bit. So each test runs once without each earlier one. */
  study(lane: Lane): Promise<Dependence> {
    return (this.dependence ??= (async () => {
      const found: Dependence = { tests: new Set(), probes: new Set() };
      const names = [...new Set(this.tests.map(({ name }) => name))];
      for (let bit = 1; bit < names.length; bit *= 2) {
        const skipped = names.filter((_, at) => (at & bit) === 0);
        const { result, tests } = await this.probed.run(lane, this.path, skipped);
        for (const name of differences(this.baseline, result, new Set(skipped)))
          if (!this.unfollowed.has(name)) found.tests.add(name);
        for (const [probe, firing] of tests)
          if ([...firing].some((name) => !this.reach.tests.get(probe)?.has(name))) found.probes.add(probe);
      }
      return found;
    })());
  }

  /** Whether a test that does not run a mutant's code may still notice it, through what an earlier test leaves behind. */
  mayPassOn(candidate: Candidate, { tests, probes }: Dependence, ran: ReadonlySet<string>): boolean {
    const { runs, differs } = this.probed.of(candidate);
    if (probes.has(runs) || probes.has(differs)) return true;
    const affected = this.affected(candidate);
    const later = this.tests.slice(this.tests.findIndex(({ name }) => affected.has(name)));
    return tests.has(OUTSIDE) || later.some(({ name }) => tests.has(name) && !ran.has(name));
  }

  private time({ tests, durationMs }: FileResult): void {
    const timed = this.isDivisible ? tests : [];
    this.tests = timed.map(({ name, durationMs: ms }) => ({ name, ms: ms + TEST_OVERHEAD_MS }));
    this.overheadMs = Math.max(10, durationMs - this.tests.reduce((sum, { ms }) => sum + ms, 0));
  }
}
