/** The `json` reporter: every verdict, and the totals of what was measured. */
import { auditTotals, type CommandAudit, listState } from '../runner/model/audit';
import { type ChangedCoverage, changedCoverage, linesIn } from '../runner/model/changed-coverage';
import { type Coverage, coverageTotals, type Tally, type UnmeasuredCode } from '../runner/model/coverage';
import { jsonPieces } from '../runner/model/json-pieces';
import { mutantsOf, type MutationTotals, mutationTotals } from '../runner/model/mutation';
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
  coverage?: Pick<Coverage, 'engine' | 'partial' | 'neverLoaded' | 'notCounted'> &
    ReturnType<typeof coverageTotals> & { unmeasured?: Record<string, UnmeasuredCode[]> };
  /** `partialLists` and `unknownLists` count the commands that may have more options than the totals hold. */
  audit?: ReturnType<typeof auditTotals> & { partialLists: number; unknownLists: number };
  changed?: ChangedJson;
  mutants?: MutationTotals;
}

interface ChangedJson extends Tally, Pick<ChangedCoverage, 'ref' | 'options' | 'others'> {
  files: Record<
    string,
    Tally & Record<'missed' | 'partial' | 'unmeasured', number[]> & { neverLoaded: boolean }
  >;
}

function coverageJson({ engine, partial, neverLoaded, notCounted, files }: Coverage): JsonReport['coverage'] {
  const unmeasured = Object.entries(files).flatMap(([path, source]) =>
    source.unmeasured ? [[path, source.unmeasured] as const] : [],
  );
  return {
    engine,
    partial,
    ...coverageTotals(Object.values(files)),
    ...(unmeasured.length > 0 && { unmeasured: Object.fromEntries(unmeasured) }),
    ...(neverLoaded && { neverLoaded }),
    ...(notCounted && { notCounted }),
  };
}

function auditJson(commands: CommandAudit[]): JsonReport['audit'] {
  const lists = (state: string): number => commands.filter((command) => listState(command) === state).length;
  return { ...auditTotals(commands), partialLists: lists('partial'), unknownLists: lists('unknown') };
}

function changedJson({ sources, ...changed }: ChangedCoverage): ChangedJson {
  const files = sources.map((source) => {
    const { path, covered, total, neverLoaded } = source;
    const lines = {
      missed: linesIn(source, 'missed'),
      partial: linesIn(source, 'partial'),
      unmeasured: linesIn(source, 'unmeasured'),
    };
    return [path, { covered, total, ...lines, neverLoaded }] as const;
  });
  return { ...changed, files: Object.fromEntries(files) };
}

export function jsonDocument(run: Run): JsonReport {
  const { coverage, audit, mutation } = run;
  const changed = changedCoverage(run);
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
    coverage: coverage && coverageJson(coverage),
    audit: audit && auditJson(Object.values(audit.commands)),
    changed: changed && changedJson(changed),
    mutants: mutation && mutationTotals(mutantsOf(mutation)),
    files: run.files,
  };
}

export function* jsonReport(run: Run): Iterable<string> {
  yield* jsonPieces(jsonDocument(run), DEPTH_OF_A_TEST);
  yield '\n';
}
