/** `tcl-test cover -- CMD…` */
import { coverCommand } from '../runner/execute/cover-command';
import { FileDigests } from '../runner/files/digests';
import { doubtsAbout } from '../runner/verdicts/doubts';
import { UserError } from '../runner/model/user-error';
import { withProvenance } from '../runner/saved/provenance';
import { checkGates, concluded } from '../runner/verdicts/whole-run';
import { openOutputs } from './output/outputs';
import { resultOf, type Request, type Result } from './options';
import { publish } from './output/publish';

export async function cover(command: string[], request: Request): Promise<Result> {
  const settings = { ...request.settings, coverage: true };
  if (settings.safe)
    throw new UserError('tcl-test.json asks for `safe`, and `cover` cannot confine a command.');
  await checkGates(settings);
  const outputs = await openOutputs(settings, request.audience, { terminal: 'stderr' });
  const { run, exitCode, failsByFlag } = await coverCommand(
    settings,
    command,
    request.signal ?? new AbortController().signal,
  );
  const whole = await concluded(run, settings, { problems: [], warnings: doubtsAbout(run.files) });
  await publish(withProvenance(whole, settings, new FileDigests(settings.root)), settings, outputs);
  const result = resultOf(whole.run);
  const ours = failsByFlag || whole.run.problems.length > 0 ? 1 : 0;
  return run.interrupted ? result : { ...result, exitCode: exitCode || ours };
}
