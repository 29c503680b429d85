/** Works out which test files to run: those that the paths name, then this shard's, then the failed or the affected. */
import type { Choice, Scope } from './affected';
import type { History } from './history';
import { filesOfShard } from './shard';
import { findTests } from './find-tests';
import type { Settings } from '../config/settings';

export type Plan = Scope & Choice;

/** The shard is cut first, since the history that narrows it is each machine's own. */
export async function findScope(settings: Settings, paths: string[]): Promise<Scope> {
  const suite = await findTests(settings, paths);
  return { settings, suite, candidates: filesOfShard(suite, settings.shard) };
}

export async function makePlan(scope: Scope, history: History): Promise<Plan> {
  const { settings, candidates } = scope;
  if (candidates.length === 0 || (!settings.failed && settings.changed === undefined))
    return { ...scope, paths: candidates, reasons: [] };
  const { choose } = await import('./choose');
  const { isByProduct } = await import('./by-products');
  return { ...scope, ...choose(scope, history, (path) => isByProduct(settings, path)) };
}
