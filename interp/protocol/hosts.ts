/** What `agent/hosts/` says of what a host would keep quiet about. */
import { flag, text } from './fields';

export const events = {
  /** A dialog has opened, or with no name, closed. */
  dialog: { name: text },
  /** The file has ended, and its timers are being run. */
  'event-loop': {},
  /** The host cannot take the agent. `wasAsked`: something was to be measured. */
  agentless: { wasAsked: flag },
  /** The agent was loaded while this script was running already. The path is empty if there is no telling. */
  'came-late': { path: text },
  /** OpenSTA printed this error and went on. */
  swallowed: { path: text, line: text, message: text },
};

export const questions = {};
