/** Follows what a script prints, for the harnesses that give their results that way. */
import { DEJAGNU_LINE, DejaGnuResults } from './dejagnu';
import { linesAreTests, PatternTests, type Patterns } from './patterns';
import { TapLines } from './tap';

/** How many results a script may print, so that one that never stops cannot fill the memory. */
export const MAX_RESULTS = 1_000_000;
const MAX_KEPT_BYTES = 64 * 1024 * 1024;

export class PrintedResults {
  readonly tap = new TapLines();
  readonly dejagnu: DejaGnuResults;
  readonly patterns?: PatternTests;
  /** With `--fail-on` alone: the first line that matched. */
  failure?: { line: string; pattern: RegExp };
  /** Goes up with each result. */
  progress = 0;
  private keptBytes = 0;

  constructor(
    private readonly settings: Patterns,
    pathOf: (file: string) => string,
  ) {
    this.dejagnu = new DejaGnuResults(pathOf);
    if (linesAreTests(settings)) this.patterns = new PatternTests(settings);
  }

  get isOverflowing(): boolean {
    return this.progress > MAX_RESULTS || this.keptBytes > MAX_KEPT_BYTES;
  }

  /** Whether lines count even in a file that has tcltest's results. */
  get hasPatterns(): boolean {
    return this.patterns !== undefined || (this.settings.failOn.length > 0 && !this.failure);
  }

  /** `text` is whole lines. `isTcltest`: the file has results of tcltest's, so its TAP is only text. */
  read(text: string, isTcltest: boolean): void {
    const hasTap = !isTcltest && this.tap.mayBeIn(text);
    const hasDejaGnu = !isTcltest && DEJAGNU_LINE.test(text);
    if (!hasTap && !hasDejaGnu && !this.hasPatterns) return;
    for (const line of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
      if (this.isOverflowing) return;
      const kept = this.tap.lines.length;
      const isTap = hasTap && this.tap.accept(line);
      if (this.tap.lines.length > kept) this.keptBytes += line.length + 32;
      const isDejaGnu = hasDejaGnu && DEJAGNU_LINE.test(line) && this.dejagnu.accept(line);
      const isMatch = this.patterns ? this.patterns.accept(line) : this.checkFailOn(line);
      if (isTap || isMatch || (isDejaGnu && this.dejagnu.isRecognised)) this.progress++;
      else if (isDejaGnu) this.keptBytes += line.length + 32;
    }
  }

  private checkFailOn(line: string): false {
    const pattern = this.failure ? undefined : this.settings.failOn.find((each) => each.test(line));
    if (pattern) this.failure = { line, pattern };
    return false;
  }
}
