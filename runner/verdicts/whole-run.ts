/** The findings that judge a run as a whole, such as a missed `--min`. A merge of shards judges them afresh. */
import type { Given } from '../config/flags';
import type { Settings } from '../config/settings';
import type { Gates } from '../model/gate-keys';
import { isOk, type Run } from '../model/run';
import type { SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';

type UsedSettings = Pick<Settings, 'diff' | 'lib' | 'min' | 'minFile' | 'root' | 'setup' | 'shapes'>;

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

type GateSettings = Pick<Settings, 'root' | 'min' | 'minFile' | 'diff'>;

/** Throws a UserError for a gate that could never be checked, so that no test runs in vain. */
export async function checkGates(
  { root, diff, min, minFile }: GateSettings,
  gatesWait?: string,
): Promise<void> {
  if (minFile.changed !== undefined)
    throw new UserError('--min-file has no key changed. Use --min changed=PERCENT.');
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
  settings: UsedSettings,
  findings: Pick<Run, 'problems' | 'warnings'>,
  gatesWait?: string,
): Promise<Judged> {
  if (run.files.some(({ error, tests }) => error ?? tests.some(({ failure }) => failure)))
    (await import('../explain')).explainFailures(run);
  if (settings.diff !== undefined)
    run.changes = (await import('../measure/changes/find')).findChanges(run, settings.diff, settings);
  return gated(run, settings, findings, gatesWait);
}

/** Applies the gates, and gives the verdict. */
export async function gated(
  run: Run,
  settings: Pick<Settings, 'min' | 'minFile'>,
  { problems, warnings }: Pick<Run, 'problems' | 'warnings'>,
  gatesWait?: string,
): Promise<Judged> {
  // The config's figure for mutants is for `tcl-test mutate` alone.
  const [min = {}, minFile = {}] = [settings.min, settings.minFile].map((gates): Gates =>
    Object.fromEntries(Object.entries(gates).filter(([key]) => key !== 'mutants' || run.mutation)),
  );
  const flags = Object.entries({ '--min': min, '--min-file': minFile }).flatMap(([flag, gates]) =>
    Object.keys(gates).length > 0 ? flag : [],
  );
  if (flags.length === 0 || gatesWait) {
    const waiting = flags.map((flag) => `${flag} was not checked: ${gatesWait}.`);
    return judged(run, { problems, warnings: [...warnings, ...waiting] });
  }
  const { fileGateNotices, missedFileGates, missedGates } = await import('./gates');
  return judged(run, {
    problems: [...problems, ...missedGates(run, min), ...missedFileGates(run, minFile)],
    warnings: [...warnings, ...fileGateNotices(run, minFile)],
  });
}

/** On the command line, a figure for mutants is a mistake where none are run. `flags` are the settings typed there. */
export function refuseMutantsGate(settings: GateSettings, flags: Given): void {
  if (
    (['min', 'minFile'] as const).some(
      (key) => flags[key] !== undefined && settings[key].mutants !== undefined,
    )
  )
    throw new UserError(
      'no mutants are run here, so a figure for them cannot be met. Use `tcl-test mutate`.',
    );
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
