/** Runs one script with `interp/agent/tracelog/tracelog.tcl` in it, and hands on each entry and exit. */
import { isQuestion, type Message } from '../../../interp/protocol';
import { Job } from '../../execute/job';
import { cannotStart } from '../../execute/attempt';
import { runInForeground, type Exit } from '../../execute/foreground';
import { isPlainTclsh, withOwnDisplay } from '../../execute/host-command';
import { createHostRecorders } from '../host-recorders';
import type { TraceEnd, TraceEvent } from '../../model/trace';
import { inWorkspace } from '../../execute/run-tests';
import type { Settings } from '../../config/settings';
import { TraceStacks } from './trace-stacks';

const QUIET_MS = 500;

export interface TraceOrders {
  script: string;
  arguments: string[];
  /** Globs over the names of procs. */
  filter: string[];
  skip: string[];
  steps: boolean;
  /** How many characters of a value to keep; 0 for all. */
  width: number;
  /** The log goes where the script's output does, so the script waits for the log before it prints. */
  isShared: boolean;
}

export interface TraceListener {
  event(event: TraceEvent): void;
  /** Every event so far has been handed on. When it is quiet, the script is waiting: for something, or for this. */
  pause(isQuiet: boolean): void;
}

export interface Traced {
  end: TraceEnd;
  exitCode: number;
  /** Reasons why the log may be incomplete, a sentence each. */
  warnings: string[];
}

function howItEnded({ code, signal }: Exit, errorStack: string | undefined, calledExit: boolean): string {
  if (signal) return `was killed by ${signal}`;
  if (errorStack !== undefined) return `ended with an error: ${errorStack.split('\n')[0]}`;
  return `${calledExit ? 'called exit' : 'ended'} with code ${code}`;
}

export async function traceScript(
  settings: Settings,
  orders: TraceOrders,
  listener: TraceListener,
  signal: AbortSignal,
): Promise<Traced> {
  const { root, setup, lib, tclsh } = settings;
  const isDirect = isPlainTclsh(tclsh);
  const others = await createHostRecorders({ ...settings, safe: false }, true);
  const modules = {
    ...Object.fromEntries(others.map(({ module, setting }) => [module, setting])),
    tracelog: { ...orders },
  };
  const stacks = new TraceStacks(listener.event);

  return inWorkspace(false, async (workspace) => {
    const { script } = orders;
    const job = new Job(workspace, {
      root,
      script,
      launch: isDirect ? 'direct' : 'none',
      setup,
      lib,
      select: {},
      bail: false,
      lockFiles: false,
      modules,
    });
    const warnings = new Set<string>();
    let first: number | undefined;
    let errorStack: string | undefined;
    let calledExit = false;
    let heard = 0;

    const hear = (event: Message): void => {
      const { type, pid, interp } = event;
      first ??= pid;
      const isScript = pid === first && interp === 'main';
      if (isQuestion(event)) {
        listener.pause(true);
        job.answer(event, isScript && type === 'trace-is-first');
      } else if (type === 'fault') warnings.add(`The log may be incomplete: ${event.message}`);
      else if (type === 'error' && isScript) errorStack ??= event.stack;
      else if (type === 'exit' && isScript) {
        errorStack ??= event.stack || undefined;
        calledExit ||= event.isCalled;
      } else stacks.accept(event);
    };
    const read = (): void => {
      for (const event of job.messages()) {
        heard = performance.now();
        hear(event);
      }
      listener.pause(performance.now() - heard > QUIET_MS);
    };

    try {
      // tclsh would take a name that starts with a dash for an option.
      const words = isDirect ? [script.replace(/^-/, './-'), ...orders.arguments] : [job.launcher];
      const exit = await runInForeground(
        job,
        [...withOwnDisplay(tclsh), ...words],
        signal,
        read,
        cannotStart,
      );
      if (first === undefined)
        warnings.add(`Nothing was traced: ${tclsh.join(' ')} did not load tcl-test's agent.`);
      if (job.isDamaged) warnings.add('The log is incomplete: its temporary files were deleted or damaged.');
      const end = {
        how: howItEnded(exit, errorStack, calledExit),
        open: stacks.open(errorStack),
        time: stacks.time,
      };
      return { end, exitCode: exit.code, warnings: [...warnings] };
    } finally {
      job.close();
    }
  });
}
