/** The counts of `agent/coverage/`. */
import { number, numbers, oneOf, optional, text } from './fields';

export const events = {
  /** Counters and their hits, in turn. */
  hits: { counts: numbers },
  /** `file` is a file's number, or the name of a constructor or destructor. */
  step: {
    count: number,
    step: oneOf('in', 'out', 'call', 'load'),
    file: text,
    line: optional(number),
    command: optional(text),
  },
};

export const questions = {};
