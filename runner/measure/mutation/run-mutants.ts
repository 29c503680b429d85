/** Gives each chosen mutant its verdict: finds what reaches it, takes an earlier verdict that still holds, or runs it. */
import { compileGlobs } from '../../files/paths';
import { isDetected, type Verdict } from '../../model/mutation';
import type { FileResult, RunEvent } from '../../model/run';
import { addTest } from '../../model/test-refs';
import type { Baseline } from './baseline';
import type { Candidate } from './catalog';
import { Examiner } from './examiner';
import { KeptResults } from './kept-results';
import { inLanes, type Lane } from './lane';
import { OUTSIDE, ProbedSources } from './reach';
import type { Snapshot } from './snapshot';
import { switchMutants } from './switching';
import { TestFile } from './test-file';
import { VerdictTracker } from './verdict-tracker';

/** Each job that switches mutants runs the file for itself, which pays only for this many. */
const LEAST_SHARE = 100;

export interface MutantOrders {
  snapshot: Snapshot;
  baseline: Baseline;
  /** Every mutant of the measured files, and those of them that this run is for. */
  all: Candidate[];
  chosen: Candidate[];
  /** At most this many lanes, each made when it is first asked for. */
  lanes(count: number): Lane[];
  onEvent(event: RunEvent): void;
}

async function followTests({ baseline: { run, plan }, chosen, lanes }: MutantOrders): Promise<TestFile[]> {
  const probed = new ProbedSources(chosen);
  const serial = await compileGlobs(plan.settings.root, plan.settings.serial);
  const isSerial = (path: string): boolean =>
    serial.matches(path) || plan.settings.inferred?.alone.has(path) === true;
  const files = new Map<FileResult, TestFile>();
  const follow = async (lane: Lane, result: FileResult): Promise<void> => {
    const file = new TestFile(result, probed, await probed.run(lane, result.path));
    file.runsAlone = isSerial(result.path);
    files.set(result, file);
  };
  const together = run.files
    .filter(({ path }) => !isSerial(path))
    .sort((a, b) => b.durationMs - a.durationMs);
  await inLanes(lanes(together.length), together, follow);
  // A file that failed just now may only have met another.
  const rest = run.files.filter((result) => files.get(result)?.unfollowed.size !== 0);
  await inLanes(lanes(1), rest, follow);
  return run.files.map((result) => files.get(result) as TestFile);
}

function noteTests(candidate: Candidate, files: TestFile[]): void {
  const { mutant } = candidate;
  for (const file of files) {
    const { path, baseline } = file;
    for (const name of file.running(candidate)) {
      if (name !== OUTSIDE) addTest(mutant.tests, { path, name });
      // A script with no harness is one test, named by its path.
      else if (!file.isDivisible)
        addTest(mutant.tests, {
          path,
          name: baseline.tests.length === 1 ? (baseline.tests[0]?.name ?? path) : path,
        });
      else mutant.outsideTests = true;
    }
  }
}

/** The verdict of a mutant that can make no difference to any test, and so needs no run. */
function withoutRunning(candidate: Candidate, files: TestFile[]): Verdict | undefined {
  if (files.some((file) => file.affected(candidate).size > 0)) return undefined;
  if (files.every((file) => file.running(candidate).size === 0)) return { status: 'NoCoverage' };
  return {
    status: 'Survived',
    reason: 'the changed expression has the same value as the original wherever a test runs it',
  };
}

function warningsOf({ path, flaky, unfollowed, runsAlone }: TestFile, isSerial: boolean): string[] {
  const listed = (names: Set<string>): string => {
    const all = [...names].map((name) => name || 'the code outside its tests').sort();
    return all.slice(0, 5).join(', ') + (all.length > 5 ? ` and ${all.length - 5} more` : '');
  };
  return [
    flaky.size > 0 &&
      `${path}: ${listed(flaky)} gave different results on the same code, and so killed no mutant.`,
    unfollowed.size > 0 &&
      `${path}: what ${listed(unfollowed)} reach could not be followed, so they ran against every mutant of the files that it loads.`,
    runsAlone && !isSerial && `${path} fails beside a copy of itself, so its mutants ran one at a time.`,
  ].filter((warning) => warning !== false);
}

/** Tries what it can in few processes. Returns, for each mutant, the files that are then known not to notice it. */
async function switchAll(
  { lanes, snapshot }: MutantOrders,
  files: TestFile[],
  waiting: Candidate[],
  tracker: VerdictTracker,
): Promise<Map<Candidate, Set<TestFile>>> {
  const cleared = new Map(waiting.map((candidate) => [candidate, new Set<TestFile>()]));
  const { failOn, golden, jobs } = snapshot.settings;
  // A file that is also judged by what it prints has to run to its end with each mutant.
  if (failOn.length > 0 || golden !== undefined) return cleared;
  const shares = files
    .map((file) => ({ file, own: waiting.filter((candidate) => file.affected(candidate).size > 0) }))
    .sort((a, b) => b.own.length / b.file.cost() - a.own.length / a.file.cost())
    .flatMap(({ file, own }) => {
      const count = file.runsAlone ? 1 : Math.min(jobs, Math.ceil(own.length / LEAST_SHARE));
      const size = Math.ceil(own.length / count);
      return Array.from({ length: count }, (_, at) => ({ file, own: own.slice(at * size, (at + 1) * size) }));
    });
  const run = (lane: Lane, { file, own }: (typeof shares)[number]): Promise<void> =>
    switchMutants(
      lane,
      file,
      own.filter(({ mutant }) => mutant.status === 'Pending'),
      (candidate, outcome) => {
        if (outcome === 'unsure' || candidate.mutant.status !== 'Pending') return;
        if (outcome !== 'survived')
          return tracker.settle(candidate, {
            status: outcome.status,
            killedBy: { path: file.path, name: outcome.test },
            reason: outcome.reason,
          });
        const clear = cleared.get(candidate)?.add(file);
        if (files.every((one) => clear?.has(one) || one.affected(candidate).size === 0))
          tracker.settle(candidate, { status: 'Survived' });
      },
    );
  const together = shares.filter(({ file }) => !file.runsAlone);
  await inLanes(lanes(together.length), together, run);
  await inLanes(
    lanes(1),
    shares.filter(({ file }) => file.runsAlone),
    run,
  );
  return cleared;
}

async function examineAll(
  orders: MutantOrders,
  files: TestFile[],
  waiting: Candidate[],
  kept: KeptResults,
): Promise<void> {
  const { lanes, onEvent } = orders;
  const tracker = new VerdictTracker(waiting, onEvent);
  const cleared = await switchAll(orders, files, waiting, tracker);
  const rest = waiting.filter(({ mutant }) => mutant.status === 'Pending');
  const filesFor = (candidate: Candidate): TestFile[] =>
    files.filter((file) => !cleared.get(candidate)?.has(file));
  const examiner = new Examiner(files, rest, filesFor, (candidate) => kept.lastKiller(candidate));
  for (const candidate of waiting) examiner.remember(candidate, candidate.mutant.killedBy);
  tracker.weigh((candidate) => examiner.estimate(candidate));
  const examine = async (lane: Lane, candidate: Candidate): Promise<void> =>
    tracker.settle(candidate, await examiner.examine(lane, candidate));
  const needsQuiet = (candidate: Candidate): boolean =>
    files.some((file) => file.runsAlone && file.affected(candidate).size > 0);
  for (let round = rest; round.length > 0; round = withdrawFlakyKills(orders.chosen, files)) {
    const together = round.filter((candidate) => !needsQuiet(candidate));
    await inLanes(lanes(together.length), together, examine);
    await inLanes(lanes(1), round.filter(needsQuiet), examine);
  }
}

/** Takes back the verdicts of tests that have since turned out to be flaky, and returns their mutants. */
function withdrawFlakyKills(candidates: Candidate[], files: TestFile[]): Candidate[] {
  const flaky = new Map(files.map((file) => [file.path, file.flaky]));
  const withdrawn = candidates.filter(
    ({ mutant }) =>
      isDetected(mutant) && mutant.killedBy && flaky.get(mutant.killedBy.path)?.has(mutant.killedBy.name),
  );
  for (const { mutant } of withdrawn)
    Object.assign(mutant, { status: 'Pending', killedBy: undefined, reason: undefined, kept: undefined });
  return withdrawn;
}

/** Fills in the chosen mutants, and adds to the baseline's warnings. What is done by an interruption is kept. */
export async function runMutants(orders: MutantOrders): Promise<void> {
  const { snapshot, baseline, all, chosen, lanes, onEvent } = orders;
  const files = await followTests(orders);
  const serial = files.filter(({ runsAlone }) => runsAlone);
  const kept = new KeptResults(snapshot, files, baseline.plan.suite);
  const { fresh, mutant: named } = snapshot.settings;
  const affected = chosen.filter((candidate) => {
    noteTests(candidate, files);
    const verdict = withoutRunning(candidate, files);
    Object.assign(candidate.mutant, verdict);
    return !verdict;
  });
  for (const candidate of fresh || named.length > 0 ? [] : affected) {
    const verdict = kept.verdictOf(candidate);
    if (verdict) Object.assign(candidate.mutant, verdict, { kept: true });
  }
  const waiting = affected.filter(({ mutant }) => mutant.status === 'Pending');
  onEvent({ type: 'mutants-started', count: waiting.length, total: chosen.length });
  try {
    for (const file of files)
      if (waiting.some((candidate) => file.affected(candidate).size > 0))
        await file.calibrate(lanes(Math.min(2, waiting.length)));
    await examineAll(orders, files, waiting, kept);
  } finally {
    withdrawFlakyKills(chosen, files);
    kept.save(
      affected.filter(({ mutant }) => !mutant.kept),
      all,
    );
    baseline.run.warnings.push(...files.flatMap((file) => warningsOf(file, serial.includes(file))));
  }
}
