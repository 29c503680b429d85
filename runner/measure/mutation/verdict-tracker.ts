/** Records each verdict, and tells of it with an estimate of the time left. */
import type { Verdict } from '../../model/mutation';
import type { RunEvent } from '../../model/run';
import type { Candidate } from './catalog';

export class VerdictTracker {
  /** What each mutant that has no verdict yet is expected to cost, in any unit. */
  private readonly weights: Map<Candidate, number>;
  private finished = 0;
  private started = performance.now();
  private done = 0;
  private left: number;

  constructor(
    waiting: Candidate[],
    private readonly onEvent: (event: RunEvent) => void,
  ) {
    this.weights = new Map(waiting.map((candidate) => [candidate, 1]));
    this.left = waiting.length;
  }

  /** The rest will run in another way, so the pace so far says nothing of them. */
  weigh(weightOf: (candidate: Candidate) => number): void {
    for (const candidate of this.weights.keys()) this.weights.set(candidate, weightOf(candidate));
    this.left = [...this.weights.values()].reduce((sum, weight) => sum + weight, 0);
    this.done = 0;
    this.started = performance.now();
  }

  /** A verdict that replaces one of a flaky test's is not told again. */
  settle(candidate: Candidate, verdict: Verdict): void {
    const mutant = { ...Object.assign(candidate.mutant, verdict) };
    const weight = this.weights.get(candidate);
    if (weight === undefined) return;
    this.weights.delete(candidate);
    this.done += weight;
    this.left -= weight;
    const remainingMs = Math.max(0, Math.round(((performance.now() - this.started) * this.left) / this.done));
    this.onEvent({
      type: 'mutant-finished',
      path: candidate.file.source.path,
      mutant,
      finished: ++this.finished,
      remainingMs,
    });
  }
}
