/** What `tcl-test mutate` found, as a Run holds it. */
import type { Range, Tally } from './coverage';
import type { TestRef, TestRefs } from './run';

/** The names are those of mutation-testing-report-schema. A mutant is `Pending` when the run was interrupted first. */
export const MUTANT_STATUSES = ['Killed', 'Timeout', 'Survived', 'NoCoverage', 'Pending'] as const;

export type MutantStatus = (typeof MUTANT_STATUSES)[number];

/** What an option mutant does to a command. `name` is an option, with its dash, or an optional argument. */
export interface OptionChange {
  command: string;
  name: string;
  change: 'ignored' | 'default';
}

export interface Verdict {
  status: MutantStatus;
  /** The test that failed or ran too long. Its name is empty when that happened outside any test. */
  killedBy?: TestRef;
  /** One line on how it was noticed, or on why it could not be. */
  reason?: string;
}

export interface Mutant extends Verdict {
  /** The same from run to run, for as long as the code that it changes is. */
  id: string;
  /** The kind of change, such as `boundary`. */
  mutator: string;
  /** The change in a few words. */
  description: string;
  /** Writing `replacement` in place of this part of the file gives the mutant. */
  range: Range;
  replacement: string;
  proc?: string;
  option?: OptionChange;
  /** The tests that run the changed code. */
  tests: TestRefs;
  /** The changed code also runs outside any test, as when its file is loaded. */
  outsideTests?: true;
  /** The verdict is that of an earlier run, which nothing has outdated. */
  kept?: true;
}

export interface MutatedFile {
  /** The source, decoded, with `\n` line ends. */
  text: string;
  /** In source order. */
  mutants: Mutant[];
}

export interface Mutation {
  /** By path, relative to the root. */
  files: Record<string, MutatedFile>;
  /** The revision of `--diff`, when only the lines changed since then were mutated. */
  since?: string;
  /** Only the mutants that `--mutant` names were run. */
  isNamed?: true;
  /** The words that come between `tcl-test mutate` and `--mutant ID` in a command that reruns a mutant. */
  rerun: { paths: string[]; flags: string[] };
}

export type MutationEvent =
  /** `count` of the `total` mutants are about to run. The others needed no run, or keep an earlier verdict. */
  | { type: 'mutants-started'; count: number; total: number }
  /** `remainingMs` is an estimate for all that have yet to finish. */
  | { type: 'mutant-finished'; path: string; mutant: Mutant; finished: number; remainingMs: number };

export function mutantsOf({ files }: Mutation): Mutant[] {
  return Object.values(files).flatMap(({ mutants }) => mutants);
}

export function isDetected({ status }: Verdict): boolean {
  return status === 'Killed' || status === 'Timeout';
}

/** A mutant that no test reaches, or that never ran, counts against the score. */
export function mutantTally(mutants: Mutant[]): Tally {
  return { covered: mutants.filter(isDetected).length, total: mutants.length };
}

export type MutationTotals = Tally & Record<Uncapitalize<MutantStatus>, number>;

export function mutationTotals(mutants: Mutant[]): MutationTotals {
  const count = (wanted: MutantStatus): number => mutants.filter(({ status }) => status === wanted).length;
  return {
    ...mutantTally(mutants),
    killed: count('Killed'),
    timeout: count('Timeout'),
    survived: count('Survived'),
    noCoverage: count('NoCoverage'),
    pending: count('Pending'),
  };
}
