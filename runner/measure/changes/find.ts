/** `--diff`: finds the changed lines of a run's source files. */
import { basename, resolve } from 'node:path';
import { hasTestName } from '../../choose/find-tests';
import { changedLines } from '../../choose/git-lines';
import type { Settings } from '../../config/settings';
import { isOutside } from '../../files/paths';
import { changedLineStates } from '../../model/changed-coverage';
import type { ChangedFile, Changes, Hunk } from '../../model/changes';
import { compareText, sortedRecord } from '../../model/order';
import type { Run } from '../../model/run';
import { causeOf, UserError } from '../../model/user-error';
import { ProbeEngine } from '../coverage/probe';
import { tabulate } from '../coverage/tabulate';
import { likelyCodeLines } from '../sources/not-counted';
import { OutlinedFiles } from '../sources/outlined-files';
import { TCL_EXTENSION } from '../sources/selection';

type UsedSettings = Pick<Settings, 'lib' | 'root' | 'setup' | 'shapes'>;

/** The lines that would count had the file been loaded. If it cannot be read as Tcl, all that may hold code do. */
function codeLines(absolute: string, hunks: Hunk[], outlines: OutlinedFiles): number[] {
  const file = outlines.open({ absolute, encoding: 'utf-8', namespace: '::', shadows: [] });
  if (file)
    return [...changedLineStates(tabulate(file, new ProbeEngine().counts(file)).coverage, hunks).keys()];
  try {
    return likelyCodeLines(absolute).filter((line) =>
      hunks.some(({ first, last }) => first <= line && line <= last),
    );
  } catch (error) {
    throw new UserError(`--diff: cannot read ${absolute}: ${causeOf(error)}`);
  }
}

/** Throws a UserError if git cannot tell. */
export function findChanges(run: Run, ref: string, settings: UsedSettings): Changes {
  const { root } = settings;
  const outlines = new OutlinedFiles(settings);
  const measured = new Set(Object.keys(run.coverage?.files ?? {}));
  const { neverLoaded = [], notCounted = {} } = run.coverage ?? {};
  const withoutRow = new Set([...neverLoaded, ...Object.keys(notCounted)]);
  const tests = new Set([...run.files.map(({ path }) => path), ...run.notRun]);
  const isSource = (path: string): boolean => measured.has(path) || withoutRow.has(path);
  const isOther = (path: string): boolean =>
    TCL_EXTENSION.test(path) &&
    !isOutside(path) &&
    !hasTestName(path) &&
    !tests.has(path) &&
    basename(path) !== 'pkgIndex.tcl';
  const { base, files } = changedLines(root, ref, (path) => isSource(path) || isOther(path));
  const changed = (path: string, hunks: Hunk[]): ChangedFile =>
    measured.has(path) ? { hunks } : { hunks, codeLines: codeLines(resolve(root, path), hunks, outlines) };
  return {
    ref,
    base,
    files: sortedRecord(
      [...files].flatMap(([path, hunks]) => (isSource(path) ? [[path, changed(path, hunks)] as const] : [])),
    ),
    others: [...files.keys()].filter((path) => !isSource(path)).sort(compareText),
  };
}
