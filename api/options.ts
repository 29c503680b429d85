/** What every function of the library takes, and what a run gives back. */
import { REPORTERS } from '../reporters';
import { jsonDocument, type JsonReport } from '../reporters/json';
import type { Given } from '../runner/config/flags';
import { checkGiven, type Config } from '../runner/config/given';
import { loadSettings } from '../runner/config/load-settings';
import type { Settings } from '../runner/config/settings';
import type { Run } from '../runner/model/run';
import { UserError } from '../runner/model/user-error';
import type { Audience } from './output/audience';

/** The keys of `tcl-test.json`, each of which beats the file, and these. */
export interface Options extends Config, Audience {
  /** The project's folder. Paths are relative to it. With none, they are relative to the current folder, and the root is sought from there. */
  root?: string;
  /** Test files, folders or globs. For `merge`, the saved runs. */
  paths?: string[];
  /** Aborting it ends the running files, and gives a result that is `interrupted`. */
  signal?: AbortSignal;
}

/** All that `--reporter json` writes, and the code that the command line would exit with. */
export interface Result extends JsonReport {
  exitCode: number;
}

export interface Request {
  settings: Settings;
  /** The settings that the caller gave, without those of the config. */
  flags: Given;
  paths: string[];
  audience: Audience;
  signal?: AbortSignal;
}

export const INTERRUPTED = 130;

export async function readOptions({
  root,
  paths = [],
  signal,
  onEvent,
  print,
  ...config
}: Options): Promise<Request> {
  if (!Array.isArray(paths) || paths.some((path) => typeof path !== 'string'))
    throw new UserError('options: "paths" must be a list of strings');
  if (root !== undefined && typeof root !== 'string') throw new UserError('options: "root" must be a string');
  const flags = checkGiven(config, 'options', true);
  const settings = await loadSettings(flags, Object.keys(REPORTERS), root);
  if (settings.update && settings.golden === undefined)
    throw new UserError('--update rewrites golden files. Say which with --golden EXT, such as --golden .ok');
  const request = { settings, flags, paths, audience: { onEvent, print }, signal };
  if (!paths.some((path) => /:\d/.test(path))) return request;
  const split = (await import('../runner/choose/test-places')).splitPlaces(settings.here, paths);
  return { ...request, paths: split.paths, settings: { ...settings, places: split.places } };
}

export function resultOf(run: Run): Result {
  return { ...jsonDocument(run), exitCode: run.interrupted ? INTERRUPTED : run.ok ? 0 : 1 };
}
