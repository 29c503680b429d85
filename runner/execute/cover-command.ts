/** Measures any command that starts Tcl, leaving its input, output and verdicts to itself. */
import { resolve } from 'node:path';
import { LAUNCHER } from '../../interp/locations';
import { Job } from './job';
import { hostScriptAt } from './host-command';
import { runInForeground } from './foreground';
import { Measurements } from '../measure/measurements';
import { createRecorders } from '../measure/recorders';
import { isQuestion } from '../../interp/protocol';
import { isOk, type Run, type TestRef } from '../model/run';
import { causeOf, UserError } from '../model/user-error';
import { projectPath } from '../files/paths';
import { inWorkspace, newRun } from './run-tests';
import type { Settings } from '../config/settings';
import { TestTracker } from '../verdicts/test-tracker';

export interface Covered {
  run: Run;
  /** As a shell would give it: 128 plus the number of the signal that killed the command. */
  exitCode: number;
}

export function coverCommand(settings: Settings, command: string[], signal: AbortSignal): Promise<Covered> {
  const run = newRun(settings);
  const started = performance.now();
  const label = command.join(' ');
  return inWorkspace(false, async (workspace) => {
    const measurements = new Measurements(await createRecorders(settings, workspace, []));
    const scriptAt = hostScriptAt(command);
    const job = new Job(workspace, {
      root: settings.root,
      script: scriptAt === undefined ? undefined : command[scriptAt],
      launch: 'none',
      setup: settings.setup,
      lib: settings.lib,
      select: {},
      bail: false,
      lockFiles: false,
      modules: measurements.modules,
    });
    const recording = measurements.begin(label);
    const tracker = new TestTracker({
      pathOf: () => undefined,
      outputBetween: () => '',
      finished: () => undefined,
    });
    const refs = new WeakMap<object, TestRef>();
    const read = (): void => {
      for (const event of job.messages()) {
        if (isQuestion(event)) job.answer(event, measurements.answer(event));
        if (isQuestion(event) || tracker.accept(event)) continue;
        const open = tracker.running.at(-1);
        if (open && !refs.has(open))
          refs.set(open, { path: projectPath(settings.root, resolve(open.file)), name: open.name });
        recording.accept(event, open && refs.get(open));
      }
    };
    try {
      const words = command.map((word, index) => (index === scriptAt ? LAUNCHER : word));
      const refusal = (program: string, error: unknown): UserError =>
        new UserError(`cannot start ${program}: ${causeOf(error)}`);
      const { code: exitCode } = await runInForeground(job, words, signal, read, refusal);
      recording.keep();
      run.interrupted = signal.aborted;
      if (!tracker.hasAgent)
        run.warnings.push(
          `Nothing was measured: ${label} started no Tcl interpreter that heeds TCL_LIBRARY.`,
        );
      await measurements.finish(run, tracker.haveExited && !job.isDamaged ? [] : [label]);
      if (exitCode !== 0) run.problems.push(`${label} exited with code ${exitCode}.`);
      return {
        run: { ...run, ok: isOk(run), durationMs: Math.round(performance.now() - started) },
        exitCode,
      };
    } finally {
      job.close();
    }
  });
}
