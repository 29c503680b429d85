/** How far the mutants have got, and the time left: one line that is redrawn on a terminal, and one now and then in a log. */
import type { RunEvent } from '../../runner/model/run';
import type { Colors } from '../pretty/verdicts';
import type { Sink } from '../reporter';
import { counted, duration, grouped } from '../text';

const REDRAW_MS = 100;
const LOG_MS = 30_000;
const BAR_COLUMNS = 20;

/** Before this many have finished, an estimate would mislead. */
const ENOUGH = 5;

export class MutantProgress {
  private count = 0;
  private survived = 0;
  private shownAt = 0;
  private isDrawn = false;

  constructor(
    private readonly sink: Sink,
    private readonly colors: Colors,
  ) {}

  hear(event: RunEvent): void {
    if (event.type === 'mutants-started' && event.count > 0) {
      this.count = event.count;
      this.shownAt = Date.now();
      const all = counted(event.total, 'mutant');
      this.show(
        event.count < event.total
          ? `Running ${grouped(event.count)} of ${all}; the rest need no run`
          : `Running ${all}`,
      );
    }
    if (event.type !== 'mutant-finished') return;
    const { sink, colors, count } = this;
    const { mutant, finished, remainingMs } = event;
    if (mutant.status === 'Survived') this.survived++;
    if (Date.now() - this.shownAt < (sink.terminal ? REDRAW_MS : LOG_MS)) return;
    this.shownAt = Date.now();
    const filled = Math.floor((BAR_COLUMNS * finished) / count);
    const bar = sink.terminal
      ? `${colors.cyan('━'.repeat(filled))}${colors.dim('─'.repeat(BAR_COLUMNS - filled))} `
      : '';
    const left =
      finished < ENOUGH ? '' : `, about ${duration(Math.max(1000, remainingMs)).replace(/\.\d/, '')} left`;
    this.show(
      `${bar}${grouped(finished)}/${counted(count, 'mutant')}, ${grouped(this.survived)} survived${left}`,
    );
  }

  stop(): void {
    if (this.isDrawn) this.sink.write('\r\x1b[K');
    this.isDrawn = false;
  }

  /** Wrapping is off while it is written, so that it takes one row however narrow the window is. */
  private show(line: string): void {
    this.isDrawn = this.sink.terminal !== undefined;
    this.sink.write(this.isDrawn ? `\r\x1b[?7l${line}\x1b[K\x1b[?7h` : `${line}\n`);
  }
}
