/** What `agent/runners/` says of a project's runner, and of the test files that it starts. */
import { each, flag, group, oneOf, optional, number, text } from './fields';

export const events = {
  /**
   * A test file that was let run has ended. `outcome` says how: `exit` comes with its code as the message, and
   * `error` with a message and a stack.
   */
  'runner-file-end': { outcome: oneOf('returned', 'error', 'exit'), message: text, stack: text },
  /** How the interpreter differs from what the file found, at its first test or at its end. No digest: it is gone. */
  'runner-state': {
    moment: oneOf('first-test', 'end'),
    changes: each(group({ name: text, isNew: flag, digest: text })),
  },
  /** The sender appends to this file, or has to wait until another test file is done with it. */
  'shared-file': { use: oneOf('appends', 'waits'), path: text },
};

export const questions = {
  /** What to do with a file that is about to run: `skip`, `run` as a test file, `pass` as any other, or `stop`. */
  'runner-file': { path: text, by: oneOf('source', 'process'), outputSize: optional(number) },
  /** Which of the files that tcltest has matched in this folder the runner is to hear of, by their indexes. */
  'runner-listing': { folder: text, by: oneOf('source', 'process', 'runner'), paths: each(text) },
  /** Whether to pass over this `exec`. `paths` are its words as absolute paths. */
  'runner-exec': { by: text, words: each(group({ word: text, path: text })) },
};
