/** `--diff`: finds the changed lines of a run's source files. */
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { buildOutline } from '../../../interp/outline/build';
import { Lines } from '../../../interp/syntax/lines';
import { orUndefined, type Span } from '../../../interp/syntax/parse';
import { decodeSource } from '../../../interp/syntax/source-text';
import { hasTestName } from '../../choose/find-tests';
import { changedLines } from '../../choose/git-lines';
import type { Settings } from '../../config/settings';
import { isOutside } from '../../files/paths';
import { changedLineStates } from '../../model/changed-coverage';
import type { ChangedFile, Changes, Hunk } from '../../model/changes';
import type { StatementCoverage } from '../../model/coverage';
import { compareText, sortedRecord } from '../../model/order';
import type { Run } from '../../model/run';
import { causeOf, UserError } from '../../model/user-error';
import { TCL_EXTENSION } from '../sources/selection';

function readSource(absolute: string): string {
  try {
    const bytes = readFileSync(absolute);
    return decodeSource(bytes, 'utf-8')?.text ?? bytes.toString();
  } catch (error) {
    throw new UserError(`--diff: cannot read ${absolute}: ${causeOf(error)}`);
  }
}

/** The lines that would count had the file been loaded. If it is not well-formed Tcl, all but blank ones do. */
function codeLines(text: string, hunks: Hunk[], shapes: string[]): number[] {
  const outline = orUndefined(() => buildOutline(text, { shapes }));
  const lines = new Lines(text);
  const unrun = (span: Span): StatementCoverage => ({ range: lines.range(span), hits: 0 });
  const spans: Span[] =
    outline?.statements.filter(({ excluded }) => !excluded) ??
    [...text.matchAll(/\S.*/g)].map(({ index, 0: line }) => ({ start: index, end: index + line.length }));
  const branches = (outline?.branches ?? [])
    .filter(({ statement }) => !statement.excluded)
    .map(({ kind, command, arms }) => ({ kind, range: lines.range(command), arms: arms.map(unrun) }));
  return [...changedLineStates({ text, statements: spans.map(unrun), procs: [], branches }, hunks).keys()];
}

/** Throws a UserError if git cannot tell. */
export function findChanges(
  run: Run,
  ref: string,
  { root, shapes }: Pick<Settings, 'root' | 'shapes'>,
): Changes {
  const measured = new Set(Object.keys(run.coverage?.files ?? {}));
  const neverLoaded = new Set(run.coverage?.neverLoaded);
  const tests = new Set([...run.files.map(({ path }) => path), ...run.notRun]);
  const isSource = (path: string): boolean => measured.has(path) || neverLoaded.has(path);
  const isOther = (path: string): boolean =>
    TCL_EXTENSION.test(path) &&
    !isOutside(path) &&
    !hasTestName(path) &&
    !tests.has(path) &&
    basename(path) !== 'pkgIndex.tcl';
  const { base, files } = changedLines(root, ref, (path) => isSource(path) || isOther(path));
  const changed = (path: string, hunks: Hunk[]): ChangedFile =>
    measured.has(path)
      ? { hunks }
      : { hunks, codeLines: codeLines(readSource(resolve(root, path)), hunks, shapes) };
  return {
    ref,
    base,
    files: sortedRecord(
      [...files].flatMap(([path, hunks]) => (isSource(path) ? [[path, changed(path, hunks)] as const] : [])),
    ),
    others: [...files.keys()].filter((path) => !isSource(path)).sort(compareText),
  };
}
