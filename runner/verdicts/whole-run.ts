/** The findings that judge a run as a whole, such as a missed `--min`. A merge of shards judges them afresh. */
import type { Settings } from '../config/settings';
import { isOk, type Run } from '../model/run';
import type { SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';

export type Judged = Pick<SavedRun, 'run' | 'provisional'>;

export function judged(run: Run, findings: Pick<Run, 'problems' | 'warnings'>): Judged {
  const problems = findings.problems.filter((problem) => !run.problems.includes(problem));
  const warnings = findings.warnings.filter((warning) => !run.warnings.includes(warning));
  const whole = {
    ...run,
    problems: [...run.problems, ...problems],
    warnings: [...run.warnings, ...warnings],
  };
  return { run: { ...whole, ok: isOk(whole) }, provisional: [...problems, ...warnings] };
}

export type GateSettings = Pick<Settings, 'root' | 'min' | 'minFile' | 'diff'>;

/** Throws a UserError for a gate that could never be checked, so that no test runs in vain. */
export async function checkGates(
  { root, diff, min, minFile }: GateSettings,
  gatesWait?: string,
): Promise<void> {
  const misplaced = (['changed', 'mutants'] as const).find((key) => minFile[key] !== undefined);
  if (misplaced) throw new UserError(`--min-file has no key ${misplaced}. Use --min ${misplaced}=PERCENT.`);
  if (diff !== undefined) (await import('../choose/git-lines')).checkRevision(root, diff);
  else if (min.changed !== undefined && !gatesWait)
    throw new UserError(
      `--min changed=${min.changed} needs a revision to compare with. Add --diff REF, such as --diff origin/main.`,
    );
}

/**
 * The last step before the reports: places the failures, finds the changed lines, applies the gates, and gives the
 * verdict. `gatesWait` is why the gates do not apply to this run, as the end of a sentence.
 */
export async function concluded(
  run: Run,
  settings: GateSettings,
  { problems, warnings }: Pick<Run, 'problems' | 'warnings'>,
  gatesWait?: string,
): Promise<Judged> {
  if (Object.keys(settings.min).length === 0) return judged(run, { problems, warnings });
  if (gatesWait)
    return judged(run, { problems, warnings: [...warnings, `--min was not checked: ${gatesWait}.`] });
  const { missedGates } = await import('./gates');
  return judged(run, { problems: [...problems, ...missedGates(run, settings.min)], warnings });
}

/** Says so if the run never meant to run some of these test files. */
export function leftOutNotice({ files, notRun, coverage }: Run, paths: string[]): string[] {
  const leftOut = paths.length - files.length - notRun.length;
  if (leftOut <= 0) return [];
  const counts = coverage && files.length > 0 ? ', and coverage is that of the others alone' : '';
  return [
    `${leftOut} of ${paths.length} test files ${leftOut === 1 ? 'was' : 'were'} not chosen to run${counts}.`,
  ];
}
