/** The `json` reporter: every verdict, and the totals of what was measured. */
import { auditTotals } from '../runner/model/audit';
import { coverageTotals, type Coverage } from '../runner/model/coverage';
import { jsonPieces } from '../runner/model/json-pieces';
import type { Run } from '../runner/model/run';

/** The document, its files, a file, its tests: each test is then one line. */
const DEPTH_OF_A_TEST = 4;

export interface JsonReport extends Pick<
  Run,
  | 'ok'
  | 'startedAt'
  | 'durationMs'
  | 'interrupted'
  | 'problems'
  | 'warnings'
  | 'notRun'
  | 'shard'
  | 'stubs'
  | 'files'
> {
  version: 1;
  coverage?: Pick<Coverage, 'engine' | 'partial'> & ReturnType<typeof coverageTotals>;
  audit?: ReturnType<typeof auditTotals>;
}

export function jsonDocument(run: Run): JsonReport {
  const { coverage, audit } = run;
  return {
    version: 1,
    ok: run.ok,
    startedAt: run.startedAt,
    durationMs: run.durationMs,
    interrupted: run.interrupted,
    problems: run.problems,
    warnings: run.warnings,
    notRun: run.notRun,
    shard: run.shard,
    stubs: run.stubs,
    coverage: coverage && {
      engine: coverage.engine,
      partial: coverage.partial,
      ...coverageTotals(Object.values(coverage.files)),
    },
    audit: audit && auditTotals(Object.values(audit.commands)),
    files: run.files,
  };
}

export function* jsonReport(run: Run): Iterable<string> {
  yield* jsonPieces(jsonDocument(run), DEPTH_OF_A_TEST);
  yield '\n';
}
