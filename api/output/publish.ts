/** The end of every command that has a run: saves it and writes its reports. */
import type { SavedRun } from '../../runner/model/saved-run';
import { UserError } from '../../runner/model/user-error';
import type { Settings } from '../../runner/config/settings';
import { tell } from './audience';
import type { Outputs } from './outputs';
import { isUsersRunFile, writeSavedRun } from '../../runner/saved/write';

/** The reports are written even if the run cannot be saved. */
export async function publish(
  saved: SavedRun,
  settings: Pick<Settings, 'out' | 'coverage'>,
  outputs: Outputs,
): Promise<void> {
  const { run } = saved;
  let refusal: UserError | undefined;
  try {
    writeSavedRun(saved, settings.out);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    refusal = error;
  }
  await outputs.finish(run);
  // A shard is there to be merged. Tests alone need no folder to write in, and the user's file is theirs to keep.
  if (refusal && (run.shard || (settings.coverage && !isUsersRunFile(settings.out)))) throw refusal;
  if (refusal) tell(outputs.audience, `the run was not saved: ${refusal.message}`);
}
