/** The counts of `agent/stubs/`. */
import { each, group, number, text } from './fields';

export const events = {
  'stub-calls': { counts: each(group({ name: text, calls: number })) },
  /** `--stub-unknown` has left this command undefined, since it looks like a test or a check. */
  'stub-refused': { name: text },
};

export const questions = {};
