/** What `agent/core/` says of processes and tests. */
import { each, flag, group, number, oneOf, optional, text } from './fields';

/** The commands that were running, outermost first. `text` is the start of each. */
const commands = each(group({ file: text, line: number, text }));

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
  /** Failures that the code of the running test added to tcltest's count, or took from it. */
  'failures-in-test': { count: number, outputEnd: number, commands },
  /** `cleanupTests` has printed the totals. */
  'summed-up': {},
  /** A line for DejaGnu's summary file, and where the test file was. */
  dejagnu: { message: text, microseconds: number, file: text, line: optional(number) },
  /** How much has been printed. */
  printed: { size: number },
  /** The rest of the file is being skipped, for `--bail`. */
  bailed: {},
  /** `runAllTests` is about to run this file. It is empty after the last. */
  'suite-file': { path: text },
  'suite-file-failed': { path: text, message: text },
  /** An error that nothing caught. */
  error: { message: text, stack: text },
  'background-error': { message: text, stack: text },
  /** A file that was sourced outside any test raised an error. Something may yet catch it. */
  'source-failed': { path: text, message: text, stack: text },
  /** The test file is ending by `return`. */
  returned: { commands },
  /** The process is ending. `stack` is that of an error in its script. */
  exit: { stack: text, missedTcltest: flag, isCalled: flag, commands },
  /** A Tcl is about to be started without the environment that loads the agent. */
  'unreachable-child': { command: text },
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
  /** It is answered once the shared answers that no longer hold have been withdrawn. */
  'shared-check': {},
};
