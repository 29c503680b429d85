/** What `agent/sources/` says and asks as files are loaded. */
import { each, group, number, oneOf, text } from './fields';

export const events = {
  /** The file that the runner gave this number is about to run. */
  measuring: { id: number },
  /** `where` ends the sentence "It was not measured where". */
  unmeasured: { path: text, where: text },
  /** A command that hides a core one was defined after the file had been measured. */
  shadowed: { path: text, command: text },
};

/**
 * `taken`: the command `name` hides a core one. `folder`: packages are looked for in `name`. The others tell what
 * `name` means in `namespace`: a proc or a class whose qualified name is `origin`, or nothing that can be read.
 */
const fact = group({
  kind: oneOf('taken', 'folder', 'proc', 'class', 'absent'),
  name: text,
  namespace: text,
  origin: text,
  parameters: text,
  body: text,
  superclass: text,
});

export const questions = {
  /** What to run for a file. The answer may first want facts, and the question is then asked again with them. */
  'source-plan': { path: text, encoding: text, namespace: text, version: text, facts: each(fact) },
  /** The names that these files give to return options. */
  'source-catchers': { paths: each(text) },
  /** What Tcl would have quoted in a stack, had there been no counters. `quote` is hexadecimal UTF-8. */
  'source-quote': { quote: text, files: each(number) },
};
