/** What was inferred, as keys of `tcl-test.json`. What differs from file to file, or from machine to machine, has no key. */
import { dirname, resolve } from 'node:path';
import { tclPath } from '../../interp/locations';
import type { Config } from '../config/given';
import type { Inferred, Launch } from '../config/inferred';
import { ROOT_MARK } from '../execute/launch';
import { ProjectTree } from './project-tree';
import { leaningTo } from './working-folder';

function common<T>(values: T[]): T | undefined {
  return new Set(values.map((value) => JSON.stringify(value))).size === 1 ? values[0] : undefined;
}

export function asConfig(root: string, files: string[], inferred: Inferred): Config {
  const tree = new ProjectTree(root);
  const portable = (text: string): string => text.replaceAll(tclPath(root), () => ROOT_MARK);
  const starts = files.map((path) => {
    const runner = inferred.runners.get(path);
    const launch: Launch = { ...runner?.launch, ...inferred.launches.get(path) };
    return { ...launch, path, folder: dirname(resolve(root, runner?.path ?? path)) };
  });
  const suitsOwnFolder = ({ path, cwd, folder }: (typeof starts)[number]): boolean =>
    cwd === undefined ? leaningTo(folder, root, tree.code(path)) >= 0 : cwd === folder;
  const wanted = inferred.packages.filter(({ isWanted }) => isWanted);
  // A search path that adds to this machine's own is of no use on another.
  const env = Object.entries(common(starts.map((start) => start.env)) ?? {}).filter(
    ([name, value]) => !process.env[name] || !value.includes(process.env[name]),
  );

  const config = {
    runner: [...new Set([...inferred.runners.values()].map(({ path }) => path))],
    cwd: starts.some(({ cwd = root }) => cwd !== root) && starts.every(suitsOwnFolder) ? 'file' : undefined,
    lib: [...new Set(wanted.flatMap(({ folder }) => folder ?? []))],
    provide: wanted.flatMap(({ name, version, path, folder }) =>
      folder === undefined ? `${[name, version].filter(Boolean).join(' ')}=${path}` : [],
    ),
    importTcltest: starts.some(({ importTcltest }) => importTcltest) || undefined,
    args: common(starts.map(({ args }) => args))?.map(portable),
    env: env.map(([name, value]) => `${name}=${portable(value)}`),
    ignore: inferred.lookAlikes,
  };
  return Object.fromEntries(
    Object.entries(config).filter(([, value]) =>
      Array.isArray(value) ? value.length > 0 : value !== undefined,
    ),
  );
}
