/** Works out which test files to run: those that the paths name, then this shard's, then the failed or the affected. */
import type { Choice, Scope as Candidates } from './affected';
import type { History } from './history';
import { filesOfShard } from './shard';
import { inferSuite, type Suite } from '../infer/suite';
import type { Settings } from '../config/settings';

/** Its settings hold what was inferred. */
export type Scope = Candidates & Pick<Suite, 'notes' | 'folders' | 'whyEmpty'> & { typedPaths: string[] };

export type Plan = Scope & Choice;

/** The shard is cut first, since the history that narrows it is each machine's own. */
export async function findScope(settings: Settings, paths: string[], signal?: AbortSignal): Promise<Scope> {
  const { files: suite, inferred, ...found } = await inferSuite(settings, paths, signal);
  const candidates = filesOfShard(suite, settings.shard);
  return { settings: { ...settings, inferred }, suite, candidates, ...found, typedPaths: paths };
}

export async function makePlan(scope: Scope, history: History): Promise<Plan> {
  const { settings, candidates } = scope;
  if (candidates.length === 0 || (!settings.failed && settings.changed === undefined))
    return { ...scope, paths: candidates, reasons: [] };
  const { choose } = await import('./choose');
  const { isByProduct } = await import('./by-products');
  return { ...scope, ...choose(scope, history, (path) => isByProduct(settings, path)) };
}
