/** `tcl-test mutate lib/parse.tcl` means "mutate this file", though a path otherwise names tests. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { nameOf } from '../../../interp/mutate/arguments';
import { buildOutline } from '../../../interp/outline/build';
import { orUndefined } from '../../../interp/syntax/parse';
import { hasTestName } from '../../choose/find-tests';
import type { Settings } from '../../config/settings';
import { projectPath, statOf, walk } from '../../files/paths';
import { TCL_EXTENSION } from '../sources/selection';

const USES_TCLTEST = /package\s+require\s+tcltest|tcltest::/;
const IN_TEST_FOLDER = /(^|\/)(tests?|testsuite)\//;

/** A test that is no tcltest file has to call something at its top level, and a library only defines things there. */
function isLibrary(text: string): boolean {
  const outline = orUndefined(() => buildOutline(text));
  if (!outline?.procs.length) return false;
  const names = outline.top.statements.map((statement) => nameOf(text, statement));
  return (
    /^\s*package\s+provide\b/m.test(text) ||
    names.every((name) =>
      /^(proc|namespace|package|variable|set|array|source|interp)$|^(oo|snit|itcl)::/.test(name),
    )
  );
}

function hasTestFiles(root: string): boolean {
  for (const file of walk(root)) if (hasTestName(projectPath(root, file))) return true;
  return false;
}

/** Moves the paths that name source files, or folders that hold no test, to `include`. */
export function withNamedSources(
  settings: Settings,
  typed: string[],
): { settings: Settings; paths: string[] } {
  let namesItsTests: boolean | undefined;
  // Where tests are known by their names, any other Tcl outside their folders is source. Elsewhere the text must tell.
  const isSourceFile = (absolute: string): boolean => {
    const text = readFileSync(absolute, 'latin1');
    if (USES_TCLTEST.test(text)) return false;
    const isApart = !IN_TEST_FOLDER.test(projectPath(settings.root, absolute));
    return (isApart && (namesItsTests ??= hasTestFiles(settings.root))) || isLibrary(text);
  };
  const isSource = (path: string): boolean => {
    const absolute = resolve(settings.here, path);
    const stats = statOf(absolute);
    const files = stats?.isDirectory() ? [...walk(absolute)] : stats?.isFile() ? [absolute] : [];
    if (files.some((file) => hasTestName(projectPath(settings.root, file)))) return false;
    const tcl = files.filter((file) => TCL_EXTENSION.test(file) && statOf(file)?.isFile());
    return tcl.some(isSourceFile);
  };
  const sources = typed.filter(isSource);
  if (sources.length === 0) return { settings, paths: typed };
  const include = sources.map((path) => projectPath(settings.root, resolve(settings.here, path)) || '.');
  return { settings: { ...settings, include }, paths: typed.filter((path) => !sources.includes(path)) };
}
