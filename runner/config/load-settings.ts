/** Joins the flags and `tcl-test.json` into Settings, and refuses any value that makes no sense. */
import { dirname, join, resolve } from 'node:path';
import { toTcl } from '../../interp/syntax/words';
import { statOf } from '../files/paths';
import { realPath } from '../files/system-paths';
import { UserError } from '../model/user-error';
import { FLAG_KEYS, FLAGS, flagName, type FlagKey, type Given } from './flags';
import type { Settings } from './settings';
import { Value } from './value';

export const CONFIG_NAME = 'tcl-test.json';

/** The nearest folder, from this one upward, that holds a config. */
function findRoot(folder: string): string | undefined {
  if (statOf(join(folder, CONFIG_NAME))) return folder;
  return dirname(folder) === folder ? undefined : findRoot(dirname(folder));
}

function rerunFlags(flags: Given): string[] {
  return FLAG_KEYS.flatMap((key) => {
    const value = flags[key];
    if (!FLAGS[key].rerun || value === undefined) return [];
    if (FLAGS[key].type === 'words' && Array.isArray(value)) return [flagName(key), toTcl(value)];
    return typeof value === 'boolean'
      ? [flagName(key)]
      : [value].flat().flatMap((item) => [flagName(key), String(item)]);
  });
}

/** With no `givenRoot`, the run starts from the current folder, and the root is sought from there. */
export async function loadSettings(
  flags: Given,
  reporterNames: readonly string[],
  givenRoot?: string,
): Promise<Settings> {
  if (givenRoot !== undefined && !statOf(givenRoot)?.isDirectory())
    throw new UserError(`root: there is no folder ${givenRoot}`);
  const here = realPath(resolve(givenRoot ?? '.'));
  const root = (givenRoot === undefined && findRoot(here)) || here;
  const path = join(root, CONFIG_NAME);
  const config = statOf(path) ? (await import('./config-file')).readConfig(path) : {};
  const valueOf = (key: FlagKey): Value =>
    flags[key] === undefined
      ? new Value(config[key], `${path}: "${key}"`, root)
      : new Value(flags[key], flagName(key), here);
  const values: Record<string, unknown> = {};
  for (const key of FLAG_KEYS) values[key] = await FLAGS[key].read(valueOf(key), { here, reporterNames });
  const audited = (['api', 'apiSpec', 'apiProbe'] as const).find((key) => flags[key] !== undefined);
  if (audited && !values.coverage) valueOf(audited).refuse('nothing is audited without coverage');
  const given = FLAG_KEYS.filter((key) => valueOf(key).raw !== undefined);
  const configured = given.filter((key) => config[key] !== undefined);
  return { ...values, root, here, given, configured, rerunFlags: rerunFlags(flags) } as Settings;
}
