/** What `agent/variables/` says of the use of variables. */
import { each, group, number, text } from './fields';

export const events = {
  /** These were made while the file was loading. */
  'variables-made': { path: text, names: each(text) },
  variables: { uses: each(group({ name: text, operation: text, count: number })) },
};

export const questions = {};
