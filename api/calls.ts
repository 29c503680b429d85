/** The work of `tcl-test calls`: finds the procs that were asked for in a saved run, and shows their part of the graph. */
import { relative } from 'node:path';
import { dotLines } from '../reporters/inspect/call-dot';
import { CallIndex } from '../reporters/inspect/call-index';
import { callTreeLines } from '../reporters/inspect/call-tree';
import { colorsFor } from '../reporters/pretty';
import { printableLine } from '../reporters/text';
import type { Run } from '../runner/model/run';
import { UserError } from '../runner/model/user-error';
import { readSavedRun } from '../runner/saved/read';
import { didYouMean } from '../runner/model/nearest';
import { StandardStream } from '../reporters/standard-stream';
import { readOptions, type Options } from './options';

export interface CallsOptions extends Options {
  depth?: number;
  format?: 'tree' | 'dot';
}

/** The name itself if there is one; else those that end in it, or that it matches as a glob. */
function matching(given: string, names: string[]): string[] {
  const exact = names.find((name) => name === given || name === `::${given}`);
  if (exact !== undefined) return [exact];
  const glob = given
    .replace(/[^\w*?]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`(?:^|::| )${glob}$`, 's');
  return names.filter((name) => pattern.test(name));
}

function find(given: string, recorded: string[], run: Run): string[] {
  const found = matching(given, recorded);
  if (found.length > 0) return found;
  const measured = Object.values(run.coverage?.files ?? {}).flatMap(({ procs }) =>
    procs.map(({ name }) => name),
  );
  const uncalled = matching(given, measured);
  if (uncalled.length > 0) return uncalled;
  const advice = recorded.length > 0 ? didYouMean(given, recorded) : 'The run recorded no call at all.';
  throw new UserError(printableLine(`no call of ${given} was recorded. ${advice}`));
}

export async function calls(
  given: string[],
  { depth = Infinity, format = 'tree', ...options }: CallsOptions,
): Promise<Iterable<string>> {
  if (given.length === 0 && format === 'tree')
    throw new UserError('calls needs the name of a proc. For the whole graph, use --dot.');
  const folder = relative('.', (await readOptions(options)).settings.out) || '.';
  const run = readSavedRun(folder);
  if (!run.calls)
    throw new UserError(`the run saved in ${folder} has no call graph. Run the tests with --record calls.`);
  const index = new CallIndex(run.calls);
  const names = [...new Set(given.flatMap((name) => find(name, index.names, run)))];
  const near = index.around(names, depth);
  const edges = run.calls.edges.filter((edge) => given.length === 0 || near.has(edge));
  const colors = colorsFor(options.print ? new StandardStream('stdout') : undefined);
  return format === 'dot' ? dotLines(edges, names) : callTreeLines(index, names, depth, colors);
}
