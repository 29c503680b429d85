/** `tcl-test cover -- CMD…` */
import { coverCommand } from '../runner/execute/cover-command';
import { FileDigests } from '../runner/files/digests';
import { missedGates } from '../runner/verdicts/gates';
import { UserError } from '../runner/model/user-error';
import { withProvenance } from '../runner/saved/provenance';
import { judged } from '../runner/verdicts/whole-run';
import { openOutputs } from './output/outputs';
import { resultOf, type Request, type Result } from './options';
import { publish } from './output/publish';

export async function cover(command: string[], request: Request): Promise<Result> {
  const settings = { ...request.settings, coverage: true };
  if (settings.safe)
    throw new UserError('tcl-test.json asks for `safe`, and `cover` cannot confine a command.');
  const outputs = await openOutputs(settings, request.audience, { terminal: 'stderr' });
  const { run, exitCode } = await coverCommand(
    settings,
    command,
    request.signal ?? new AbortController().signal,
  );
  const whole = judged(run, { problems: missedGates(run, settings.min), warnings: [] });
  await publish(withProvenance(whole, settings, new FileDigests(settings.root)), settings, outputs);
  const result = resultOf(whole.run);
  return run.interrupted || exitCode === 0 ? result : { ...result, exitCode };
}
