/** The failures of a test file that no later run has answered. A run that left a test out says nothing of it. */
import { fileFailed, type FileResult, type TestStatus } from '../model/run';
import type { Settings } from '../config/settings';

type UsedSettings = Pick<Settings, 'bail' | 'constraints' | 'match' | 'places' | 'skip'>;

export interface OpenFailure {
  /** The `--match` and `--skip` of the run that failed, as `filterOf` gives them. */
  filter: string;
  constraints: string[];
  /** Of the test file. */
  digest?: string;
  /** The names of the failed tests. With none, the file itself failed. */
  tests: string[];
}

/** Empty when every test is asked for. */
export function filterOf({ match, skip, places }: UsedSettings): string {
  if (places) return JSON.stringify([match, skip, places]);
  return match.length + skip.length === 0 ? '' : JSON.stringify([match, skip]);
}

/** `digest` is that of the test file now. */
export function failuresAfter(
  earlier: OpenFailure[],
  file: FileResult,
  settings: UsedSettings,
  digest: string | undefined,
): OpenFailure[] {
  const { constraints } = settings;
  const filter = filterOf(settings);
  const named = (status: TestStatus): Set<string> =>
    new Set(file.tests.flatMap((test) => (test.status === status ? test.name : [])));
  const [passed, skipped] = [named('passed'), named('skipped')];
  const open = earlier.flatMap((failure) => {
    const isAsWide =
      (filter === '' || filter === failure.filter) &&
      failure.constraints.every((name) => constraints.includes(name));
    // An edit that removes a test, or marks it to be skipped, is an answer. A constraint that fails today is not.
    if (isAsWide && failure.digest !== digest) return [];
    if (failure.tests.length === 0) return isAsWide && (passed.size > 0 || fileFailed(file)) ? [] : failure;
    const isLeftOut = (name: string): boolean => !isAsWide || skipped.has(name) || file.status === 'empty';
    const tests = failure.tests.filter((name) => !passed.has(name) && isLeftOut(name));
    return tests.length > 0 ? { ...failure, tests } : [];
  });
  if (!fileFailed(file)) return open;
  // A file that stopped early may not have reached what failed before, so only a whole rerun answers for it.
  const stoppedEarly = file.status === 'error' || settings.bail;
  return [...open, { filter, constraints, digest, tests: stoppedEarly ? [] : [...named('failed')] }];
}
