/** The entries and exits that `agent/tracelog/` logs. */
import { each, group, number, oneOf, optional, text } from './fields';

/** `overhead` is the time that logging has taken so far. */
const moment = {
  kind: oneOf('call', 'step'),
  name: text,
  coroutine: text,
  depth: number,
  clock: number,
  overhead: number,
};

export const events = {
  'trace-enter': {
    ...moment,
    file: text,
    line: optional(number),
    written: text,
    values: each(group({ name: text, value: text })),
  },
  'trace-leave': { ...moment, code: text, result: optional(text) },
};

export const questions = {
  /** Waits until the log so far has been written. */
  'trace-catch-up': {},
  /** Whether the sender runs the script itself. */
  'trace-is-first': {},
};
