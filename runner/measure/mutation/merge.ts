/** Joins the shards of a mutation run. Each ran the whole suite unchanged, so all but their mutants is counted once. */
import { mutantsOf, type MutatedFile } from '../../model/mutation';
import { compareText, sortedRecord } from '../../model/order';
import type { Run } from '../../model/run';
import type { SavedRun } from '../../model/saved-run';
import { UserError } from '../../model/user-error';

/** Tells the audit which options the tests pass and never check, and which defaults. */
export function markUncheckedOptions({ audit, mutation }: Run): void {
  for (const { option, status } of mutation ? mutantsOf(mutation) : []) {
    const command = option && audit?.commands[option.command];
    if (!command || status !== 'Survived') continue;
    const { name, change } = option;
    const declared = command.options[name];
    if (change === 'default')
      command.uncheckedDefaults = [...new Set([...(command.uncheckedDefaults ?? []), name])].sort(
        compareText,
      );
    else if (declared) declared.unchecked = true;
  }
}

/** A run as the checks of a merge must see it. They refuse a test file that two runs share, as these shards do. */
export function forMergeChecks(saved: SavedRun): SavedRun {
  return saved.run.mutation ? { ...saved, run: { ...saved.run, files: [] } } : saved;
}

export function addMutationRuns(a: SavedRun, b: SavedRun): SavedRun {
  const [first, second] = [a.run.mutation, b.run.mutation];
  if (!first || !second || ![...a.parts, ...b.parts].every(({ shard }) => shard)) {
    throw new UserError(
      'cannot merge these runs: a run of mutants can be merged only with the other shards of the same `tcl-test mutate --shard`, and each must have got as far as its mutants.',
    );
  }
  const files = new Map<string, MutatedFile>(Object.entries(first.files));
  for (const [path, { text, mutants }] of Object.entries(second.files))
    files.set(path, { text, mutants: inOrder([...(files.get(path)?.mutants ?? []), ...mutants]) });
  const run: Run = {
    ...a.run,
    shard: undefined,
    durationMs: Math.max(a.run.durationMs, b.run.durationMs),
    problems: [...new Set([...a.run.problems, ...b.run.problems])],
    warnings: [...new Set([...a.run.warnings, ...b.run.warnings])],
    interrupted: a.run.interrupted || b.run.interrupted,
    mutation: { ...first, files: sortedRecord(files) },
  };
  return { ...a, parts: [...a.parts, ...b.parts], run };
}

/** By place, so that a merge gives the list that one whole run does. */
export function inOrder(mutants: MutatedFile['mutants']): MutatedFile['mutants'] {
  return mutants.sort(
    ({ range: a, id }, { range: b, id: other }) =>
      a.start.line - b.start.line || a.start.column - b.start.column || compareText(id, other),
  );
}
