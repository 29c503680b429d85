/** The figures that `--min` can hold a run to. */

export const GATE_KEYS = [
  'statements',
  'lines',
  'branches',
  'procs',
  'options',
  'values',
  'pairs',
  'changed',
  'mutants',
] as const;

export type GateKey = (typeof GATE_KEYS)[number];

/** The least percentage, by key. */
export type Gates = Partial<Record<GateKey, number>>;
