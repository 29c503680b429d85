/** Marks what failed in an earlier attempt at a file, and passed in the last, as flaky. */
import { fileFailed, type FileResult, type TestResult } from '../model/run';

/** Names can repeat, so a test is known by its name and by how many of that name came before it. */
function keyed(tests: TestResult[]): [string, TestResult][] {
  const seen = new Map<string, number>();
  return tests.map((test) => {
    const repeats = seen.get(test.name) ?? 0;
    seen.set(test.name, repeats + 1);
    return [`${repeats} ${test.name}`, test];
  });
}

/** The failed tests. A whole script, or a line that `--fail-on` matched, is answered by the next attempt as a whole. */
function failedTests({ tests, judgedBy }: FileResult): [string, TestResult][] {
  if (judgedBy === 'exit-code') return [];
  return keyed(tests).filter(([, { status, name }]) => status === 'failed' && name !== '(output)');
}

/** `earlier` are the attempts that failed. */
export function afterRetries(last: FileResult, earlier: FileResult[]): FileResult {
  if (earlier.length === 0) return last;
  const overall = {
    attempts: earlier.length + 1,
    loaded: [...new Set([last, ...earlier].flatMap(({ loaded }) => loaded))].sort(),
  };
  const passed = new Set(keyed(last.tests).flatMap(([key, { status }]) => (status === 'passed' ? key : [])));
  // A failure that the retry did not even run is not a pass.
  const unanswered = earlier.findLast(
    (file) => passed.size === 0 || failedTests(file).some(([key]) => !passed.has(key)),
  );
  if (unanswered && !fileFailed(last)) return { ...unanswered, ...overall };

  const failures = new Map(
    earlier.flatMap(({ tests }) => keyed(tests)).filter(([, { status }]) => status === 'failed'),
  );
  const tests = keyed(last.tests).map(([key, test]) => {
    const failed = failures.get(key);
    return failed && passed.has(key)
      ? { ...test, flaky: true, failure: failed.failure, output: failed.output }
      : test;
  });
  return { ...last, ...overall, tests, ...(!fileFailed(last) && { flaky: true }) };
}
