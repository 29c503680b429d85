/** Reads DejaGnu's results, from the lines that it writes to its summary file or prints. */
import type { FileError, TestResult, TestStatus } from '../../model/run';
import { firstLine } from '../failure';

/** What fails here is what makes `runtest` exit with 1. An expected failure shows nothing, so it is no pass. */
const OUTCOMES: Record<string, [TestStatus, string]> = {
  PASS: ['passed', ''],
  FAIL: ['failed', 'the test failed'],
  XPASS: ['failed', 'it passed, and was expected to fail'],
  KPASS: ['failed', 'it passed, and is marked as a known bug'],
  UNRESOLVED: ['failed', 'the test gave no clear result'],
  XFAIL: ['skipped', 'it failed, as expected'],
  KFAIL: ['skipped', 'it failed because of a known bug'],
  UNSUPPORTED: ['skipped', 'it needs something that is not here'],
  UNTESTED: ['skipped', 'the test is not written yet'],
};

/** Any script may print `PASS:` or `FAIL:`. These lines are DejaGnu's alone. */
const SIGNATURE =
  /^(Running .+\.exp \.\.\.|# of (un)?expected (passes|failures)|([XK](PASS|FAIL)|UN(RESOLVED|SUPPORTED|TESTED)): )/;

export const DEJAGNU_LINE = /^(?:Running |# of |[A-Z]{4,11}: )/m;

export interface Where {
  /** Absolute, or empty. */
  file: string;
  line?: number;
  microseconds: number;
}

export class DejaGnuResults {
  readonly tests: TestResult[] = [];
  /** The test files that began, in order. */
  readonly files: string[] = [];
  /** By test file. One that came before any is under the empty path. */
  readonly errors = new Map<string, FileError>();
  isRecognised = false;
  /** What its summary says. It prints the passes themselves only with `--all`. */
  passesInSummary = 0;
  /** An `ERROR:` that no result has answered for yet. DejaGnu makes the next test UNRESOLVED. */
  private openError?: string;
  private lastAt?: number;

  /** `pathOf` gives a file's project path. */
  constructor(private readonly pathOf: (file: string) => string) {}

  /** True if the line is a result. */
  accept(message: string, where?: Where): boolean {
    const line = message.trimStart();
    this.isRecognised ||= SIGNATURE.test(line);
    const file = this.files.at(-1) ?? '';
    const durationMs = where ? (where.microseconds - (this.lastAt ?? where.microseconds)) / 1000 : 0;
    this.lastAt = where?.microseconds;
    this.passesInSummary += Number(/^# of expected passes\s+(\d+)/.exec(line)?.[1] ?? 0);
    const started = /^Running (.+\.exp) \.\.\./.exec(line)?.[1];
    if (started !== undefined) {
      this.endFile();
      this.files.push(this.pathOf(started));
    }
    const [, word = '', text = ''] = /^([A-Z]+): ([^]*)/.exec(line) ?? [];
    if (word === 'ERROR') this.error(file, text);
    if (!Object.hasOwn(OUTCOMES, word)) return false;
    const [status, meaning] = OUTCOMES[word] as [TestStatus, string];
    const cause = word === 'UNRESOLVED' && this.openError ? `, after ERROR: ${this.openError}` : '';
    if (status === 'failed') this.openError = undefined;
    this.tests.push({
      name: firstLine(text.trim()) || '(no name)',
      description: '',
      status,
      durationMs: Math.max(durationMs, 0),
      ...(file && { file }),
      ...(where?.line && where.file && this.pathOf(where.file) === file && { line: where.line }),
      ...(status === 'skipped' && { skipReason: `${word}: ${meaning}` }),
      ...(status === 'failed' && { failure: { message: `${word}: ${meaning}${cause}` } }),
    });
    return true;
  }

  /** The current test file is over. */
  endFile(): void {
    const file = this.files.at(-1) ?? '';
    if (this.openError !== undefined && !this.errors.has(file))
      this.errors.set(file, { kind: 'script', message: `ERROR: ${this.openError}` });
    this.openError = undefined;
  }

  /** A Tcl error comes as three messages: the file, the error code and the stack. */
  private error(file: string, text: string): void {
    const earlier = this.errors.get(file);
    if (text.startsWith('tcl error code ')) return;
    if (text.startsWith('tcl error sourcing ')) {
      this.errors.set(file, { kind: 'script', message: firstLine(text) });
    } else if (earlier?.message.startsWith('tcl error sourcing ')) {
      const [, line] = [...text.matchAll(/\(file "[^\n]*" line (\d+)\)/g)].at(-1) ?? [];
      const error = { kind: 'script', message: firstLine(text), stack: text } as const;
      this.errors.set(file, { ...error, ...(line && { line: Number(line) }) });
    } else {
      this.openError ??= firstLine(text);
    }
  }
}
