/** Works out a project's suite: which files are its tests, and how each is to be started. */
import { relative, resolve } from 'node:path';
import { findTests, type Found } from '../choose/find-tests';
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
  /** Why there is no test file, when some were found and all were left out. */
  whyEmpty?: string;
}

/** A config with one of these was written for files that run without a runner, and would not mean the same with one. */
const SAY_HOW_FILES_RUN: FlagKey[] = ['setup', 'lib', 'cwd', 'tclsh', 'stub', 'stubUnknown', 'safe'];

/** The key of `tcl-test.json` by which the project has said how its files run, unless it asks for inference too. */
export function configuredBy({ configured, given }: Settings): FlagKey | undefined {
  return given.includes('infer') ? undefined : SAY_HOW_FILES_RUN.find((key) => configured.includes(key));
}

function whyAllAreLeftOut({ root, here }: Settings, { searched, hasIgnored }: Found): string | undefined {
  const [first] = searched.keys();
  if (first !== undefined)
    return `Every test file was left out. One that you name always runs. Try: tcl-test ${relative(here, resolve(root, first))}`;
  return hasIgnored
    ? 'Every test file was left out by --ignore, -file, -notfile or a path with "!".'
    : undefined;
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
  const files = suite.files.sort(compareText);
  const whyEmpty = files.length === 0 ? whyAllAreLeftOut(settings, found) : undefined;
  return { files, inferred, notes: suite.notes, folders: found.folders, whyEmpty };
}
