/** Why a test file's process did not run to its end, if it did not. */
import type { Settings } from '../config/settings';
import { isPlainTclsh } from '../execute/host-command';
import type { FileError } from '../model/run';
import type { TestTracker } from './test-tracker';

/** How the process ended. */
export interface Ending {
  code: number | null;
  signal: string | null;
  /** Why the runner ended it, if it did. */
  stopped?: 'timeout' | 'interrupt' | 'deadlock';
  /** Some of the agent's events were lost. */
  isDamaged: boolean;
  /** False when the host ran the file in its own way, so that only its output shows how far it got. */
  isFollowed: boolean;
  durationMs: number;
}

export function processError(
  { code, signal, stopped, isDamaged, isFollowed }: Ending,
  tracker: TestTracker,
  settings: Pick<Settings, 'timeout' | 'tclsh'>,
): FileError | undefined {
  const test = tracker.running.at(-1)?.name;
  const during = test === undefined ? '' : ` during ${test}`;
  const last = tracker.tests.at(-1)?.name;
  if (stopped === 'timeout') {
    const idle = last === undefined ? 'the file ran' : `after ${last}, the file ran with no test`;
    return {
      kind: 'timeout',
      message: `${test === undefined ? idle : `${test} ran`} for more than ${settings.timeout} s`,
    };
  }
  if (stopped) return { kind: 'crash', message: `the run was interrupted${during}` };
  if (signal) return { kind: 'crash', message: `the interpreter was killed by ${signal}${during}` };
  if (isDamaged)
    return { kind: 'crash', message: 'the record of its tests was damaged or deleted while it ran' };
  if (!tracker.hasAgent && isFollowed) {
    return {
      kind: 'crash',
      message: `${settings.tclsh.join(' ')} ended with code ${code} without running the file as Tcl`,
    };
  }
  if (tracker.error) return tracker.error;
  if (test !== undefined) {
    const isExit = code !== 0 || tracker.hasExitedInTest;
    return isExit
      ? { kind: 'exit', message: `exit ${code} inside ${test}` }
      : { kind: 'script', message: `${test} began and never ended` };
  }
  if (tracker.unfinishedSuiteFile) {
    return {
      kind: 'exit',
      message: `exit ${code} in ${tracker.unfinishedSuiteFile} ended runAllTests early`,
    };
  }
  if (code === 0 && isFollowed && !tracker.hasReachedExit && !isPlainTclsh(settings.tclsh))
    return { kind: 'exit', message: 'the host ended the process before the file had run to its end' };
  if (tracker.failuresHandedOn > 0 && !tracker.tests.some(({ status }) => status === 'failed')) {
    return {
      kind: 'script',
      message: `tcltest counted ${tracker.failuresHandedOn} failed in tests that could not be followed`,
    };
  }
  return undefined;
}
