/** Chooses the recorders that the settings ask for. A new measurement is one line here. */
import type { Workspace } from '../execute/workspace';
import { createHostRecorders } from './host-recorders';
import type { Recorder } from './recorder';
import type { Settings } from '../config/settings';

export async function createRecorders(
  settings: Settings,
  workspace: Workspace,
  testFiles: string[],
): Promise<Recorder[]> {
  const recorders = await createHostRecorders(settings, settings.coverage);
  const { record } = settings;
  if (record.includes('calls'))
    recorders.push(await (await import('./calls/recorder')).createCallsRecorder(settings));
  if (record.includes('variables'))
    recorders.push(await (await import('./variables/recorder')).createVariablesRecorder(settings));
  if (!settings.coverage) return recorders;
  recorders.push(await (await import('./options/recorder')).createAuditRecorder(settings));
  const { createCoverageRecorders } = await import('./sources/recorder');
  const all = await createCoverageRecorders(settings, workspace, testFiles, recorders);
  // A confined test reaches no folder of the runner's.
  return settings.safe ? all : [new (await import('./shared-answers')).SharedAnswers(workspace, all), ...all];
}
