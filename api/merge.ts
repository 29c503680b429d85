/** `tcl-test report [DIR…]` */
import { join, relative, resolve } from 'node:path';
import { mergeRuns } from '../runner/saved/merge';
import type { Run } from '../runner/model/run';
import type { Settings } from '../runner/config/settings';
import { FileDigests } from '../runner/files/digests';
import { findChanges } from '../runner/measure/changes/find';
import type { Changes } from '../runner/model/changes';
import type { Gates } from '../runner/model/gate-keys';
import { UserError } from '../runner/model/user-error';
import { checkGates, gated, refuseMutantsGate } from '../runner/verdicts/whole-run';
import { SAVED_RUN_NAME, type SavedRun } from '../runner/model/saved-run';
import { statOf } from '../runner/files/paths';
import { savedRunPath } from '../runner/saved/read';
import { canWriteIn, openOutputs } from './output/outputs';
import { resultOf, type Request, type Result } from './options';
import { publish } from './output/publish';

/** Some reports hold absolute paths. They lead into this checkout, unless only the run's own has the files. */
function rootFor(run: Run, here: string): string {
  const paths = [...run.files.map(({ path }) => path), ...Object.keys(run.coverage?.files ?? {})];
  return [here, run.root].find((root) => paths.some((path) => statOf(resolve(root, path)))) ?? here;
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [statOf(a), statOf(b)];
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** git knows the lines of this checkout, and the run has counts for those of its own. They have to be the same. */
function changesHere({ run, used }: SavedRun, ref: string, settings: Settings): Changes {
  const digests = new FileDigests(settings.root);
  const stale = Object.keys(run.coverage?.files ?? {}).find(
    (path) => used[path] && used[path] !== digests.of(path),
  );
  if (stale === undefined) return findChanges(run, ref, settings);
  throw new UserError(
    `--diff: ${stale} is not here as it was when the tests ran. Check out that revision, or give --diff to the runs.`,
  );
}

/** Without figures of its own, a merge has those that the runs were given. The same goes for `--diff`. */
async function withGates(saved: SavedRun, { settings, flags }: Request): Promise<SavedRun> {
  const { run } = saved;
  const orSaved = (given: Gates, kept: Gates = {}): Gates => (Object.keys(given).length > 0 ? given : kept);
  const gates = { min: orSaved(settings.min, saved.min), minFile: orSaved(settings.minFile, saved.minFile) };
  if (!run.mutation) refuseMutantsGate(settings, flags);
  const isKnown = run.changes && (settings.diff ?? run.changes.ref) === run.changes.ref;
  await checkGates({ ...settings, ...gates, ...(isKnown && { diff: undefined, min: {} }) });
  if (!isKnown && settings.diff !== undefined) run.changes = changesHere(saved, settings.diff, settings);
  const whole = await gated(run, gates, { problems: [], warnings: [] });
  return { ...saved, ...gates, run: whole.run, provisional: [...saved.provisional, ...whole.provisional] };
}

export async function merge(request: Request): Promise<Result> {
  const { settings, paths, audience } = request;
  const places = settings.here === process.cwd() ? paths : paths.map((path) => resolve(settings.here, path));
  const [first = relative('.', settings.out) || '.', ...others] = places;
  const saved = await withGates(mergeRuns([first, ...others]), request);
  saved.run.root = rootFor(saved.run, settings.root);
  // The merged run is saved as any other, but never over one that it was made from.
  const target = join(settings.out, SAVED_RUN_NAME);
  const isInput = [first, ...others].some((place) => isSameFile(savedRunPath(place), target));
  // A run can be read again where nothing can be written.
  const outputs = await openOutputs(settings, audience, {
    dataFiles: !isInput || others.length > 0 || canWriteIn(settings.out),
  });
  await (isInput ? outputs.finish(saved.run) : publish(saved, settings, outputs));
  return { ...resultOf(saved.run), exitCode: saved.run.ok ? 0 : 1 };
}
