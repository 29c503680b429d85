/** The code that a mutation run was asked for and could not change, since coverage does not measure it. */
import { changedCoverage, linesIn } from './changed-coverage';
import { unmeasuredTotals, type Tally } from './coverage';
import { mutantTally } from './mutation';
import type { Run } from './run';

type GateTally = Tally & { unmeasured: number };

/** By path: its statements. With `--diff`, and in a file that cannot be read as Tcl, each line counts as one. */
function unmutatedCode(run: Run): Map<string, number> {
  const { mutation, coverage } = run;
  if (!mutation || mutation.isNamed || !coverage) return new Map();
  const counts: [string, number][] =
    mutation.since === undefined
      ? [
          ...Object.entries(coverage.files).map(([path, source]): [string, number] => [
            path,
            unmeasuredTotals([source]).statements,
          ]),
          ...Object.entries(coverage.notCounted ?? {}),
        ]
      : (changedCoverage(run)?.sources ?? []).map((source) => [
          source.path,
          linesIn(source, 'unmeasured').length,
        ]);
  return new Map(counts.filter(([, count]) => count > 0));
}

/** By path, the tallies that a gate judges: each statement that could not be changed counts as one survivor. */
export function mutantGateTallies(run: Run): Map<string, GateTally> {
  const unmutated = unmutatedCode(run);
  const files = new Map(Object.entries(run.mutation?.files ?? {}));
  return new Map(
    [...files.keys(), ...unmutated.keys()].map((path) => {
      const { covered, total } = mutantTally(files.get(path)?.mutants ?? []);
      const unmeasured = unmutated.get(path) ?? 0;
      return [path, { covered, total: total + unmeasured, unmeasured }];
    }),
  );
}

export function mutantGateTally(run: Run): GateTally {
  const files = [...mutantGateTallies(run).values()];
  const sum = (key: keyof GateTally): number => files.reduce((all, file) => all + file[key], 0);
  return { covered: sum('covered'), total: sum('total'), unmeasured: sum('unmeasured') };
}
