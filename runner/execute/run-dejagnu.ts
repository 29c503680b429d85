/** Runs DejaGnu's test files under `runtest`. They share their state, so one process runs them all, in its order. */
import { mkdirSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { asDejaGnuFile, dejaGnuFilesUnder, type DejaGnuFile } from '../choose/dejagnu-suite';
import type { Settings } from '../config/settings';
import { projectPath, statOf } from '../files/paths';
import { Measurements } from '../measure/measurements';
import { createRecorders } from '../measure/recorders';
import { compareText } from '../model/order';
import { isOk, type FileResult, type Run } from '../model/run';
import { UserError } from '../model/user-error';
import { byFile } from '../verdicts/covered-files';
import type { DejaGnuResults } from '../verdicts/harnesses/dejagnu';
import { Attempt, type AttemptContext } from './attempt';
import { Claims } from './claims';
import { inWorkspace, newRun, type RunOptions } from './run-tests';

interface Group extends DejaGnuFile {
  paths: string[];
}

/** The files by suite and tool. Undefined unless all are DejaGnu's, and no other interpreter was asked for. */
export function dejaGnuGroups({ root, given }: Settings, paths: string[]): Group[] | undefined {
  const groups = new Map<string, Group>();
  for (const path of given.includes('tclsh') ? [] : paths) {
    const file = asDejaGnuFile(root, resolve(root, path));
    if (!file) return undefined;
    const key = `${file.suite}\0${file.tool}`;
    groups.set(key, { ...file, paths: [...(groups.get(key)?.paths ?? []), path] });
  }
  return groups.size > 0 ? [...groups.values()] : undefined;
}

function commandFor({ suite, tool, paths }: Group, { root, args }: Settings, outdir: string): string[] {
  const all = dejaGnuFilesUnder(root, suite).filter((path) => asDejaGnuFile(root, path)?.tool === tool);
  const names = paths.map((path) => {
    const absolute = resolve(root, path);
    const isUnique = all.filter((other) => basename(other) === basename(path)).length === 1;
    return isUnique ? basename(path) : relative(suite, absolute);
  });
  const chosen = paths.length === all.length ? [] : names;
  return [
    'runtest',
    ...(tool ? ['--tool', tool] : []),
    '--srcdir',
    suite,
    '--outdir',
    outdir,
    ...args,
    ...chosen,
  ];
}

/** runtest reads `site.exp` from the folder that it starts in. */
function folderFor({ suite }: Group, { root }: Settings): string {
  return [suite, dirname(suite)].find((folder) => statOf(join(folder, 'site.exp'))) ?? root;
}

async function runGroup(context: AttemptContext, group: Group, partial: string[]): Promise<FileResult[]> {
  const { settings, workspace, emit } = context;
  const label = projectPath(settings.root, group.suite) || '.';
  const outdir = workspace.fresh('runtest');
  mkdirSync(outdir);
  const finished = new Map<string, FileResult>();
  const finish = (file: FileResult): void => {
    const { path } = file;
    finished.set(path, file);
    emit({ type: 'file-started', path });
    for (const test of file.tests) emit({ type: 'test-finished', path, test });
    emit({ type: 'file-finished', file });
  };
  let results: DejaGnuResults | undefined;
  const filesSoFar = (): FileResult[] =>
    (results ? byFile('dejagnu', label, results.tests, results.errors, results.files) : []).filter(
      ({ path }) => !finished.has(path),
    );
  const quiet: AttemptContext = { ...context, emit: (event) => event.type === 'output' && emit(event) };
  let begun = 0;
  const attempt = new Attempt(
    quiet,
    label,
    { launch: 'none', lockFiles: false },
    {
      command: commandFor(group, settings, outdir),
      cwd: folderFor(group, settings),
      onRead({ dejagnu }) {
        results = dejagnu;
        if (begun === dejagnu.files.length) return;
        begun = dejagnu.files.length;
        for (const file of filesSoFar()) if (file.path !== dejagnu.files.at(-1)) finish(file);
      },
    },
  );
  const {
    file: whole,
    recording,
    isPartial,
  } = await attempt.run().catch((error: unknown) => {
    if (!(error instanceof UserError && error.message.startsWith('cannot find'))) throw error;
    throw new UserError(
      `${label} is a DejaGnu suite, and runtest is not installed. Try: apt install dejagnu`,
    );
  });
  recording.keep();
  if (isPartial) partial.push(label);
  // What no file answers for, such as a timeout, ended the one that was running.
  const isTold = [...(results?.errors.values() ?? [])].some(
    ({ message }) => message === whole.error?.message,
  );
  const error = isTold ? undefined : whole.error && { ...whole.error, test: undefined };
  const rest = filesSoFar();
  if (error && rest.length === 0) rest.push(...byFile('dejagnu', label, [], new Map([['', error]])));
  for (const file of rest)
    finish(error && file === rest.at(-1) ? { ...file, status: 'error', error, output: whole.output } : file);
  // The files run in one interpreter, so each may depend on all that any of them loaded.
  return [...finished.values()].map((file) => ({ ...file, loadsUnknown: true }));
}

export function runDejaGnu(settings: Settings, groups: Group[], options: RunOptions): Promise<Run> {
  const run = newRun(settings);
  const started = performance.now();
  const paths = groups.flatMap((group) => group.paths);
  const { signal, onEvent: emit = (): void => undefined, suite = paths } = options;
  return inWorkspace(true, async (workspace) => {
    const measurements = new Measurements(await createRecorders(settings, workspace, suite));
    const context = {
      settings,
      workspace,
      measurements,
      claims: new Claims(),
      hasSpareCore: true,
      emit,
      signal,
    };
    const partial: string[] = [];
    emit({ type: 'run-started', paths });
    for (const group of groups)
      if (!signal?.aborted) run.files.push(...(await runGroup(context, group, partial)));
    run.files.sort((a, b) => compareText(a.path, b.path));
    run.notRun = paths.filter((path) => !run.files.some((file) => file.path === path));
    run.interrupted = signal?.aborted ?? false;
    await measurements.finish(run, partial);
    return { ...run, ok: isOk(run), durationMs: Math.round(performance.now() - started) };
  });
}
