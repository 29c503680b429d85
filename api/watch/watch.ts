/** `--watch`: runs the tests, then waits for a save or a key, and runs what that calls for. */
import { UserError } from '../../runner/model/user-error';
import type { Plan } from '../../runner/choose/plan';
import { CONFIG_NAME } from '../../runner/config/load-settings';
import { INTERRUPTED, readOptions, type Options, type Request } from '../options';
import { tell } from '../output/audience';
import { StandardStream } from '../../reporters/standard-stream';
import { Saves } from './saves';
import { Session, type Order } from './session';

export interface WatchOptions extends Options {
  /** Called whenever the tests have run, and it waits for a save. */
  onWaiting?(): void;
}

export interface Watcher {
  /** Stops the run in progress, and runs every file or the failed ones, or ends. */
  obey(order: Order): void;
  /** The exit code, once it has ended. */
  done: Promise<number>;
}

class Watch {
  private session: Session;
  private readonly saves: Saves;
  /** Stops the run in progress. */
  private current = new AbortController();
  private order?: Order;
  private wake = (): void => undefined;
  /** Changes that no plan has been made for, because of an error. */
  private owed: string[] = [];
  private isOk = true;

  constructor(
    private readonly request: Request,
    private readonly options: Options,
    private readonly onWaiting?: () => void,
  ) {
    const { settings, paths, audience } = request;
    this.session = new Session(settings, paths, audience);
    this.saves = new Saves(
      settings.out,
      () => this.wake(),
      (message) => tell(audience, message),
    );
  }

  async untilStopped(): Promise<number> {
    const { signal } = this.request;
    const quit = (): void => this.obey('quit');
    if (signal?.aborted) quit();
    signal?.addEventListener('abort', quit);
    try {
      await this.saves.follow(this.session.places);
      // An error in the first run is one of usage, and ends the program as it would without --watch.
      await this.run(await this.session.firstPlan());
      while (this.order !== 'quit') {
        if (this.order || this.saves.hasHints) await this.react();
        else await new Promise<void>((resolve) => (this.wake = resolve));
      }
    } finally {
      signal?.removeEventListener('abort', quit);
      await this.saves.close();
    }
    if (signal?.aborted) return INTERRUPTED;
    return this.isOk && !this.session.isFailing ? 0 : 1;
  }

  obey(order: Order): void {
    if (this.order !== 'quit') this.order = order;
    this.current.abort();
    this.wake();
  }

  private async react(): Promise<void> {
    const saved = this.session.changesIn(await this.saves.take());
    const { order } = this;
    if (order === 'quit' || (!order && saved.length === 0)) return;
    this.order = undefined;
    this.owed = [...new Set([...this.owed, ...saved])];
    if (this.request.audience.print) new StandardStream('stderr').write('\n');
    try {
      await this.run(await this.plan(order));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.isOk = false;
      tell(this.request.audience, error.message);
      this.onWaiting?.();
    }
  }

  private async plan(order?: 'all' | 'failed'): Promise<Plan> {
    if (this.owed.includes(CONFIG_NAME))
      this.session = new Session(
        (await readOptions(this.options)).settings,
        this.request.paths,
        this.request.audience,
      );
    const isForOrder = order === 'all' || (order === 'failed' && this.owed.length === 0);
    const plan = await (isForOrder
      ? this.session.planForOrder(order)
      : this.session.planForChanges(this.owed));
    this.owed = [];
    return plan;
  }

  private async run(plan: Plan): Promise<void> {
    this.current = new AbortController();
    if (this.order) this.current.abort();
    tell(this.request.audience, ...plan.reasons);
    const run = await this.session.run(plan, this.current.signal);
    this.isOk = run?.ok ?? this.isOk;
    await this.saves.follow(this.session.places);
    if (!this.order) this.onWaiting?.();
  }
}

export async function watch({ onWaiting, ...options }: WatchOptions): Promise<Watcher> {
  const watching = new Watch(await readOptions(options), options, onWaiting);
  return { obey: (order) => watching.obey(order), done: watching.untilStopped() };
}
