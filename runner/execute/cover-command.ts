/** Measures any command that starts Tcl, and notes the results of the tests that it runs. */
import { resolve } from 'node:path';
import { isQuestion } from '../../interp/protocol';
import type { Settings } from '../config/settings';
import { projectPath, statOf } from '../files/paths';
import { Measurements } from '../measure/measurements';
import type { Recording } from '../measure/recorder';
import { createRecorders } from '../measure/recorders';
import { fileFailed, isOk, type Run, type TestRef } from '../model/run';
import { causeOf, UserError } from '../model/user-error';
import { coveredFiles } from '../verdicts/covered-files';
import { hasGoldenFile } from '../verdicts/harnesses/golden';
import { linesAreTests } from '../verdicts/harnesses/patterns';
import { PrintedResults } from '../verdicts/harnesses/printed';
import { namesFor } from '../verdicts/judge';
import { unreachableRemark } from '../verdicts/loaded-files';
import { TestTracker } from '../verdicts/test-tracker';
import { runInForeground } from './foreground';
import { hostScriptAt, nothingMeasured } from './host-command';
import { Job } from './job';
import { PassedOutput } from './passed-output';
import { inWorkspace, newRun, noTestProblem } from './run-tests';
import { tcltestModule } from './tcltest-module';
import type { Workspace } from './workspace';

export interface Covered {
  run: Run;
  /** As a shell would give it: 128 plus the number of the signal that killed the command. */
  exitCode: number;
  /** A test failed that `--fail-on` or `--golden` asked about, so the command's exit code does not cover it. */
  failsByFlag: boolean;
}

/** The script whose output `--golden` compares. */
function goldenScript(command: string[], { root, golden }: Settings): string | undefined {
  if (golden === undefined) return undefined;
  const files = command.map((word) => resolve(word)).filter((path) => statOf(path)?.isFile());
  const script = files.findLast((path) => hasGoldenFile(path, golden)) ?? files.at(-1);
  if (script === undefined || script.endsWith(golden))
    throw new UserError(
      `--golden: \`${command.join(' ')}\` names no script to find a ${golden} file beside.`,
    );
  return projectPath(root, script);
}

class CoveredCommand {
  private readonly label: string;
  private readonly words: string[];
  private readonly job: Job;
  private readonly output?: PassedOutput;
  private readonly tracker: TestTracker;
  private readonly printed: PrintedResults;
  private readonly recording: Recording;
  private readonly refs = new WeakMap<object, TestRef>();

  constructor(
    private readonly settings: Settings,
    command: string[],
    workspace: Workspace,
    private readonly measurements: Measurements,
  ) {
    const { root, setup, lib, golden, failOn } = settings;
    const scriptAt = hostScriptAt(command);
    this.label = command.join(' ');
    this.job = new Job(workspace, {
      root,
      script: scriptAt === undefined ? undefined : command[scriptAt],
      launch: 'none',
      setup,
      standIn: tcltestModule(command, settings.tclsh),
      lib,
      select: {},
      bail: false,
      lockFiles: false,
      modules: measurements.modules,
    });
    this.words = command.map((word, index) => (index === scriptAt ? this.job.launcher : word));
    if (golden !== undefined || failOn.length > 0 || linesAreTests(settings))
      this.output = new PassedOutput(workspace, this.job, golden !== undefined);
    const names = namesFor(root);
    this.tracker = new TestTracker({ names, outputBetween: () => '' });
    this.printed = new PrintedResults(settings, names.of);
    this.recording = measurements.begin(this.label);
  }

  async run(script: string | undefined, signal: AbortSignal): Promise<Covered> {
    const { settings, label, job, tracker, printed, output } = this;
    const run = newRun(settings);
    const started = performance.now();
    const refusal = (program: string, error: unknown): UserError =>
      new UserError(`cannot start ${program}: ${causeOf(error)}`);
    const read = (): void => this.read(false);
    const { code: exitCode } = await runInForeground(
      job,
      this.words,
      signal,
      read,
      refusal,
      output?.descriptors,
    );
    this.read(true);
    this.recording.keep();
    run.interrupted = signal.aborted;
    const evidence = { label, script, exitCode, tracker, printed, output: () => output?.stdout.everything() };
    const { files, asked } = coveredFiles(evidence, settings);
    run.files = files;
    if (!tracker.hasAgent) run.warnings.push(nothingMeasured(label));
    for (const command of new Set(tracker.unreachable))
      run.warnings.push(`${label}: ${unreachableRemark(command)}.`);
    await this.measurements.finish(run, tracker.haveExited && !job.isDamaged ? [] : [label]);
    if (exitCode !== 0) run.problems.push(`${label} exited with code ${exitCode}.`);
    else if (printed.isOverflowing) run.problems.push(`${label} printed too many results.`);
    else if (printed.patterns && (asked.length === 0 || noTestProblem(asked)))
      run.problems.push('No test ran: the command printed no line that --pass-on or --fail-on matches.');
    const failsByFlag = asked.some(fileFailed);
    if (exitCode === 0 && !failsByFlag && files.some(fileFailed))
      run.warnings.push(
        `${label} exited with 0 though tests failed, and \`cover\` passes its code on. \`tcl-test report\` exits with 1.`,
      );
    const durationMs = Math.round(performance.now() - started);
    return { run: { ...run, ok: isOk(run), durationMs }, exitCode, failsByFlag };
  }

  close(): void {
    this.output?.close();
    this.job.close();
  }

  private read(isOver: boolean): void {
    const { job, tracker, measurements } = this;
    for (const event of job.messages()) {
      if (isQuestion(event))
        job.answer(
          event,
          event.type === 'is-test-file' ? tracker.isTestFile(event) : measurements.answer(event),
        );
      else if (!tracker.accept(event)) this.recording.accept(event, this.runningTest());
    }
    for (const text of this.output?.newText(isOver) ?? []) this.printed.read(text, true);
  }

  /** The same object for as long as one test runs. */
  private runningTest(): TestRef | undefined {
    const open = this.tracker.running.at(-1);
    if (open && !this.refs.has(open))
      this.refs.set(open, { path: projectPath(this.settings.root, resolve(open.file)), name: open.name });
    return open && this.refs.get(open);
  }
}

export function coverCommand(settings: Settings, command: string[], signal: AbortSignal): Promise<Covered> {
  return inWorkspace(false, async (workspace) => {
    const script = goldenScript(command, settings);
    const measurements = new Measurements(await createRecorders(settings, workspace, []));
    const covered = new CoveredCommand(settings, command, workspace, measurements);
    return covered.run(script, signal).finally(() => covered.close());
  });
}
