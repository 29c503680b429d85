/** Notes what a run was made from, in terms that hold in any checkout, so that it can be saved and merged. */
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { TCL_EXTENSION } from '../measure/sources/selection';
import { digestOf, type FileDigests } from '../files/digests';
import { compareText, sortedRecord } from '../model/order';
import { SAVED_RUN_FORMAT, SAVED_RUN_VERSION, type SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';
import { isOutside, projectPath, statOf, walk } from '../files/paths';
import type { Settings } from '../config/settings';
import { linesAreTests } from '../verdicts/harnesses/patterns';
import type { Judged } from '../verdicts/whole-run';

/** A value as it might be typed. The order of a repeated flag makes no difference. */
function worded(values: string[]): string {
  return [...new Set(values)].sort(compareText).join(' ');
}

function onOrOff(isOn: boolean): string {
  return isOn ? 'on' : '';
}

function folderDigest(folder: string, digests: FileDigests): string {
  return digestOf(statOf(folder)?.isDirectory() ? [...walk(folder)].map((path) => digests.of(path)) : []);
}

function measuring(settings: Settings, digests: FileDigests): Record<string, string> {
  const { root, apiSpec } = settings;
  if (!settings.coverage) return { '--no-coverage': 'on' };
  const globs = (given: string[]): string =>
    worded(given.map((glob) => projectPath(root, resolve(root, glob))));
  return {
    '--no-coverage': '',
    '--engine': settings.engine,
    '--include': globs(settings.include),
    '--exclude': globs(settings.exclude),
    '--shapes': worded(settings.shapes),
    '--api': worded(settings.api),
    '--api-spec':
      apiSpec === undefined ? '' : `content ${digests.of(apiSpec) ?? folderDigest(apiSpec, digests)}`,
    '--api-probe': onOrOff(settings.apiProbe),
    '--record': worded(settings.record),
  };
}

/** The interpreter, and any path outside the root, may well be somewhere else on each machine. */
export function running(settings: Settings): Record<string, string> {
  const paths = (absolutes: string[]): string =>
    absolutes
      .map((absolute) => projectPath(settings.root, absolute))
      .map((path) => (isOutside(path) ? '(outside the root)' : path || '.'))
      .join(' ');
  return {
    '--setup': paths(settings.setup),
    '--lib': paths(settings.lib),
    '--cwd': settings.cwd,
    '--match': worded(settings.match),
    '--skip': worded(settings.skip),
    '--constraints': worded(settings.constraints),
    '--fail-on': worded(settings.failOn.map(String)),
    ...(linesAreTests(settings) && {
      '--pass-on': worded(settings.passOn.map(String)),
      '--skip-on': worded(settings.skipOn.map(String)),
    }),
    ...(settings.golden && { '--golden': settings.golden }),
    ...(settings.args.length > 0 && { '--args': settings.args.join(' ') }),
    '--stub': worded(settings.stub.map(({ name, result }) => `${name}=${result}`)),
    '--stub-unknown': onOrOff(settings.stubUnknown),
    '--safe': onOrOff(settings.safe),
  };
}

function* tclFiles(root: string): Iterable<string> {
  try {
    for (const path of walk(root)) if (TCL_EXTENSION.test(path)) yield projectPath(root, path);
  } catch (error) {
    // A folder that cannot be read leaves fewer files to compare, and is no reason to lose the run.
    if (!(error instanceof UserError)) throw error;
  }
}

/** `suite` is every test file that was found. `cover` has none. */
export function withProvenance(
  { run, provisional }: Judged,
  settings: Settings,
  digests: FileDigests,
  suite?: string[],
): SavedRun {
  const started = Date.parse(run.startedAt);
  // What the tests themselves wrote is not source.
  const digested = (paths: Iterable<string>): Record<string, string> =>
    sortedRecord(
      [...paths].flatMap((path) => {
        const digest = digests.changedSince(path, started) ? undefined : digests.of(path);
        return digest === undefined ? [] : [[path, digest] as const];
      }),
    );
  const used = new Set([
    ...run.files.flatMap(({ path, loaded }) => [path, ...loaded]),
    ...Object.keys(run.coverage?.files ?? {}),
  ]);
  const others = run.shard ? [...(suite ?? []), ...tclFiles(settings.root)] : [];
  return {
    format: SAVED_RUN_FORMAT,
    version: SAVED_RUN_VERSION,
    parts: [{ id: randomUUID(), command: suite ? 'run' : 'cover', shard: run.shard }],
    measuring: measuring(settings, digests),
    running: running(settings),
    suite: suite ?? [],
    used: digested(used),
    unused: digested(others.filter((path) => !used.has(path))),
    min: settings.min,
    minFile: settings.minFile,
    provisional,
    run,
  };
}
