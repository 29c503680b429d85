/** The test files that the settings leave out. */
import { posix } from 'node:path';
import { stringMatch } from '../../interp/syntax/string-match';
import type { Settings } from '../config/settings';
import { Value } from '../config/value';
import { compileGlobs } from '../files/paths';

/** Takes a project path. */
export type IsIgnored = (path: string) => boolean;

/** `--ignore`, and tcltest's `-file` and `-notfile` in `--args`, which nothing would heed without a runner. Undefined with none. */
export async function ignoring({
  root,
  ignore,
  args,
}: Pick<Settings, 'args' | 'ignore' | 'root'>): Promise<IsIgnored | undefined> {
  const patterns = (option: string): string[] | undefined => {
    const at = args.lastIndexOf(option);
    return at < 0 ? undefined : new Value(args[at + 1], `--args: ${option}`, root).tclList();
  };
  const [only, not] = [patterns('-file'), patterns('-notfile')];
  if (ignore.length === 0 && !only && !not) return undefined;
  const globs = await compileGlobs(root, ignore);
  return (path) => {
    const matches = (pattern: string): boolean => stringMatch(pattern, posix.basename(path));
    return globs.matches(path) || Boolean(not?.some(matches)) || (only !== undefined && !only.some(matches));
  };
}
