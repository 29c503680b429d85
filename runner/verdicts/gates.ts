/** `--min`: says what is short, and by how much. What was not measured never passes. */
import { auditTotals } from '../model/audit';
import { coverageTotals, percent, type Tally } from '../model/coverage';
import type { Run } from '../model/run';
import { GATE_KEYS, type GateKey, type Gates } from '../model/gate-keys';

function whyUnmeasured({ coverage }: Run, key: GateKey): string {
  if (!coverage) return 'coverage was not measured';
  if (['options', 'values', 'pairs'].includes(key)) return `no audited command has any known ${key}`;
  if (Object.keys(coverage.files).length === 0) return 'no source file was measured';
  return `the measured files have no ${key}`;
}

/** In whole numbers, since 0.07 × 100 is more than 7 in floating point. */
function needed(least: number, total: number): number {
  return Math.ceil((Math.round(least * 1e6) * total) / 1e8);
}

/** The sentence for a `--min` figure that a tally misses. */
export function shortfall(key: GateKey, least: number, tally: Tally): string | undefined {
  const short = needed(least, tally.total) - tally.covered;
  if (short <= 0) return undefined;
  const what = { changed: 'the changed lines are covered', mutants: 'mutants were caught' }[key as string];
  const share = `${percent(tally)}% of ${what ?? `${key} are covered`} (${tally.covered} of ${tally.total})`;
  return `--min ${key}=${least} is not met: ${share}. It takes ${short} more.`;
}

/** A sentence for each figure that the run misses. */
export function missedGates(run: Run, min: Gates): string[] {
  const keys = GATE_KEYS.filter((key) => key !== 'mutants' && min[key] !== undefined);
  if (keys.length === 0) return [];
  const totals: Partial<Record<GateKey, Tally>> = {
    ...(run.coverage && coverageTotals(Object.values(run.coverage.files))),
    ...(run.audit && auditTotals(Object.values(run.audit.commands))),
  };
  return keys.flatMap((key) => {
    const least = min[key] as number;
    const tally = totals[key];
    if (!tally?.total) return `--min ${key}=${least} is not met: ${whyUnmeasured(run, key)}.`;
    return shortfall(key, least, tally) ?? [];
  });
}
