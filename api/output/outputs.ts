/** Everything that a run writes: each reporter to its place, and the JSON files in `--out`. */
import { join, relative } from 'node:path';
import { REPORTERS } from '../../reporters';
import { slowNotice } from '../../reporters/findings';
import { printableLine } from '../../reporters/text';
import { checkWritable } from '../../runner/files/atomic-write';
import type { Run, RunEvent } from '../../runner/model/run';
import { UserError } from '../../runner/model/user-error';
import type { Settings } from '../../runner/config/settings';
import { dataFilePaths, writeDataFiles } from './data-files';
import { destinations } from './destinations';
import { appendJobSummary, checkDestination, entryOf, sizeWarning, writeReportFile } from './report-files';
import { StandardStream, type StreamName } from '../../reporters/standard-stream';
import { tell, type Audience } from './audience';
import { invocation } from './invocation';

export interface Outputs {
  audience: Audience;
  event(event: RunEvent): void;
  /**
   * Resolves once everything is written, to a slow pipe too. An output that cannot be written does not stop the
   * others: a UserError names it at the end.
   */
  finish(run: Run): Promise<void>;
}

function checkOut(out: string): void {
  try {
    checkWritable(join(out, 'coverage-final.json'));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(`${error.message}. Choose another folder with --out.`);
  }
}

function fromHere(path: string): string {
  const near = relative(process.cwd(), path);
  return printableLine(near.startsWith('..') ? path : near);
}

export function canWriteIn(out: string): boolean {
  try {
    checkOut(out);
    return true;
  } catch {
    return false;
  }
}

/** Throws a UserError, before any test has run, for a place that cannot be written. */
export async function openOutputs(
  settings: Pick<Settings, 'out' | 'reporter' | 'coverage' | 'verbose' | 'slowest' | 'match' | 'places'>,
  audience: Audience,
  { terminal = 'stdout', dataFiles = true }: { terminal?: StreamName; dataFiles?: boolean } = {},
): Promise<Outputs> {
  const { out } = settings;
  const { streams, files } = destinations(settings, { terminal, isPretty: audience.print ?? false }, [
    ...dataFilePaths(out),
    join(out, 'run.json'),
  ]);
  if (settings.coverage && dataFiles) checkOut(out);
  files.forEach(checkDestination);
  const detail = { ...settings, hasChosenTests: settings.match.length > 0 || settings.places !== undefined };
  const live = streams.flatMap(({ name, stream }) => {
    const reporter = REPORTERS[name];
    const sink = new StandardStream(stream);
    return reporter?.kind === 'text' ? { name, sink, reporter: reporter.open(sink, invocation, detail) } : [];
  });
  const pretty = live.find(({ name }) => name === 'pretty');

  return {
    audience,

    event(event) {
      audience.onEvent?.(event);
      for (const { reporter } of live) reporter.event?.(event);
      if (!pretty && event.type === 'test-slow') tell({ print: audience.print }, slowNotice(event));
    },

    async finish(run) {
      const written: string[] = [];
      const warnings: string[] = [];
      const faults: string[] = [];
      const attempt = async (write: () => void | Promise<void>): Promise<void> => {
        try {
          await write();
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
          faults.push(error.message);
        }
      };

      // Files go first: a pager may keep standard output waiting for as long as it likes.
      if (dataFiles) await attempt(() => writeDataFiles(run, out, (message) => warnings.push(message)));
      for (const file of files) {
        await attempt(async () => {
          if (await writeReportFile(run, file, settings)) written.push(entryOf(file));
          else warnings.push(`no ${file.name} report was written, since no source file was measured`);
          warnings.push(...sizeWarning(file));
        });
      }
      if (settings.reporter.some(({ name }) => name === 'github')) await attempt(() => appendJobSummary(run));
      for (const { sink, reporter } of live)
        await attempt(async () => sink.writeAll(await reporter.report(run)));
      if (pretty && written.length > 0) {
        await attempt(() => pretty.sink.writeAll([`Wrote  ${written.map(fromHere).join(', ')}\n`]));
      }
      tell(audience, ...warnings);
      if (faults.length > 0) throw new UserError([...new Set(faults)].join('\n'));
    },
  };
}
