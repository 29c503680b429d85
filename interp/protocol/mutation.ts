/** What `agent/mutation/` says: which probes the tests fire, and how mutants fare. */
import { each, flag, group, number, numbers, oneOf, optional, text } from './fields';

export const events = {
  /** Probes that have fired. `inThread` means that the running test may not be the one that set them off. */
  reached: { probes: numbers, inThread: flag },
  /** The most address space that the sender has had, where the system tells. */
  'peak-memory': { kilobytes: number },
  /** The sender is a process of a mutant's run, and its processor time counts toward the limit. */
  'trial-process': {},
  /** Mutants are about to be tried at the test with this number, from 0. */
  'switch-test': { index: number },
  /** This mutant is about to be switched on. With none, the test is about to run unchanged. */
  'switch-try': { mutant: optional(number) },
  /** `locals` are those of `tcltest::test`, for a kill. An `unsure` mutant needs a process of its own. */
  'switch-verdict': {
    mutant: number,
    outcome: oneOf('killed', 'survived', 'unsure'),
    locals: each(group({ name: text, value: text })),
  },
  /**
   * The process is ending. `again`: its state could not be put back. `unsteady`: the test gave different results on
   * the same code. `lost`: the file did not run as it did before.
   */
  'switch-stop': { why: oneOf('done', 'again', 'unsteady', 'lost') },
};

export const questions = {};
