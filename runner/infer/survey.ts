/** Learns what a runner does by running it with every test file passed over. */
import { resolve } from 'node:path';
import { hasTestName } from '../choose/find-tests';
import type { Launch, Runner } from '../config/inferred';
import type { Settings } from '../config/settings';
import { Attempt } from '../execute/attempt';
import { gated, runnerModule } from '../execute/batch';
import { Claims } from '../execute/claims';
import { isPlainTclsh } from '../execute/host-command';
import { launching } from '../execute/launch';
import { RunnerGate, type Way } from '../execute/runner-gate';
import type { Workspace } from '../execute/workspace';
import { isOutside } from '../files/paths';
import { createHostRecorders } from '../measure/host-recorders';
import { Measurements } from '../measure/measurements';
import type { FileResult } from '../model/run';
import type { ProjectTree } from './project-tree';
import { definesTests } from './test-text';

export interface Survey {
  runner: Runner;
  /** What came of the runner itself. */
  result: FileResult;
  /** The folders in which it had tcltest look for test files. */
  folders: string[];
  hasRecursed: boolean;
  /** It came to a test file by `source`. */
  hasSourced: boolean;
  /** The commands that would have built or installed something, and were passed over too. */
  builds: string[];
}

export interface Surveyor {
  settings: Settings;
  tree: ProjectTree;
  workspace: Workspace;
  signal?: AbortSignal;
}

export async function survey(
  surveyor: Surveyor,
  path: string,
  launch: Launch,
  unknownOptions: string[] = [],
): Promise<Survey> {
  const { tree, workspace, signal } = surveyor;
  const files = new Set<string>();
  const folders: string[] = [];
  const sourcing = new Set<string>();
  let isShared = false;
  const meet = (file: string, way: Way, interpreter: string): false => {
    if (way === 'source' && !files.has(file)) {
      isShared ||= sourcing.has(interpreter);
      sourcing.add(interpreter);
    }
    files.add(file);
    return false;
  };
  const gate = new RunnerGate(tree.root, {
    runner: path,
    isTestFile(file, isListed) {
      if (isListed || file.endsWith('.test') || launch.harnessOf?.includes(file)) return true;
      if (isOutside(file)) return false;
      return definesTests(tree.text(file)) || (hasTestName(file) && /cleanupTests/.test(tree.code(file)));
    },
    admits: meet,
    keepsListed: (file, way, interpreter) => way === undefined || meet(file, way, interpreter),
    listed: (folder) => void folders.push(folder),
  });

  const { settings, start } = launching(
    { ...surveyor.settings, failOn: [], passOn: [], skipOn: [], golden: undefined },
    launch,
  );
  let hasOwnTests = false;
  const measurements = gated(new Measurements(await createHostRecorders(settings, false)), gate);
  const attempt = (how: 'direct' | 'launcher'): ReturnType<Attempt['run']> =>
    new Attempt(
      {
        settings,
        workspace,
        measurements,
        claims: new Claims(),
        hasSpareCore: true,
        signal,
        emit: (event) =>
          void (hasOwnTests ||= event.type === 'test-finished' && event.test.status === 'skipped'),
      },
      path,
      { launch: how, lockFiles: false },
      {
        ...start,
        script: resolve(tree.root, path),
        modules: { ...start.modules, ...runnerModule({ unknownOptions, skipAll: true }) },
      },
    ).run();
  const first = await attempt(isPlainTclsh(settings.tclsh) ? 'direct' : 'launcher');
  const { file: result } = first.hadAgent ? first : await attempt('launcher');
  return {
    runner: { path, launch, files: [...files], isShared, hasOwnTests, unknownOptions },
    result,
    folders,
    hasRecursed: gate.hasRecursed,
    hasSourced: sourcing.size > 0,
    builds: [...gate.builds],
  };
}
