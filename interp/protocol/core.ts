/** What `agent/core/` says of processes and tests. */
import { each, flag, group, number, oneOf, optional, text } from './fields';

export const events = {
  /** An interpreter has loaded the agent. `parent` is the nearest process that has one already. */
  hello: { parent: optional(number), version: text, encoding: text },
  /** The sender has turned out to be a child of this interpreter. */
  adopted: { parent: text },
  /** tcltest has been loaded. */
  tcltest: {},
  start: { name: text, description: text, file: text, line: optional(number), outputStart: number },
  /** `locals` are those of `tcltest::test`, which say why a test failed or was skipped. */
  end: {
    name: text,
    status: oneOf('passed', 'failed', 'skipped'),
    microseconds: number,
    locals: each(group({ name: text, value: text })),
  },
  /** Failures that tcltest was told of only as a number. */
  failures: { count: number },
  /** The rest of the file is being skipped, for `--bail`. */
  bailed: {},
  /** `runAllTests` is about to run this file. It is empty after the last. */
  'suite-file': { path: text },
  'suite-file-failed': { path: text, message: text },
  /** An error that nothing caught. */
  error: { message: text, stack: text },
  /** The process is ending. `stack` is that of an error in its script. */
  exit: { stack: text, missedTcltest: flag, isCalled: flag },
  loaded: { path: text },
  /** A fault in a module of the agent. */
  fault: { message: text },
};

export const questions = {
  /** Whether the sender runs within a test. */
  'is-nested': {},
  /** Whether the sender is a process that `runAllTests` started for a test file. */
  'is-test-file': {},
  /** Whether the sender may make or remove this file now. */
  claim: { path: text },
};
