/** One job of a mutation run: a scratch copy of the project, and the suite's way of running a test file there. */
import type { Settings } from '../../config/settings';
import { runTests } from '../../execute/run-tests';
import type { Workspace } from '../../execute/workspace';
import type { FileResult, RunEvent } from '../../model/run';
import type { Recorder, Recording } from '../recorder';
import { relocated } from './relocate';
import type { ScratchCopy } from './scratch-copy';

export interface FileOrders {
  /** What to write into the copy first, by project path. */
  files?: Iterable<[path: string, content: Buffer]>;
  recorders?: Recorder[];
  /** The limit for one test, in seconds, if it is not that of `--timeout`. */
  timeout?: number;
  wrapper?: string[];
  onEvent?(event: RunEvent): void;
  signal?: AbortSignal;
}

/** Loads a module of the agent for one run, and hears its events. */
export function listener(
  module: string,
  setting: Recorder['setting'],
  accept: Recording['accept'],
): Recorder {
  return { module, setting, begin: () => ({ accept, keep: () => undefined }), finish: () => undefined };
}

/** Thrown through whatever was under way when the user interrupted the run. */
export class Interruption extends Error {}

export class Lane {
  private readonly settings: Settings;

  /** `settings` are those of the suite's plan, in any copy. */
  constructor(
    private readonly copy: ScratchCopy,
    settings: Settings,
    private readonly suite: string[],
    private readonly workspace: Workspace,
    private readonly interruption: AbortSignal,
  ) {
    const plain = {
      coverage: false,
      record: [],
      retries: 0,
      repeat: 1,
      bail: false,
      verbose: false,
      update: false,
    };
    this.settings = { ...relocated(settings, settings.root, copy.root), ...plain };
  }

  /** Undefined when the orders' own signal stopped it before it began. */
  async run(
    path: string,
    { files = [], recorders = [], timeout, wrapper, onEvent, signal }: FileOrders = {},
  ): Promise<FileResult | undefined> {
    const { copy, suite, workspace, interruption } = this;
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    for (const one of [interruption, signal]) one?.addEventListener('abort', abort);
    try {
      if (interruption.aborted) throw new Interruption();
      const settings = { ...this.settings, timeout: timeout ?? this.settings.timeout };
      const options = {
        suite,
        onEvent,
        signal: stop.signal,
        start: { env: copy.env, wrapper },
        trial: { workspace, recorders },
      };
      const run = await copy.with(files, () => runTests(settings, [path], options));
      if (interruption.aborted) throw new Interruption();
      return run.files[0];
    } finally {
      interruption.removeEventListener('abort', abort);
    }
  }
}

/** Works through the items in order, each lane taking the next. After a failure it waits for the others to end. */
export async function inLanes<T>(
  lanes: Lane[],
  items: readonly T[],
  work: (lane: Lane, item: T) => Promise<void>,
): Promise<void> {
  let next = 0;
  const outcomes = await Promise.allSettled(
    lanes.map(async (lane) => {
      try {
        while (next < items.length) await work(lane, items[next++] as T);
      } finally {
        next = items.length;
      }
    }),
  );
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
