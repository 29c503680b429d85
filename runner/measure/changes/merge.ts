/** The changed lines of merged runs. */
import type { Changes } from '../../model/changes';
import { sortedRecord } from '../../model/order';

/**
 * Each run knows the changes of the files that it measured or found. Runs that were compared with different commits,
 * or not all with one, have no changes in common.
 */
export function joinChanges(a: Changes | undefined, b: Changes | undefined): Changes | undefined {
  if (!a || a.base !== b?.base) return undefined;
  const files = new Map([...Object.entries(a.files), ...Object.entries(b.files)]);
  const others = a.others.filter((path) => b.others.includes(path));
  return { ...a, files: sortedRecord(files), others };
}
