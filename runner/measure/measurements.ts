/** The recorders of one run, and the routing of the agents' events and questions to them. */
import type { AgentEvent, Question } from '../../interp/protocol';
import type { TclValue } from '../../interp/syntax/words';
import type { Run, TestRef } from '../model/run';
import type { Recorder, Recording } from './recorder';

export class Measurements {
  /** What each job's agent is to load. */
  readonly modules: Record<string, TclValue>;
  private readonly faults = new Set<string>();
  private nextLook?: NodeJS.Immediate;

  constructor(private readonly recorders: Recorder[]) {
    this.modules = Object.fromEntries(recorders.map(({ module, setting }) => [module, setting]));
  }

  /** Works through files that are likely to be loaded, one in each turn of the event loop, until `finish`. */
  parseAhead(files: Iterator<string>): void {
    if (!this.recorders.some((recorder) => recorder.parseAhead)) return;
    this.nextLook = setImmediate(() => {
      const { done, value } = files.next();
      if (done) return;
      for (const recorder of this.recorders) recorder.parseAhead?.(value);
      this.parseAhead(files);
    });
  }

  answer(question: Question): TclValue {
    for (const recorder of this.recorders) {
      const answer = recorder.answer?.(question);
      if (answer !== undefined) return answer;
    }
    return '';
  }

  begin(testPath: string): Recording {
    const recordings = this.recorders.map((recorder) => recorder.begin(testPath));
    return {
      accept: (event: AgentEvent, test: TestRef | undefined) => {
        if (event.type === 'fault')
          this.faults.add(
            `While running ${testPath}, a measurement failed and may be incomplete: ${event.message}`,
          );
        else for (const recording of recordings) recording.accept(event, test);
      },
      needsRerun: () => recordings.some((recording) => recording.needsRerun?.()),
      keep: () => recordings.forEach((recording) => recording.keep()),
    };
  }

  /** `partial`: the test files that ended before they could send all that they had recorded. */
  async finish(run: Run, partial: string[]): Promise<void> {
    clearImmediate(this.nextLook);
    for (const recorder of this.recorders) await recorder.finish(run);
    if (run.coverage) run.coverage.partial = [...new Set([...run.coverage.partial, ...partial])].sort();
    run.warnings.push(...this.faults);
  }
}
