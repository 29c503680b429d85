/** What `agent/calls/` says of the call graph. */
import { each, flag, group, number, optional, text } from './fields';

export const events = {
  /** Numbers a way of reaching a call, by its frames. */
  'call-route': {
    route: text,
    steps: each(
      group({
        type: text,
        file: text,
        line: optional(number),
        body: text,
        isOwn: optional(flag),
        command: text,
      }),
    ),
  },
  calls: { counts: each(group({ route: text, callee: text, calls: number })) },
};

export const questions = {
  /** Whether this file is the project's own. */
  'calls-follows': { path: text },
};
