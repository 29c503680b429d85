/**
 * `runAllTests` reads a file's output from a pipe and prints it again, so it comes later than the agent's marks.
 * tcltest's own account of each failure travels with it, and shows where a failed test's output ends.
 */
import type { TestResult } from '../model/run';

const END_OF_ACCOUNT = /^==== .* FAILED\r?\n\r?\n/gm;

/** `since` is all that was printed from the test's start on. Lines of passed tests just before it may remain. */
export function mendRelayedOutput(test: TestResult, since: string): void {
  const account = ['\n\n', '\r\n\r\n']
    .map((gap) => since.indexOf(`${gap}==== ${test.name} `))
    .find((at) => at >= 0);
  const own = (account === undefined ? (test.output ?? '') : since.slice(0, account))
    .split(END_OF_ACCOUNT)
    .at(-1);
  // The test may have started just before the blank line that ends an account came through.
  if (own?.trim()) test.output = own.replace(/^[\r\n]+/, '');
  else delete test.output;
}
