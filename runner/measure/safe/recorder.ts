/** `--safe`: tells `interp/agent/safe/safe.tcl` to run each test file in a safe interpreter. */
import { UserError } from '../../model/user-error';
import type { Recorder } from '../recorder';
import type { Settings } from '../../config/settings';

export function createSafeRecorder({ apiProbe }: Pick<Settings, 'apiProbe'>): Recorder {
  if (apiProbe)
    throw new UserError('--api-probe would load the code under test outside --safe. Use --api-spec instead.');
  return {
    module: 'safe',
    setting: {},
    begin: () => ({ accept: () => undefined, keep: () => undefined }),
    finish: () => undefined,
  };
}
