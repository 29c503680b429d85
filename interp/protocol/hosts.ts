/** What `agent/hosts/` says of what a host would keep quiet about. */
import { text } from './fields';

export const events = {
  /** A dialog has opened, or with no name, closed. */
  dialog: { name: text },
  /** The file has ended, and its timers are being run. */
  'event-loop': {},
  /** OpenSTA printed this error and went on. */
  swallowed: { path: text, line: text, message: text },
};

export const questions = {};
