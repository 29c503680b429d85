/** `tcl-test report [DIR…]` */
import { join, relative, resolve } from 'node:path';
import { mergeRuns } from '../runner/saved/merge';
import type { Run } from '../runner/model/run';
import { SAVED_RUN_NAME } from '../runner/model/saved-run';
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

export async function merge({ settings, paths, audience }: Request): Promise<Result> {
  const places = settings.here === process.cwd() ? paths : paths.map((path) => resolve(settings.here, path));
  const [first = relative('.', settings.out) || '.', ...others] = places;
  const saved = mergeRuns([first, ...others], settings.min);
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
