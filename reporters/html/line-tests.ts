/** The tests that ran each line of a source file. Lines that the same tests ran share one list, at the end of the page. */
import { type SourceCoverage, testsByLine } from '../../runner/model/coverage';
import type { TestRefs } from '../../runner/model/run';
import { counted } from '../text';
import type { Links } from './links';
import { h, type Content } from './markup';
import { testList } from './test-list';

export class LineTests {
  private readonly byLine: Map<number, TestRefs>;
  private readonly anchors = new Map<TestRefs, string>();

  constructor(source: SourceCoverage) {
    this.byLine = testsByLine(source);
    for (const tests of this.byLine.values())
      if (!this.anchors.has(tests)) this.anchors.set(tests, `T${this.anchors.size}`);
  }

  get isEmpty(): boolean {
    return this.byLine.size === 0;
  }

  /** Undefined for a line that no test ran. */
  of(line: number): { anchor: string; count: number } | undefined {
    const tests = this.byLine.get(line);
    return tests && { anchor: this.anchors.get(tests) as string, count: tests.count };
  }

  /** A list shows when a link leads to it. report.js copies it under the line instead. */
  lists(links: Links): Content {
    return [...this.anchors].map(
      ([tests, anchor]) =>
        h`<div id="${anchor}" class="ran-by"><p class="label">Run by ${counted(tests.count, 'test')}</p>${testList(links, tests)}</div>`,
    );
  }
}
