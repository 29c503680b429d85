/** One run of one test file, or of some of its tests, with a mutant or without. It ends at the first failure. */
import type { TclValue } from '../../../interp/syntax/words';
import type { RunEvent, TestResult } from '../../model/run';
import type { Recorder } from '../recorder';
import type { Lane } from './lane';
import { clockLimit, processorLimit, processorTime } from './limits';

const WATCH_MS = 50;

export interface TrialOrders {
  path: string;
  mutant?: [path: string, content: Buffer];
  /** The tests that are expected to run, in order, with the time that each takes unchanged. */
  tests: { name: string; ms: number }[];
  skipped: string[];
  /** The time that the file takes outside its tests. */
  overheadMs: number;
  /** Their failures do not count. An empty name stands for a failure outside any test. */
  flaky: ReadonlySet<string>;
  wrapper?: string[];
}

export interface Noticed {
  status: 'Killed' | 'Timeout';
  /** Empty outside any test. */
  test: string;
  reason: string;
}

/** For `agent/mutation/trial.tcl`. With `flaky`, it stops at the first failure of any other test. */
export function trialSetting(skipped: string[], flaky?: Iterable<string>): TclValue {
  return { skipped, stops: flaky !== undefined, flaky: [...(flaky ?? [])] };
}

/** Calls `expired` once a test, or a stretch between tests, has run too long for the time that it takes unchanged. */
class Watchdog {
  private readonly timer = setInterval(() => this.check(), WATCH_MS);
  /** The processor time of each process when a test last ended. */
  private readonly spent = new Map<number, number>();
  private since = performance.now();
  private next = 0;
  private hasProgressed = false;

  constructor(
    private readonly orders: TrialOrders,
    private readonly expired: (reason: string) => void,
  ) {}

  addProcess(pid: number): void {
    this.spent.set(pid, 0);
  }

  testEnded(name: string): void {
    const { tests } = this.orders;
    let at = this.next;
    while (at < tests.length && tests[at]?.name !== name) at++;
    if (at < tests.length) this.next = at + 1;
    this.hasProgressed = true;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private check(): void {
    if (this.hasProgressed) {
      this.hasProgressed = false;
      this.since = performance.now();
      for (const pid of this.spent.keys()) this.spent.set(pid, processorTime(pid));
    }
    const ownMs = this.orders.overheadMs + (this.orders.tests[this.next]?.ms ?? 0);
    const elapsed = performance.now() - this.since;
    if (elapsed <= processorLimit(ownMs)) return;
    const computed = Math.max(0, ...[...this.spent].map(([pid, before]) => processorTime(pid) - before));
    const limit = computed > processorLimit(ownMs) ? processorLimit(ownMs) : clockLimit(ownMs);
    if (elapsed > limit)
      this.expired(
        `it ran for more than ${(limit / 1000).toFixed(1)} s, and takes ${Math.ceil(ownMs)} ms unchanged`,
      );
  }
}

/** Undefined when nothing failed. */
export async function runTrial(lane: Lane, orders: TrialOrders): Promise<Noticed | undefined> {
  const { path, mutant, skipped, flaky, wrapper } = orders;
  const stop = new AbortController();
  const isKiller = ({ status, name }: TestResult): boolean => status === 'failed' && !flaky.has(name);
  let timeout: string | undefined;
  let hasFailed = false;
  const watchdog = new Watchdog(orders, (reason) => {
    if (!hasFailed) timeout ??= reason;
    stop.abort();
  });
  const recorder: Recorder = {
    module: 'mutation/trial',
    setting: trialSetting(skipped, flaky),
    begin: () => ({
      accept: (event) => void (event.type === 'trial-process' && watchdog.addProcess(event.pid)),
      keep: () => undefined,
    }),
    finish: () => undefined,
  };
  let grace: NodeJS.Timeout | undefined;
  const onEvent = (event: RunEvent): void => {
    if (event.type === 'file-finished') watchdog.stop();
    if (event.type !== 'test-finished') return;
    watchdog.testEnded(event.test.name);
    hasFailed ||= isKiller(event.test);
    // The agent ends its process by itself, which costs less than a kill. A runner above that process would go on.
    if (hasFailed) grace ??= setTimeout(() => stop.abort(), WATCH_MS);
  };
  try {
    const files = mutant ? [mutant] : [];
    const result = await lane.run(path, {
      files,
      recorders: [recorder],
      timeout: 0,
      wrapper,
      onEvent,
      signal: stop.signal,
    });
    const test = result?.tests.find(isKiller);
    if (timeout !== undefined) {
      const name = result?.error?.test ?? '';
      return flaky.has(name) ? undefined : { status: 'Timeout', test: name, reason: timeout };
    }
    if (test) return { status: 'Killed', test: test.name, reason: test.failure?.message ?? 'it failed' };
    const error = result?.error;
    return error && !flaky.has(error.test ?? '')
      ? { status: 'Killed', test: '', reason: error.message }
      : undefined;
  } finally {
    watchdog.stop();
    clearTimeout(grace);
  }
}
