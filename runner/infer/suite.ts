/** Works out a project's suite: which files are its tests, and how each is to be started. */
import { findTests } from '../choose/find-tests';
import type { FlagKey } from '../config/flags';
import type { Inferred } from '../config/inferred';
import type { Settings } from '../config/settings';
import { compareText } from '../model/order';

export interface Suite {
  /** Project paths, sorted. */
  files: string[];
  inferred: Inferred;
  /** What was inferred, and from where: a line or two. */
  notes: string[];
  /** The folders that were searched. */
  folders: string[];
}

/** A config with one of these was written for files that run without a runner, and would not mean the same with one. */
const SAY_HOW_FILES_RUN: FlagKey[] = ['setup', 'lib', 'cwd', 'tclsh', 'stub', 'stubUnknown', 'safe'];

/** The key of `tcl-test.json` by which the project has said how its files run, unless it asks for inference too. */
export function configuredBy({ configured, given }: Settings): FlagKey | undefined {
  return given.includes('infer') ? undefined : SAY_HOW_FILES_RUN.find((key) => configured.includes(key));
}

export async function inferSuite(settings: Settings, paths: string[], signal?: AbortSignal): Promise<Suite> {
  const found = await findTests(settings, paths, settings.infer && !configuredBy(settings));
  const inferred: Inferred = {
    runners: new Map(),
    launches: new Map(),
    alone: new Set(),
    packages: [],
    prefersPackages: false,
    mends: false,
    lookAlikes: [],
    notSource: [],
  };
  let suite = { files: [...found.named, ...found.searched.keys()], notes: [] as string[] };
  if (settings.infer || settings.runner.length > 0) {
    const { Inference } = await import('./inference');
    const request = { settings, found, configuredBy: configuredBy(settings), signal };
    suite = await new Inference(request, inferred).run();
  }
  return { files: suite.files.sort(compareText), inferred, notes: suite.notes, folders: found.folders };
}
