/** Which source files are measured. */
import { basename, resolve } from 'node:path';
import { OWN_TCL } from '../../../interp/locations';
import { hasTestName } from '../../choose/find-tests';
import { compileGlobs, isOutside, projectPath, statOf, walk } from '../../files/paths';
import type { Settings } from '../../config/settings';

/** Indexes that Tcl reads in passing, and the driver of a suite, are not the code under test. */
const NOT_SOURCE = new Set(['pkgIndex.tcl', 'tclIndex', 'all.tcl']);
export const TCL_EXTENSION = /\.(tcl|tm|itcl|itk|tk|exp|do|sdc|xdc)$/i;

export interface Selection {
  /** Every measured file is within one of these, or is one. */
  folders: string[];
  /** Takes a project path. */
  isMeasured(path: string): boolean;
  /** The files that `--include` counts even if nothing loads them. Absolute. */
  included(): string[];
}

export async function selectSources(settings: Settings, testFiles: string[]): Promise<Selection> {
  const { root } = settings;
  const include = await compileGlobs(root, settings.include);
  const exclude = await compileGlobs(root, settings.exclude);
  // A glob such as `lib/**` takes in notes and data too. One that spells out an extension means what it says.
  const explicit = await compileGlobs(
    root,
    settings.include.filter((glob) => /\.[^/*]+$/.test(glob)),
  );
  const tests = new Set([...testFiles, ...settings.setup.map((path) => projectPath(root, path))]);
  const isMeasured = (path: string): boolean =>
    (settings.include.length > 0 ? include.matches(path) : !isOutside(path)) &&
    !exclude.matches(path) &&
    !tests.has(path) &&
    !hasTestName(path) &&
    !NOT_SOURCE.has(basename(path)) &&
    isOutside(projectPath(OWN_TCL, resolve(root, path)));
  return {
    folders: settings.include.length > 0 ? include.bases : [root],
    isMeasured,
    included: () =>
      [...new Set(include.bases)]
        .flatMap((base) => (statOf(base)?.isDirectory() ? [...walk(base)] : [base]))
        .filter((absolute) => {
          const path = projectPath(root, absolute);
          return (
            (TCL_EXTENSION.test(path) || explicit.matches(path)) &&
            isMeasured(path) &&
            statOf(absolute)?.isFile()
          );
        }),
  };
}
