/** Runs the chosen files under the harness that they need: once, or with `--repeat` until a round fails. */
import type { Settings } from '../config/settings';
import type { Run } from '../model/run';
import { noTestProblem, runTests, type RunOptions } from './run-tests';

async function runOnce(settings: Settings, paths: string[], options: RunOptions): Promise<Run> {
  if (paths[0]?.endsWith('.exp')) {
    const { dejaGnuGroups, runDejaGnu } = await import('./run-dejagnu');
    const groups = dejaGnuGroups(settings, paths);
    if (groups) return runDejaGnu(settings, groups, options);
  }
  return runTests(settings, paths, options);
}

/** The result is that of the last round. */
export async function runRounds(settings: Settings, paths: string[], options: RunOptions): Promise<Run> {
  const rounds = settings.repeat;
  let run = await runOnce(settings, paths, options);
  let round = 1;
  while (round < rounds && run.ok && !noTestProblem(run.files)) {
    options.onEvent?.({ type: 'run-repeated', round: ++round, rounds });
    run = await runOnce(settings, paths, options);
  }
  if (rounds === 1 || run.interrupted) return run;
  if (!run.ok) run.warnings.push(`Round ${round} of ${rounds} failed, so --repeat stopped there.`);
  else if (round === rounds) options.onEvent?.({ type: 'notice', message: `All ${rounds} rounds passed.` });
  return run;
}
