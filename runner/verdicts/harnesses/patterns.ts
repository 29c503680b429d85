/** A harness of one's own: with `--pass-on` or `--skip-on`, each line that matches a pattern is a test. */
import { stripVTControlCharacters } from 'node:util';
import type { Settings } from '../../config/settings';
import type { TestResult, TestStatus } from '../../model/run';
import { firstLine } from '../failure';

export type Patterns = Pick<Settings, 'passOn' | 'failOn' | 'skipOn'>;

/** How much of what came before a failure is kept with it. */
const CONTEXT_LINES = 20;

export function linesAreTests({ passOn, skipOn }: Patterns): boolean {
  return passOn.length > 0 || skipOn.length > 0;
}

export class PatternTests {
  readonly tests: TestResult[] = [];
  /** A line that matches two of them gets the worse status. */
  private readonly patterns: [TestStatus, RegExp][];
  private context: string[] = [];

  constructor({ passOn, failOn, skipOn }: Patterns) {
    const as = (status: TestStatus, given: RegExp[]): [TestStatus, RegExp][] =>
      given.map((pattern) => [status, pattern]);
    this.patterns = [...as('failed', failOn), ...as('skipped', skipOn), ...as('passed', passOn)];
  }

  /** True if the line is a test. */
  accept(printed: string): boolean {
    const line = printed.includes('\x1b') ? stripVTControlCharacters(printed) : printed;
    this.context = [...this.context.slice(1 - CONTEXT_LINES), line.slice(0, 1000)];
    for (const [status, pattern] of this.patterns) {
      const match = pattern.exec(line) ?? (line === printed ? null : pattern.exec(printed));
      if (!match) continue;
      const said = firstLine(line.trim());
      this.tests.push({
        name: firstLine(match.groups?.name?.trim() ?? '') || said || '(an empty line)',
        description: '',
        status,
        durationMs: 0,
        ...(status === 'skipped' && { skipReason: said }),
        ...(status === 'failed' && { failure: { message: said }, output: `${this.context.join('\n')}\n` }),
      });
      this.context = [];
      return true;
    }
    return false;
  }
}
