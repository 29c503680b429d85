/** Adds saved runs up to the one run that all their test files would have made, and judges that. */
import { joinEvidence, mergeAudits } from '../measure/options/merge';
import { auditRemarks } from '../measure/options/remarks';
import { mergeSources, neverLoadedInBoth } from '../measure/coverage/merge';
import { notCountedInEither } from '../measure/sources/not-counted';
import { joinChanges } from '../measure/changes/merge';
import { mergeCalls } from '../measure/calls/merge';
import { addMutationRuns, forMergeChecks, markUncheckedOptions } from '../measure/mutation/merge';
import { mergeVariables } from '../measure/variables/merge';
import { MergeChecks, missingShardProblem } from './merge-checks';
import type { Audit } from '../model/audit';
import type { Coverage, SourceCoverage } from '../model/coverage';
import { compareText, sortedRecord } from '../model/order';
import { isOk, type Run } from '../model/run';
import type { SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';
import { noTestProblem } from '../execute/run-tests';
import { openSavedRun } from './read';
import { doubtsAbout } from '../verdicts/doubts';
import { judged, leftOutNotice } from '../verdicts/whole-run';

function union(a: string[], b: string[]): string[] {
  return [...new Set([...a, ...b])];
}

function joined<T>(a: Record<string, T>, b: Record<string, T>, add: (a: T, b: T) => T): Record<string, T> {
  const sum = new Map(Object.entries(a));
  for (const [key, value] of Object.entries(b))
    sum.set(key, sum.has(key) ? add(sum.get(key) as T, value) : value);
  return sortedRecord(sum);
}

/** `--include` outlines a file that is never loaded by guesswork, which gives way to how it was really loaded. */
function addSources(a: SourceCoverage, b: SourceCoverage): SourceCoverage {
  const [ranA, ranB] = [a, b].map(({ statements }) => statements.some(({ hits }) => hits > 0));
  return ranA === ranB ? mergeSources(a, b) : ranA ? a : b;
}

function addCoverage(a: Coverage, b: Coverage): Coverage {
  return {
    engine: a.engine,
    files: joined(a.files, b.files, addSources),
    partial: union(a.partial, b.partial).sort(compareText),
    ...neverLoadedInBoth(a, b),
    ...notCountedInEither(a, b),
  };
}

/** Only the evidence is added up. Its commands are worked out once, at the end. */
function addAudits(a: Audit, b: Audit): Audit {
  return { commands: {}, evidence: joinEvidence([a.evidence, b.evidence]) };
}

/** A measurement that one run lacks is not known for the sum. */
function both<T>(a: T | undefined, b: T | undefined, add: (a: T, b: T) => T): T | undefined {
  return a && b && add(a, b);
}

function addRuns(a: Run, b: Run): Run {
  return {
    ok: false,
    root: a.root,
    startedAt: a.startedAt < b.startedAt ? a.startedAt : b.startedAt,
    durationMs: Math.max(a.durationMs, b.durationMs),
    files: [...a.files, ...b.files].sort((x, y) => compareText(x.path, y.path)),
    notRun: union(a.notRun, b.notRun).sort(compareText),
    problems: union(a.problems, b.problems),
    warnings: union(a.warnings, b.warnings),
    interrupted: a.interrupted || b.interrupted,
    rerunFlags: a.rerunFlags,
    coverage: both(a.coverage, b.coverage, addCoverage),
    changes: joinChanges(a.changes, b.changes),
    audit: both(a.audit, b.audit, addAudits),
    calls: both(a.calls, b.calls, (...graphs) => mergeCalls(graphs)),
    variables: both(a.variables, b.variables, (...tables) => mergeVariables(tables)),
    stubs: (a.stubs ?? b.stubs) && joined(a.stubs ?? {}, b.stubs ?? {}, (x, y) => x + y),
  };
}

function addSaved(a: SavedRun, b: SavedRun): SavedRun {
  if (a.run.mutation || b.run.mutation) return addMutationRuns(a, b);
  return {
    ...a,
    parts: [...a.parts, ...b.parts],
    running: a.parts.some(({ shard }) => shard) ? a.running : b.running,
    suite: union(a.suite, b.suite).sort(compareText),
    used: joined(a.used, b.used, (digest) => digest),
    unused: joined(a.unused, b.unused, (digest) => digest),
    min: joined(a.min, b.min, Math.max),
    minFile: joined(a.minFile ?? {}, b.minFile ?? {}, Math.max),
    run: addRuns(a.run, b.run),
  };
}

function unjudged(saved: SavedRun, place: string): SavedRun {
  const { run, provisional } = saved;
  const stands = (sentence: string): boolean => !provisional.includes(sentence);
  const problems = run.problems.filter(stands);
  // A later release may have added a way to fail.
  if (!run.ok && isOk(run)) problems.push(`The run in ${place} was saved as failed.`);
  return { ...saved, run: { ...run, problems, warnings: run.warnings.filter(stands) } };
}

function emptinessProblem({ run, parts, suite }: SavedRun): string | undefined {
  if (run.interrupted || parts.every(({ command }) => command === 'cover')) return undefined;
  if (run.files.length === 0 && suite.length > 0) return 'No test ran: no test file was chosen to run.';
  return noTestProblem(run.files);
}

/** Finishes the audit. Returns the remarks that shards leave out, since none of them sees every command. */
function settleAudit({ run, parts }: SavedRun, places: string[]): Pick<Run, 'problems' | 'warnings'> {
  try {
    if (run.audit && places.length > 1) run.audit = mergeAudits([run.audit]);
    if (run.audit && parts.some(({ shard }) => shard)) return auditRemarks(run.audit);
    return { problems: [], warnings: [] };
  } catch (error) {
    // The schema does not follow the evidence into every declaration.
    if (!(error instanceof TypeError)) throw error;
    throw new UserError(`the audit in ${places.join(' or ')} is damaged: ${error.message}`);
  }
}

/**
 * Runs are read one at a time, so that memory holds their sum and one more. The gates are left for the caller to
 * apply. Throws a UserError for runs that do not belong together.
 */
export function mergeRuns(places: [string, ...string[]]): SavedRun {
  const checks = new MergeChecks();
  const open = (place: string): SavedRun => {
    const saved = openSavedRun(place);
    checks.admit(forMergeChecks(saved), place);
    return unjudged(saved, place);
  };
  const [first, ...others] = places;
  const sum = others.reduce((saved, place) => addSaved(saved, open(place)), open(first));
  const missing = missingShardProblem(sum.parts);
  const leftOut = missing ? [] : leftOutNotice(sum.run, sum.suite);
  const remarks = settleAudit(sum, places);
  markUncheckedOptions(sum.run);
  const isWhole = !missing && leftOut.length === 0;
  return {
    ...sum,
    ...judged(sum.run, {
      problems: [missing ?? emptinessProblem(sum) ?? [], isWhole ? remarks.problems : []].flat(),
      warnings: [...leftOut, ...doubtsAbout(sum.run.files), ...(isWhole ? remarks.warnings : [])],
    }),
  };
}
