/** Chooses the test files that changed files can affect. Whatever it cannot rule out, it chooses. */
import { hasTestName } from './find-tests';
import { projectPath } from '../files/paths';
import type { Settings } from '../config/settings';

export interface Scope {
  settings: Settings;
  /** Every test file that was found. */
  suite: string[];
  /** Those to choose among: this shard's. */
  candidates: string[];
}

export interface Choice {
  paths: string[];
  /** Why these, a sentence each. */
  reasons: string[];
}

export interface Knowledge {
  /** Every file that some test file is known to load. */
  sources: Set<string>;
  /** Undefined when it is not known. */
  loadsOf(path: string): string[] | undefined;
  /** True for a file that is no input of the tests, such as a report. */
  isIrrelevant(path: string): boolean;
}

export function everything(paths: string[], because: string): Choice {
  return { paths, reasons: [`Running every test file, since ${because}.`] };
}

export function someOf(paths: string[]): string {
  const shown = paths.slice(0, 3).join(', ');
  return paths.length > 3 ? `${shown} and ${paths.length - 3} more` : shown;
}

/** `changes` are project paths. */
export function affectedBy(
  changes: string[],
  { settings, suite, candidates }: Scope,
  { sources, loadsOf, isIrrelevant }: Knowledge,
): Choice {
  const changed = new Set(changes);
  if (changed.has('tcl-test.json')) return everything(candidates, 'the config tcl-test.json changed');
  const setup = settings.setup
    .map((path) => projectPath(settings.root, path))
    .find((path) => changed.has(path));
  if (setup !== undefined) return everything(candidates, `the setup file ${setup} changed`);

  const tests = new Set(suite);
  const isCode = (path: string): boolean => sources.has(path) || tests.has(path) || hasTestName(path);
  const otherFiles = changes.filter((path) => !isCode(path) && !isIrrelevant(path));
  if (otherFiles.length > 0) {
    const them = otherFiles.length === 1 ? 'it' : 'them';
    return everything(candidates, `${someOf(otherFiles)} changed, and any test may read ${them}`);
  }

  const unknown: string[] = [];
  const paths = candidates.filter((path) => {
    if (changed.has(path)) return true;
    const loaded = loadsOf(path);
    if (!loaded) unknown.push(path);
    return !loaded || loaded.some((source) => changed.has(source));
  });
  const reasons: string[] = [];
  const affected = paths.length - unknown.length;
  if (affected > 0) {
    const files = `${affected} of ${candidates.length} test files`;
    reasons.push(
      `Running ${candidates.length === 1 ? paths[0] : files}, since ${someOf(changes.filter(isCode))} changed.`,
    );
  }
  if (unknown.length > 0) {
    const they = unknown.length === 1 ? 'it loads' : 'they load';
    reasons.push(`Running ${someOf(unknown)}, since no complete run shows what ${they} now.`);
  }
  return { paths, reasons };
}
