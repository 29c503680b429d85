/** The counts of `agent/stubs/`. */
import { each, group, number, text } from './fields';

export const events = {
  'stub-calls': { counts: each(group({ name: text, calls: number })) },
};

export const questions = {};
