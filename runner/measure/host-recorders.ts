/** The recorders that a host, stubs or `--safe` call for. */
import type { Recorder } from './recorder';
import type { Settings } from '../config/settings';
import { isPlainTclsh } from '../execute/host-command';

type UsedSettings = Pick<
  Settings,
  'apiProbe' | 'golden' | 'root' | 'safe' | 'stub' | 'stubUnknown' | 'tclsh' | 'update'
>;

/** `mayStartHost`: any process that is measured may turn out to be a host, whatever `--tclsh` is. */
export async function createHostRecorders(
  settings: UsedSettings,
  mayStartHost: boolean,
): Promise<Recorder[]> {
  const recorders: Recorder[] = [];
  if (settings.safe) recorders.push((await import('./safe/recorder')).createSafeRecorder(settings));
  else if (mayStartHost || !isPlainTclsh(settings.tclsh))
    recorders.push((await import('./hosts/recorder')).createHostRecorder(settings));
  if (settings.stub.length > 0 || settings.stubUnknown)
    recorders.push((await import('./stubs/recorder')).createStubsRecorder(settings));
  return recorders;
}
