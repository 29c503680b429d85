/** Finds the verdict of one mutant after another, and learns from each which tests to try first. */
import type { Verdict } from '../../model/mutation';
import type { TestRef } from '../../model/run';
import { mutatedFile, type Candidate } from './catalog';
import type { Lane } from './lane';
import { OUTSIDE } from './reach';
import { selectTests, testsUpTo } from './selection';
import type { TestFile } from './test-file';
import type { Noticed } from './trial';

/** About this share of the mutants that are run survive. It only weighs one way of running them against another. */
const SURVIVING = 0.2;

/** A mutant in one lane, and one file to run against it. */
interface Case {
  lane: Lane;
  candidate: Candidate;
  mutant: [string, Buffer];
  file: TestFile;
  affected: ReadonlySet<string>;
}

function procKey({ file, mutant }: Candidate): string {
  return `${file.source.path}\0${mutant.proc}`;
}

export class Examiner {
  /** By proc: the tests that have killed its mutants, the latest first. */
  private readonly killers = new Map<string, TestRef[]>();
  /** By file: how many mutants it has killed, and the tests whose kill has been seen to repeat. */
  private readonly records = new Map<
    TestFile,
    { kills: number; steady: Set<string>; isWorthStudying: boolean }
  >();

  /** `filesFor` gives the files that have yet to be tried with a mutant, and `lastKiller` the test that killed a mutant in an earlier run. */
  constructor(
    private readonly files: TestFile[],
    candidates: Candidate[],
    private readonly filesFor: (candidate: Candidate) => TestFile[],
    private readonly lastKiller: (candidate: Candidate) => TestRef | undefined,
  ) {
    for (const file of files) {
      const saved = candidates.reduce((sum, candidate) => {
        const affected = file.affected(candidate);
        return affected.size > 0 && filesFor(candidate).includes(file)
          ? sum + file.cost() - file.cost(selectTests(file, affected))
          : sum;
      }, 0);
      const isWorthStudying = SURVIVING * saved > (file.studyRuns * (file.cost() + file.overheadMs)) / 2;
      this.records.set(file, { kills: 0, steady: new Set(), isWorthStudying });
    }
  }

  /** What a mutant is likely to cost, in the units of `TestFile.cost`. */
  estimate(candidate: Candidate): number {
    const costs = this.affectedFiles(candidate).map(
      ({ file, affected }) =>
        [file.overheadMs, file.cost(affected.has(OUTSIDE) ? undefined : affected)] as const,
    );
    return (
      Math.min(...costs.map(([overhead]) => overhead)) +
      SURVIVING * costs.reduce((sum, [, cost]) => sum + cost, 0)
    );
  }

  /** A test that has killed one mutant of a proc is the likeliest to kill the next. */
  remember(candidate: Candidate, killer: TestRef | undefined): void {
    if (!killer) return;
    const others = this.killers
      .get(procKey(candidate))
      ?.filter(({ path, name }) => path !== killer.path || name !== killer.name);
    this.killers.set(procKey(candidate), [killer, ...(others ?? [])].slice(0, 20));
  }

  async examine(lane: Lane, candidate: Candidate): Promise<Verdict> {
    const mutant = mutatedFile(candidate);
    const killers = this.killers.get(procKey(candidate)) ?? [];
    const favourites = [this.lastKiller(candidate) ?? [], killers].flat();
    const cases = this.affectedFiles(candidate).map(({ file, affected }) => {
      const isLoaded = affected.has(OUTSIDE);
      const rank = favourites.findIndex(
        ({ path, name }) => path === file.path && (isLoaded || affected.has(name)),
      );
      // Among files with no such record, the one with the most tests of the mutant for its time goes first.
      const promise = (isLoaded ? 1 : affected.size) / file.cost(isLoaded ? undefined : affected);
      return { lane, candidate, mutant, file, affected, rank: rank < 0 ? favourites.length : rank, promise };
    });
    for (const one of cases.sort((a, b) => a.rank - b.rank || b.promise - a.promise)) {
      const noticed = await this.inFile(one, favourites[one.rank]?.name);
      if (!noticed) continue;
      const killedBy = { path: one.file.path, name: noticed.test };
      this.remember(candidate, killedBy);
      return { status: noticed.status, killedBy, reason: noticed.reason };
    }
    return {
      status: this.files.some((file) => file.running(candidate).size > 0) ? 'Survived' : 'NoCoverage',
    };
  }

  private affectedFiles(candidate: Candidate): Pick<Case, 'file' | 'affected'>[] {
    return this.filesFor(candidate)
      .map((file) => ({ file, affected: file.affected(candidate) }))
      .filter(({ affected }) => affected.size > 0);
  }

  private async inFile(one: Case, favourite: string | undefined): Promise<Noticed | undefined> {
    const { lane, candidate, file, affected } = one;
    const names = selectTests(file, affected);
    if (favourite && file.isDivisible) {
      // It goes first only where the tests before it cost more than the extra start would.
      const alone = new Set([favourite]);
      if (file.cost(testsUpTo(file, names, favourite).ran) > 2 * file.cost(alone)) {
        const noticed = await this.trust(one, alone);
        if (typeof noticed === 'object') return noticed;
      }
    }
    if (names) {
      const noticed = await this.trust(one, names);
      if (typeof noticed === 'object') return noticed;
      const isSettled =
        noticed === 'passed' &&
        this.records.get(file)?.isWorthStudying &&
        !file.mayPassOn(candidate, await file.study(lane), names);
      if (isSettled) return undefined;
    }
    const noticed = await this.trust(one, undefined);
    return typeof noticed === 'object' ? noticed : undefined;
  }

  /** Runs these tests, or all. `incomplete`: one of them fails because an earlier test was left out. */
  private async trust(
    one: Case,
    names: ReadonlySet<string> | undefined,
  ): Promise<Noticed | 'passed' | 'incomplete'> {
    const { lane, mutant, file } = one;
    for (;;) {
      const noticed = await file.try(lane, mutant, names);
      if (!noticed) return 'passed';
      const { ran, hasGaps } = testsUpTo(file, names, noticed.test);
      if (hasGaps && !(await file.passesWithOnly(lane, ran))) return 'incomplete';
      if (await this.isSteady(one, noticed, names)) return noticed;
      file.flaky.add(noticed.test);
    }
  }

  /**
   * A test's first kill has to repeat, and so has each kill by a test that does not reach the mutant. The same tests
   * also run unchanged after a timeout in a test with no such record, and after a file's first, second, fourth… kill.
   */
  private async isSteady(
    { lane, mutant, file, affected }: Case,
    { test, status }: Noticed,
    names: ReadonlySet<string> | undefined,
  ): Promise<boolean> {
    const record = this.records.get(file) as { kills: number; steady: Set<string> };
    const { ran, hasGaps } = testsUpTo(file, names, test);
    const some = file.isDivisible && test !== OUTSIDE ? ran : names;
    const isNew = !record.steady.has(test);
    const isBystander = !affected.has(test) && !affected.has(OUTSIDE);
    if (status === 'Killed' && (isNew || isBystander)) {
      if (!(await file.try(lane, mutant, some))) return false;
      record.steady.add(test);
    }
    const kills = ++record.kills;
    if ((kills & (kills - 1)) !== 0 && !(status === 'Timeout' && isNew)) return true;
    const unchanged = await file.try(lane, undefined, some);
    if (unchanged && !hasGaps) file.flaky.add(unchanged.test);
    return unchanged?.test !== test;
  }
}
