/** `tcl-test mutate [PATH…]` */
import { MutantProgress } from '../reporters/mutation/progress';
import { mutantList } from '../reporters/mutation/terminal';
import { colorsFor } from '../reporters/pretty';
import { StandardStream } from '../reporters/standard-stream';
import { flagName, type FlagKey } from '../runner/config/flags';
import { FileDigests } from '../runner/files/digests';
import { runMutation } from '../runner/measure/mutation/session';
import type { Mutant, Mutation } from '../runner/model/mutation';
import { isOk, type Run, type RunEvent } from '../runner/model/run';
import { UserError } from '../runner/model/user-error';
import { withProvenance } from '../runner/saved/provenance';
import { checkSavedRun } from '../runner/saved/write';
import { checkGates, concluded } from '../runner/verdicts/whole-run';
import { resultOf, type Request, type Result } from './options';
import { tell } from './output/audience';
import { openOutputs } from './output/outputs';
import { publish } from './output/publish';

export interface MutationResult extends Result {
  /** Every mutant, with the path of its file. It is empty when the suite did not pass unchanged. */
  mutations: (Mutant & { path: string })[];
}

/** The flags of a run that mean nothing here. In the config they are for `tcl-test` itself, and are passed over. */
const NOT_FOR_MUTANTS: FlagKey[] = ['watch', 'failed', 'changed', 'bail', 'repeat', 'update', 'listTests'];

/** The flags, beside those that bear on how a file runs, that decide which tests run and which mutants there are. */
const CHOOSING: FlagKey[] = [
  'ignore',
  'match',
  'skip',
  'serial',
  'retries',
  'include',
  'exclude',
  'shapes',
  'out',
];

function rerunOf({ settings, flags, paths }: Request): Mutation['rerun'] {
  const chosen = CHOOSING.flatMap((key) =>
    [flags[key] ?? []].flat().flatMap((value) => [flagName(key), String(value)]),
  );
  return {
    paths: paths.map((path) => (path.startsWith('-') ? `./${path}` : path)),
    flags: [...settings.rerunFlags, ...chosen],
  };
}

function withMutations(run: Run): MutationResult {
  const files = Object.entries(run.mutation?.files ?? {});
  return {
    ...resultOf(run),
    mutations: files.flatMap(([path, { mutants }]) => mutants.map((mutant) => ({ path, ...mutant }))),
  };
}

/** It runs the suite once, to see which files that loads, and writes nothing. */
async function list(request: Request): Promise<MutationResult> {
  const { settings, paths, audience, signal } = request;
  const onEvent = (event: RunEvent): void => audience.onEvent?.(event);
  const { run } = await runMutation(settings, paths, {
    onEvent,
    signal,
    rerun: rerunOf(request),
    listOnly: true,
  });
  tell(audience, ...run.problems);
  if (audience.print && run.mutation) await new StandardStream('stdout').writeAll(mutantList(run.mutation));
  return withMutations({ ...run, ok: isOk(run) });
}

export async function mutate(request: Request): Promise<MutationResult> {
  const { flags, paths, audience, signal } = request;
  const misplaced = NOT_FOR_MUTANTS.find((key) => flags[key] !== undefined);
  if (misplaced) throw new UserError(`${flagName(misplaced)} does not apply to mutants`);
  // The only shard is all the mutants, and is judged as such.
  const settings = {
    ...request.settings,
    shard: request.settings.shard?.count === 1 ? undefined : request.settings.shard,
  };
  if (flags.list) return list({ ...request, settings });
  let gatesWait: string | undefined;
  if (flags.min === undefined && flags.minFile === undefined) {
    if (settings.shard) gatesWait = '`tcl-test report` applies it to the merged shards';
    else if (settings.mutant.length > 0) gatesWait = 'only the mutants of --mutant were run';
  }
  await checkGates(settings, gatesWait);
  const outputs = await openOutputs({ ...settings, coverage: true }, audience);
  if (settings.shard) checkSavedRun(settings.out);

  const sink = new StandardStream('stderr');
  const progress = audience.print ? new MutantProgress(sink, colorsFor(sink)) : undefined;
  const onEvent = (event: RunEvent): void => {
    if (event.type === 'notice') return tell(audience, event.message);
    outputs.event(event);
    progress?.hear(event);
  };
  const { run, suite } = await runMutation(settings, paths, {
    onEvent,
    signal,
    rerun: rerunOf(request),
  }).finally(() => progress?.stop());
  const judged = await concluded(run, settings, { problems: [], warnings: [] }, gatesWait);
  const saved = withProvenance(judged, settings, new FileDigests(settings.root), suite);
  await publish(saved, settings, outputs);
  return withMutations(saved.run);
}
