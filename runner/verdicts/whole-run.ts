/** The findings that judge a run as a whole, such as a missed `--min`. What holds for a shard may not for their sum. */
import { isOk, type Run } from '../model/run';
import type { SavedRun } from '../model/saved-run';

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

/** Says so if the run never meant to run some of these test files. */
export function leftOutNotice({ files, notRun, coverage }: Run, paths: string[]): string[] {
  const leftOut = paths.length - files.length - notRun.length;
  if (leftOut <= 0) return [];
  const counts = coverage && files.length > 0 ? ', and coverage is that of the others alone' : '';
  return [
    `${leftOut} of ${paths.length} test files ${leftOut === 1 ? 'was' : 'were'} not chosen to run${counts}.`,
  ];
}
