/** `run` and `list`. */
import { History } from '../runner/choose/history';
import { findScope, makePlan, type Plan } from '../runner/choose/plan';
import { newRun, noTestProblem } from '../runner/execute/run-tests';
import { UserError } from '../runner/model/user-error';
import { refuseMutantsGate } from '../runner/verdicts/whole-run';
import { resultOf, type Request, type Result } from './options';
import { tell } from './output/audience';
import { runPlan, stillFailing } from './run-plan';

export interface Listing {
  /** False when the project has no test file at all. */
  ok: boolean;
  /** Relative to the root, with `/`. */
  files: string[];
}

async function planFor({ settings, paths, audience, signal }: Request, history: History): Promise<Plan> {
  const plan = await makePlan(await findScope(settings, paths, signal), history);
  tell(audience, ...plan.notes, ...plan.reasons);
  return plan;
}

export async function list(request: Request): Promise<Listing> {
  const plan = await planFor(request, new History(request.settings));
  if (plan.suite.length === 0) tell(request.audience, noTestProblem([], plan) as string);
  return { ok: plan.suite.length > 0, files: plan.paths };
}

/** With no file chosen and no report or gate to answer for, the last run's files are worth more than empty ones. */
function isIdle({ settings, candidates, paths }: Plan): boolean {
  const { shard, min, minFile, diff, reporter } = settings;
  const isAwaited =
    shard ||
    diff !== undefined ||
    Object.keys({ ...min, ...minFile }).length > 0 ||
    reporter.some(({ name, path }) => name !== 'pretty' || path);
  return paths.length === 0 && candidates.length > 0 && !isAwaited;
}

export async function run(request: Request): Promise<Result> {
  const { settings, flags, audience, signal } = request;
  const misplaced = (['list', 'listTests', 'watch'] as const).find((key) => flags[key]);
  if (misplaced) throw new UserError(`options: for "${misplaced}", call ${misplaced}() in place of run()`);
  refuseMutantsGate(settings, flags);
  const history = new History(settings);
  const plan = await planFor(request, history);
  if (isIdle(plan)) {
    tell(audience, ...stillFailing([], plan, history));
    return resultOf({ ...newRun(settings), ok: true });
  }
  // The config's figures are for the whole suite, which no shard can reach by itself.
  const isForTheMerge =
    (settings.shard?.count ?? 1) > 1 && flags.min === undefined && flags.minFile === undefined;
  const gatesWait = isForTheMerge ? '`tcl-test report` applies it to the merged shards' : undefined;
  return resultOf(await runPlan(plan, { history, audience, signal, gatesWait }));
}
