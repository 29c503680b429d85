/** What watch mode knows between runs, and so which test files a save calls for. */
import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { affectedBy, someOf } from '../../runner/choose/affected';
import { failing } from '../../runner/choose/choose';
import { History } from '../../runner/choose/history';
import { FileDigests } from '../../runner/files/digests';
import { hasTestName } from '../../runner/choose/find-tests';
import { fileFailed, type Run } from '../../runner/model/run';
import { isOutside, projectPath, statOf } from '../../runner/files/paths';
import type { Settings } from '../../runner/config/settings';
import { isByProduct } from '../../runner/choose/by-products';
import { tell, type Audience } from '../output/audience';
import { findScope, makePlan, type Plan } from '../../runner/choose/plan';
import { runPlan } from '../run-plan';
import { CONFIG_NAME } from '../../runner/config/load-settings';
import { allLoaded } from '../../runner/verdicts/loaded-files';
import { TestWrites } from './test-writes';
import type { Save } from './saves';

export type Order = 'all' | 'failed' | 'quit';

/** It lasts as long as its settings do. */
export class Session {
  private readonly history: History;
  /** What each test file loads. Unlike the history it needs no checking, since every change is heard of. */
  private readonly loads = new Map<string, string[]>();
  private readonly testWrites = new TestWrites();
  private readonly knownOutput = new Set<string>();
  private suite = new Set<string>();

  constructor(
    readonly settings: Settings,
    private readonly paths: string[],
    private readonly audience: Audience,
  ) {
    this.history = new History(settings);
  }

  private get sources(): Set<string> {
    return new Set([...this.loads.values()].flat());
  }

  /** The files and folders to watch. Absolute. */
  get places(): string[] {
    const { root, here, lib, setup, apiSpec } = this.settings;
    const folders = [...lib, ...this.paths.map((path) => resolve(here, path))].filter((path) =>
      isOutside(projectPath(root, path)),
    );
    // Any of these may be where the watcher does not look by itself, as in a hidden folder.
    const files = [...setup, apiSpec ?? [], ...this.suite, ...this.sources].flat();
    return [root, ...folders, ...files.map((path) => resolve(root, path))];
  }

  async firstPlan(): Promise<Plan> {
    const plan = await makePlan(await findScope(this.settings, this.paths), this.history);
    tell(this.audience, ...plan.notes);
    const digests = new FileDigests(this.settings.root);
    const chosen = new Set(plan.paths);
    for (const path of plan.candidates) {
      const loaded = chosen.has(path) ? undefined : this.history.loadsOf(path, new Set(), digests);
      if (loaded) this.loads.set(path, loaded);
    }
    this.suite = new Set(plan.suite);
    return plan;
  }

  async planForOrder(order: Exclude<Order, 'quit'>): Promise<Plan> {
    const scope = await findScope(this.settings, this.paths);
    this.suite = new Set(scope.suite);
    if (order === 'failed') return { ...scope, ...failing(scope.candidates, this.history) };
    return { ...scope, paths: scope.candidates, reasons: ['Running every test file.'] };
  }

  /** The project paths of the saves that are the user's. */
  changesIn(saves: Save[]): string[] {
    const { settings, sources, suite } = this;
    const inputs = [...settings.setup, settings.apiSpec ?? []]
      .flat()
      .map((path) => projectPath(settings.root, path));
    const isUsed = (path: string): boolean =>
      sources.has(path) || suite.has(path) || path === CONFIG_NAME || inputs.includes(path);
    const named = saves
      .map(({ path, at }) => ({ path: this.nameOf(path), at }))
      .filter(({ path }) => isUsed(path) || !isByProduct(settings, path));
    const { saved, output } = this.testWrites.sort(named, (path) => isUsed(path) || hasTestName(path));
    const fresh = output.filter((path) => !this.knownOutput.has(path));
    if (fresh.length > 0)
      tell(this.audience, `${someOf(fresh)} changed while tests ran, and is taken for their output.`);
    for (const path of fresh) this.knownOutput.add(path);
    return [...new Set(saved)];
  }

  /** Sources are known by their real paths, where those are under the root. */
  private nameOf(absolute: string): string {
    const { root } = this.settings;
    const path = projectPath(root, absolute);
    if (this.suite.has(path) || !statOf(absolute)) return path;
    const real = projectPath(root, realpathSync(absolute));
    return isOutside(real) ? path : real;
  }

  async planForChanges(changes: string[]): Promise<Plan> {
    const scope = await findScope(this.settings, this.paths);
    const gone = [...this.suite].filter((path) => !scope.suite.includes(path));
    for (const path of gone) this.loads.delete(path);
    this.suite = new Set(scope.suite);
    const choice = affectedBy(changes, scope, {
      sources: new Set([...this.sources, ...gone]),
      loadsOf: (path) => this.loads.get(path),
      isIrrelevant: () => false,
    });
    if (choice.paths.length === 0)
      choice.reasons.push(`The change to ${someOf(changes)} affects no test file.`);
    return { ...scope, ...choice };
  }

  /** Undefined if there was nothing to run. */
  async run(plan: Plan, signal: AbortSignal): Promise<Run | undefined> {
    const { candidates, paths } = plan;
    if (paths.length === 0 && candidates.length > 0) return undefined;
    // Until they have run, these files are unknown. So if this run is cut short, the next one takes them in.
    const before = new Map(paths.map((path) => [path, this.loads.get(path) ?? []]));
    for (const path of paths) this.loads.delete(path);
    const gatesWait = paths.length < candidates.length ? 'only some of the test files ran' : undefined;
    const run = await runPlan(plan, { history: this.history, audience: this.audience, signal, gatesWait });
    this.testWrites.ran(run);
    for (const file of run.interrupted ? [] : run.files) {
      // A file that failed may have stopped short of what it loaded before.
      const earlier = fileFailed(file) ? (before.get(file.path) ?? []) : [];
      if (!file.loadsUnknown) this.loads.set(file.path, [...new Set([...allLoaded(file), ...earlier])]);
    }
    return run;
  }

  get isFailing(): boolean {
    return [...this.suite].some((path) => this.history.isFailing(path));
  }
}
