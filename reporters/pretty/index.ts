/** The `pretty` reporter: a line for each file as it ends, then coverage, failures and the totals. */
import { createColors } from 'picocolors';
import type { Run } from '../../runner/model/run';
import { auditLines } from '../audit/terminal';
import { slowNotice } from '../findings';
import { recordingLines } from '../inspect/terminal';
import type { Detail, Invocation, Sink, TextReporter } from '../reporter';
import { printableLine } from '../text';
import { coverageLines } from './coverage-table';
import { Progress } from './progress';
import { VerboseLog } from './verbose';
import { type Colors, fileLine, noticeLines, slowestLines, summaryLines } from './verdicts';

/** The width of a report that goes to a pipe or a file. */
const PLAIN_COLUMNS = 100;

/** Colour on a terminal, unless `NO_COLOR` or `FORCE_COLOR` says otherwise. A file gets none. */
export function colorsFor(sink: Sink | undefined): Colors {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  if (!sink || NO_COLOR) return createColors(false);
  return createColors(FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : sink.terminal !== undefined);
}

/** Sections stand a blank line apart. */
function* joined(sections: Iterable<string>[], afterText: boolean): Iterable<string> {
  for (const section of sections) {
    let gap = afterText ? '\n' : '';
    for (const line of section) {
      yield `${gap}${line}\n`;
      gap = '';
      afterText = true;
    }
  }
}

/** There is no sink when the report goes to a file. `invocation` is asked only when a failure needs a rerun command. */
export function prettyReporter(
  sink: Sink | undefined,
  invocation: () => Invocation,
  { verbose = false, slowest = 0, hasChosenTests = false }: Detail = {},
): TextReporter {
  const colors = colorsFor(sink);
  const progress = sink?.terminal && new Progress(sink, colors);
  const listed = new Set<string>();
  const print = (line: string): void => (progress ? progress.print(line) : sink?.write(`${line}\n`));
  const log = verbose ? new VerboseLog(print, colors) : undefined;

  async function details(run: Run): Promise<Iterable<string>[]> {
    if (
      run.files.every(
        ({ status, flaky, tests }) => status === 'passed' && !flaky && !tests.some((test) => test.flaky),
      )
    )
      return [];
    const { emptyFileLines, failureLines } = await import('./failures');
    return [emptyFileLines(run, colors), failureLines(run, colors, invocation(), verbose)];
  }

  return {
    event(event) {
      if (!sink) return;
      progress?.hear(event);
      log?.hear(event);
      if (event.type === 'test-slow') {
        print(colors.yellow(`… ${printableLine(slowNotice(event))}`));
      } else if (event.type === 'file-retried' && !('reason' in event && event.reason)) {
        print(colors.yellow(`↻ ${printableLine(event.path)} failed; starting attempt ${event.attempt}`));
      } else if (event.type === 'run-repeated') {
        print(colors.bold(`Round ${event.round} of ${event.rounds}`));
      } else if (event.type === 'file-finished') {
        listed.add(event.file.path);
        print(fileLine(event.file, colors));
      }
    },

    async report(run) {
      progress?.stop();
      const columns = sink?.terminal?.columns ?? PLAIN_COLUMNS;
      const files = run.files.filter(({ path }) => !listed.has(path)).map((file) => fileLine(file, colors));
      const isOfChosenTests = hasChosenTests && Object.keys(run.coverage?.files ?? {}).length > 0;
      const sections = [
        files,
        isOfChosenTests ? [colors.dim('This coverage is of the chosen tests only.')] : [],
        coverageLines(run, colors, columns),
        auditLines(run, colors, columns),
        run.mutation ? (await import('../mutation/terminal')).mutationLines(run, colors, invocation()) : [],
        recordingLines(run, colors),
        run.changes ? (await import('./changes')).changeLines(run, colors, columns) : [],
        slowestLines(run, slowest, colors),
        // Failures come late, so that they are still on the screen at the end.
        ...(await details(run)),
        noticeLines(run, colors),
        summaryLines(run, colors),
      ];
      return joined(sections, listed.size > 0);
    },
  };
}
