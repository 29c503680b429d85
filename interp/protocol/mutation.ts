/** What `agent/mutation/` says: which probes the tests fire, and which processes run a mutant. */
import { flag, number, numbers } from './fields';

export const events = {
  /** Probes that have fired. `inThread` means that the running test may not be the one that set them off. */
  reached: { probes: numbers, inThread: flag },
  /** The most address space that the sender has had, where the system tells. */
  'peak-memory': { kilobytes: number },
  /** The sender is a process of a mutant's run, and its processor time counts toward the limit. */
  'trial-process': {},
};

export const questions = {};
