/** The work of `tcl-test trace`: runs the script, and writes its log in the chosen format and place. */
import { ChromeTrace } from '../reporters/inspect/trace-chrome';
import { TextTrace } from '../reporters/inspect/trace-text';
import { colorsFor } from '../reporters/pretty';
import { traceScript } from '../runner/measure/tracelog/trace-script';
import type { TraceEvent } from '../runner/model/trace';
import { UserError } from '../runner/model/user-error';
import { statOf } from '../runner/files/paths';
import { StandardStream } from '../reporters/standard-stream';
import { INTERRUPTED, readOptions, type Options } from './options';
import { tell } from './output/audience';
import { LogFile } from './output/log-file';

export interface TraceOptions extends Options {
  filter?: string[];
  skip?: string[];
  steps?: boolean;
  output?: string;
  format?: 'text' | 'chrome';
  width?: number;
}

export async function trace(script: string, args: string[], options: TraceOptions): Promise<number> {
  const { filter = [], skip = [], steps = false, output, width = 120, format: formatName, ...rest } = options;
  if (!statOf(script) || statOf(script)?.isDirectory()) throw new UserError(`there is no script ${script}`);
  const isChrome = formatName ? formatName === 'chrome' : /\.json$/i.test(output ?? '');
  if (isChrome && output === undefined)
    throw new UserError('--format chrome needs a file: add --output trace.json');
  const { settings, audience, signal = new AbortController().signal } = await readOptions(rest);
  const stream = output === undefined ? 'stderr' : output === '-' ? 'stdout' : undefined;
  const text = new TextTrace(colorsFor(stream && new StandardStream(stream)));
  const chrome = new ChromeTrace();
  const format = isChrome ? chrome : text;
  const log = stream
    ? LogFile.standard(stream)
    : LogFile.open(output as string, [text.opening, chrome.opening]);
  if (!stream || isChrome) log.add(format.opening);

  const listener = {
    event: (event: TraceEvent): void => log.add(format.event(event)),
    pause(isQuiet: boolean): void {
      if (isQuiet) log.add(format.pause());
      log.flush();
    },
  };
  const orders = { script, arguments: args, filter, skip, steps, width, isShared: stream !== undefined };
  const { end, exitCode, warnings } = await traceScript(settings, orders, listener, signal);
  log.add(format.end(end));
  log.flush();
  tell(audience, ...warnings);
  return signal.aborted ? INTERRUPTED : exitCode;
}
