/** Reads the TAP that a script without tcltest printed. */
import type { Parser, Result } from 'tap-parser';
import type { TestResult } from '../../model/run';

export interface PrintedTap {
  tests: TestResult[];
  /** Why the stream as a whole fails: a bail-out, or a plan that was not kept. */
  flaw?: string;
}

const TAP_LINE = /^[ \t]*(?:(?:not )?ok\b|\d+\.\.\d+|TAP version \d|Bail out!|# Subtest)/m;

/** Picks TAP out of a script's output, with the comments and indented lines that explain it. */
export class TapLines {
  readonly lines: string[] = [];
  private followsTap = false;

  mayBeIn(text: string): boolean {
    return this.followsTap || TAP_LINE.test(text);
  }

  /** True for a line of TAP itself. */
  accept(line: string): boolean {
    const isTap = TAP_LINE.test(line);
    this.followsTap = isTap || (this.followsTap && /^(#|\s)/.test(line));
    if (this.followsTap) this.lines.push(line);
    return isTap;
  }
}

function text(value: unknown): string | undefined {
  return value === undefined || typeof value === 'string' ? value : JSON.stringify(value);
}

function toTest(result: Result, prefix: string): TestResult {
  const name = prefix + (result.name || `test ${result.id}`);
  const test = { name, description: '', durationMs: result.time ?? 0 };
  const excuse =
    result.skip || (!result.ok && result.todo && `TODO ${result.todo === true ? '' : result.todo}`.trim());
  if (excuse) return { ...test, status: 'skipped', skipReason: excuse === true ? 'SKIP' : excuse };
  if (result.ok) return { ...test, status: 'passed' };
  const diagnosis = (result.diag ?? {}) as Record<string, unknown>;
  const expected = text(diagnosis.expected ?? diagnosis.wanted);
  const actual = text(diagnosis.actual ?? diagnosis.got ?? diagnosis.found);
  const message = text(diagnosis.message) ?? 'the script printed "not ok"';
  return {
    ...test,
    status: 'failed',
    failure: { message, ...(expected !== undefined && actual !== undefined && { expected, actual }) },
  };
}

/** Undefined when the lines are not TAP: a bare "ok", with no number and no plan, is just something a script says. */
export async function readPrintedTap(lines: string[]): Promise<PrintedTap | undefined> {
  if (!lines.some((line) => /^(not ok\b|ok \d+( |$)|1\.\.\d+\s*(#|$)|TAP version \d|Bail out!)/.test(line)))
    return undefined;
  const tap = await import('tap-parser');
  const printed: PrintedTap = { tests: [] };
  const follow = (parser: Parser, prefix: string): void => {
    let failedBefore: number | undefined;
    const failed = (): number => printed.tests.filter(({ status }) => status === 'failed').length;
    parser.on('child', (child: Parser) => {
      failedBefore = failed();
      follow(child, child.name ? `${prefix}${child.name} > ` : prefix);
    });
    parser.on('assert', (result: Result) => {
      // The point that closes a subtest only sums it up, unless it fails where nothing within did.
      if (failedBefore === undefined || (!result.ok && failed() === failedBefore))
        printed.tests.push(toTest(result, prefix));
      failedBefore = undefined;
    });
    parser.on('comment', (comment: string) => {
      const last = printed.tests.at(-1);
      if (last?.status === 'failed' && (last.output ?? '').length < 4096)
        last.output = (last.output ?? '') + comment;
    });
  };
  const parser = new tap.Parser((results) => {
    const { bailout, plan, count, failures, ok } = results;
    const planned = plan.end === null || plan.start === null ? undefined : plan.end - plan.start + 1;
    if (bailout) printed.flaw = `the script bailed out${bailout === true ? '' : `: ${bailout}`}`;
    else if (planned === undefined)
      printed.flaw = 'the script printed TAP with no plan, so it may have stopped early';
    else if (planned !== count) printed.flaw = `the script planned ${planned} tests and ran ${count}`;
    else if (!ok && !printed.tests.some(({ status }) => status === 'failed'))
      printed.flaw = `the script printed invalid TAP: ${failures[0]?.tapError}`;
  });
  follow(parser, '');
  parser.end(`${lines.join('\n')}\n`);
  return printed;
}
