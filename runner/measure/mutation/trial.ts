/** One run of one test file, or of some of its tests, with a mutant or without. It ends at the first failure. */
import type { TclValue } from '../../../interp/syntax/words';
import type { RunEvent, TestResult } from '../../model/run';
import { listener, type Lane } from './lane';
import { Watchdog } from './limits';

/** How long a process may go on after a failure before it is killed. */
const GRACE_MS = 50;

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

/** Undefined when nothing failed. */
export async function runTrial(lane: Lane, orders: TrialOrders): Promise<Noticed | undefined> {
  const { path, mutant, tests, skipped, overheadMs, flaky, wrapper } = orders;
  const stop = new AbortController();
  const isKiller = ({ status, name }: TestResult): boolean => status === 'failed' && !flaky.has(name);
  let timeout: string | undefined;
  let hasFailed = false;
  const watchdog = new Watchdog(overheadMs + (tests[0]?.ms ?? 0), (reason) => {
    if (!hasFailed) timeout ??= reason;
    stop.abort();
  });
  const recorder = listener('mutation/trial', trialSetting(skipped, flaky), (event) => {
    if (event.type === 'trial-process') watchdog.addProcess(event.pid);
  });
  let next = 0;
  let grace: NodeJS.Timeout | undefined;
  const onEvent = (event: RunEvent): void => {
    if (event.type === 'file-finished') watchdog.stop();
    if (event.type !== 'test-finished') return;
    let at = next;
    while (at < tests.length && tests[at]?.name !== event.test.name) at++;
    if (at < tests.length) next = at + 1;
    watchdog.expect(overheadMs + (tests[next]?.ms ?? 0));
    hasFailed ||= isKiller(event.test);
    // The agent ends its process by itself, which costs less than a kill. A runner above that process would go on.
    if (hasFailed) grace ??= setTimeout(() => stop.abort(), GRACE_MS);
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
    // A guard that fails may skip a whole file, which a run of it reports as having no test.
    if (result?.status === 'empty' && tests.length > 0 && !flaky.has(''))
      return { status: 'Killed', test: '', reason: 'the file no longer runs any test' };
    const error = result?.error;
    return error && !flaky.has(error.test ?? '')
      ? { status: 'Killed', test: '', reason: error.message }
      : undefined;
  } finally {
    watchdog.stop();
    clearTimeout(grace);
  }
}
