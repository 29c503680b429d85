/** The parts of the agent's core that only some test files need, with their settings. */
import { tclPath } from '../../interp/locations';
import type { TclValue } from '../../interp/syntax/words';
import type { Settings } from '../config/settings';
import { lastGuardLine } from '../verdicts/early-end';

/** `real` is where the links in `script` lead. */
export function coreModules(
  { verbose, listTests, places }: Pick<Settings, 'verbose' | 'listTests' | 'places'>,
  script: string,
  real = script,
): Record<string, TclValue> {
  const guardLine = lastGuardLine(script);
  const lines = places?.[real];
  const choosing = { listsOnly: listTests, ...(lines && { file: [script, real].map(tclPath), ...lines }) };
  return {
    ...(guardLine && { 'core/returns': guardLine }),
    ...(verbose && { 'core/verbose': true }),
    ...((listTests || lines) && { 'core/choosing': choosing }),
  };
}
