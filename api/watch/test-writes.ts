/** Tells the user's saves from what the tests themselves write, which would otherwise start them again without end. */
import type { Run } from '../../runner/model/run';

export class TestWrites {
  private lastRun = { start: 0, end: 0, used: [] as string[] };
  /** Code that some run has used without writing it. */
  private readonly steady = new Set<string>();
  /** What has changed during some run. */
  private readonly written = new Set<string>();

  ran({ startedAt, durationMs, files }: Run): void {
    const start = Date.parse(startedAt);
    const used = files.flatMap(({ path, loaded }) => [path, ...loaded]);
    this.lastRun = { start, end: start + durationMs, used };
  }

  /**
   * Sorts the files that changed since the last call. Of those that changed while tests ran, code is the user's
   * unless every run writes it, and any other file is taken for output. Paths are project paths.
   */
  sort(
    saves: { path: string; at: number }[],
    isCode: (path: string) => boolean,
  ): { saved: string[]; output: string[] } {
    const { start, end, used } = this.lastRun;
    const during = new Set(saves.filter(({ at }) => at >= start && at <= end).map(({ path }) => path));
    for (const path of used.splice(0)) if (!during.has(path)) this.steady.add(path);
    const output = [...during].filter(
      (path) => !isCode(path) || (this.written.has(path) && !this.steady.has(path)),
    );
    for (const path of during) this.written.add(path);
    const saved = saves.map(({ path }) => path).filter((path) => !output.includes(path));
    return { saved, output };
  }
}
