/** The live part of the pretty reporter: the running files and the counts so far, redrawn below the finished lines. */
import type { RunEvent } from '../../runner/model/run';
import { countTests, type TestCounts } from '../findings';
import type { Sink } from '../reporter';
import { duration, grouped, printableLine } from '../text';
import { coloredCounts, type Colors } from './verdicts';

const FRAME_MS = 100;
const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const BAR_COLUMNS = 20;
const MOST_FILES = 12;

// With wrapping off, each line takes one row, however wide its characters are.
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

interface Running {
  startedAt: number;
  counts: TestCounts;
  /** The test that was reported slow, until it ends. */
  slow?: string;
}

export class Progress {
  private readonly running = new Map<string, Running>();
  private finished = countTests([]);
  private readonly startedAt = Date.now();
  private filesDone = 0;
  private filesInAll = 0;
  private rowsDrawn = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly sink: Sink,
    private readonly colors: Colors,
  ) {}

  hear(event: RunEvent): void {
    switch (event.type) {
      case 'run-started':
        this.filesInAll = event.paths.length;
        this.filesDone = 0;
        this.finished = countTests([]);
        this.timer ??= setInterval(() => this.redraw(''), FRAME_MS).unref();
        break;
      case 'file-started':
      case 'file-retried':
        this.running.set(event.path, { startedAt: Date.now(), counts: countTests([]) });
        break;
      case 'test-slow':
      case 'test-finished': {
        const file = this.running.get(event.path);
        if (!file) break;
        file.slow = event.type === 'test-slow' ? event.name : undefined;
        if (event.type === 'test-finished') countTests([event.test], file.counts);
        break;
      }
      case 'file-finished':
        this.running.delete(event.file.path);
        this.filesDone++;
        countTests(event.file.tests, this.finished);
    }
  }

  /** Prints a line that stays. */
  print(line: string): void {
    this.redraw(`${line}\n`);
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.redraw('');
  }

  private redraw(above: string): void {
    const erase = this.rowsDrawn > 0 ? `\r\x1b[${this.rowsDrawn}A\x1b[J` : '';
    const rows = this.timer && this.filesDone < this.filesInAll ? this.rows() : [];
    this.rowsDrawn = rows.length;
    const text = erase + above + (rows.length > 0 ? `${WRAP_OFF}${rows.join('\n')}\n${WRAP_ON}` : '');
    if (text) this.sink.write(text);
  }

  private rows(): string[] {
    const { colors } = this;
    const now = Date.now();
    const spinner = colors.cyan(SPINNER[Math.floor(now / FRAME_MS) % SPINNER.length]);
    const total = { ...this.finished };
    const status = (counts: TestCounts, since: number): string =>
      (Object.values(counts).some(Boolean) ? `${coloredCounts(counts, colors)}  ` : '') +
      colors.dim(duration(now - since));
    const files = [...this.running].map(([path, { startedAt, counts, slow }]) => {
      for (const word of Object.keys(total) as (keyof TestCounts)[]) total[word] += counts[word];
      const waiting = slow === undefined ? '' : `  ${colors.yellow(`slow: ${printableLine(slow)}`)}`;
      return `${spinner} ${printableLine(path)}  ${status(counts, startedAt)}${waiting}`;
    });
    // Rows that scrolled off the top could not be erased.
    const room = Math.max(0, Math.min(MOST_FILES, (this.sink.terminal?.rows ?? 0) - 4));
    const filled = Math.floor((BAR_COLUMNS * this.filesDone) / this.filesInAll);
    const bar = colors.cyan('━'.repeat(filled)) + colors.dim('─'.repeat(BAR_COLUMNS - filled));
    const done = `${grouped(this.filesDone)}/${grouped(this.filesInAll)} files`;
    return [...files.slice(0, room), '', `${bar} ${done}  ${status(total, this.startedAt)}`];
  }
}
