/** Adds up tables of variables. */
import { sortedRecord } from '../../model/order';
import type { VariableTable, VariableUse } from '../../model/recordings';

export function addUse(uses: Map<string, VariableUse>, name: string, added: Partial<VariableUse>): void {
  const use = uses.get(name) ?? { reads: 0, writes: 0, unsets: 0, arrayOps: 0 };
  for (const key of ['reads', 'writes', 'unsets', 'arrayOps', 'arraySets'] as const)
    if (added[key]) use[key] = (use[key] ?? 0) + added[key];
  for (const key of ['partial', 'external', 'awaited'] as const) if (added[key]) use[key] = true;
  uses.set(name, use);
}

export function mergeVariables(tables: VariableTable[]): VariableTable {
  const uses = new Map<string, VariableUse>();
  for (const { variables } of tables)
    for (const [name, use] of Object.entries(variables)) addUse(uses, name, use);
  return { variables: sortedRecord(uses) };
}
