/** `--verbose`: a line for each test as it ends, and what the files print as they print it. */
import type { RunEvent, TestResult } from '../../runner/model/run';
import { testTitle } from '../findings';
import { abridged, duration, printable, printableLine } from '../text';
import type { Colors } from './verdicts';

/** A line that has not ended is shown all the same once it is this long. */
const LONGEST_LINE = 4000;

interface Running {
  test?: string;
  /** What it has printed since its last newline. */
  unfinished: string;
}

export class VerboseLog {
  private readonly files = new Map<string, Running>();
  /** Whose output the last line was. Files run at once, so output gets a heading whenever that changes. */
  private heading?: string;

  constructor(
    private readonly print: (text: string) => void,
    private readonly colors: Colors,
  ) {}

  hear(event: RunEvent): void {
    switch (event.type) {
      case 'output': {
        const file = this.running(event.path);
        const lines = (file.unfinished + event.text).split(/\r?\n/);
        file.unfinished = lines.pop() as string;
        this.quote(event.path, lines);
        if (file.unfinished.length > LONGEST_LINE) this.flush(event.path);
        break;
      }
      case 'test-started':
        this.flush(event.path);
        this.running(event.path).test = event.name;
        break;
      case 'test-finished':
        this.flush(event.path);
        this.running(event.path).test = undefined;
        this.print(this.testLine(event.path, event.test));
        this.heading = undefined;
        break;
      case 'test-slow':
      case 'file-retried':
      case 'file-finished': {
        const path = 'file' in event ? event.file.path : event.path;
        this.flush(path);
        if (event.type !== 'test-slow') this.files.delete(path);
        this.heading = undefined;
      }
    }
  }

  private running(path: string): Running {
    const file = this.files.get(path) ?? { unfinished: '' };
    this.files.set(path, file);
    return file;
  }

  private flush(path: string): void {
    const file = this.running(path);
    if (file.unfinished) this.quote(path, [file.unfinished]);
    file.unfinished = '';
  }

  private quote(path: string, lines: string[]): void {
    if (lines.length === 0) return;
    const { dim } = this.colors;
    const { test } = this.running(path);
    const heading = printableLine(test === undefined ? path : `${path} › ${test}`);
    const quoted = lines.map((line) => `    ${dim('│')}${line && ' '}${printable(line)}`);
    this.print([...(heading === this.heading ? [] : [dim(`    ${heading}`)]), ...quoted].join('\n'));
    this.heading = heading;
  }

  private testLine(path: string, test: TestResult): string {
    const { green, red, yellow, dim } = this.colors;
    const mark = { passed: green('✓'), failed: red('✗'), skipped: yellow('○') }[test.status];
    const skipped = `skipped${test.skipReason ? `: ${printableLine(test.skipReason)}` : ''}`;
    const end = test.status === 'skipped' ? yellow(skipped) : dim(duration(test.durationMs));
    return `  ${mark} ${dim(`${printableLine(path)} ›`)} ${printableLine(abridged(testTitle(test), 200))}  ${end}`;
  }
}
