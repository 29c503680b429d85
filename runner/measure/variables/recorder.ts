/** `--record variables`: adds up what `interp/agent/variables/variables.tcl` counts. */
import { sortedRecord } from '../../model/order';
import type { VariableUse } from '../../model/recordings';
import type { Recorder } from '../recorder';
import type { Settings } from '../../config/settings';
import { followedFiles } from '../sources/followed';
import { addUse } from './merge';

type UsedSettings = Pick<Settings, 'exclude' | 'include' | 'root' | 'setup'>;

/** The agent's word for each count. */
const COUNTS = new Map<string, keyof VariableUse>([
  ['read', 'reads'],
  ['write', 'writes'],
  ['unset', 'unsets'],
  ['array', 'arrayOps'],
  ['fill', 'arraySets'],
]);

export async function createVariablesRecorder(settings: UsedSettings): Promise<Recorder> {
  const followed = await followedFiles(settings);
  const kept = new Map<string, VariableUse>();
  return {
    module: 'variables',
    setting: {},
    begin() {
      const uses = new Map<string, VariableUse>();
      const external = new Set<string>();
      return {
        accept(event) {
          if (event.type === 'variables-made' && event.path && !followed.has(event.path))
            for (const name of event.names) external.add(name);
          if (event.type !== 'variables') return;
          for (const { name, operation, count } of event.uses) {
            const key = COUNTS.get(operation);
            addUse(
              uses,
              name,
              key ? { [key]: count } : { [operation === 'wait' ? 'awaited' : 'partial']: true },
            );
          }
        },
        keep: () => uses.forEach((use, name) => addUse(kept, name, { ...use, external: external.has(name) })),
      };
    },
    finish(run) {
      run.variables = { variables: sortedRecord(kept) };
    },
  };
}
