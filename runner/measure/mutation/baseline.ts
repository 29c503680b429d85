/** Runs the suite unchanged in a scratch copy, as `tcl-test` itself would run it in the project. */
import { join, resolve } from 'node:path';
import { History } from '../../choose/history';
import { findScope, makePlan, type Plan } from '../../choose/plan';
import type { Settings } from '../../config/settings';
import { noTestProblem, runTests } from '../../execute/run-tests';
import { fileFailed, type Run, type RunEvent } from '../../model/run';
import { UserError } from '../../model/user-error';
import { relocated } from './relocate';
import type { ScratchCopy } from './scratch-copy';

export interface Baseline {
  /** With the paths of the copy that it ran in. */
  plan: Plan;
  /** With the paths of the project. */
  run: Run;
}

export interface BaselineOrders {
  settings: Settings;
  /** As typed. */
  paths: string[];
  onEvent(event: RunEvent): void;
  signal: AbortSignal;
}

export async function runBaseline(
  copy: ScratchCopy,
  { settings, paths, onEvent, signal }: BaselineOrders,
): Promise<Baseline> {
  const toCopy = <T>(data: T): T => relocated(data, settings.root, copy.root);
  const back = <T>(data: T): T => relocated(data, copy.root, settings.root);
  // These choose among mutants here, or would write what the tests are compared with.
  const whole = {
    shard: undefined,
    diff: undefined,
    failed: false,
    changed: undefined,
    update: false,
    bail: false,
  };
  const moved = { ...toCopy(settings), ...whole, out: join(copy.root, '..', '.tcl-test-out') };
  try {
    return await copy.with([], async () => {
      const plan = await makePlan(await findScope(moved, toCopy(paths), signal), new History(moved));
      for (const message of [...plan.notes, ...plan.reasons])
        onEvent({ type: 'notice', message: back(message) });
      const options = {
        suite: plan.suite,
        signal,
        start: { env: copy.env },
        onEvent: (event: RunEvent) => onEvent(back(event)),
      };
      const run = await runTests(plan.settings, plan.paths, options);
      const noTest = run.interrupted ? undefined : noTestProblem(run.files, { folders: plan.folders });
      if (noTest) run.problems.push(noTest);
      return { plan, run: back({ ...run, ok: run.ok && !noTest }) };
    });
  } catch (error) {
    throw error instanceof UserError ? new UserError(back(error.message)) : error;
  }
}

/** Whether a file may have failed for want of something beside the project, which a copy does not have. */
export function missesNeighbours({ files }: Run, copy: ScratchCopy): boolean {
  const above = resolve(copy.root, '..', '..');
  return files.filter(fileFailed).some((file) => {
    const told = [
      file.output,
      file.error?.message,
      ...file.tests.map(({ failure }) => failure?.message),
    ].join('\n');
    return told.includes(above) || /\.\.[\\/]|can't find package/.test(told);
  });
}
