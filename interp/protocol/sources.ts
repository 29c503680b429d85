/** What `agent/sources/` says and asks as files are loaded. */
import { each, number, text } from './fields';

export const events = {
  /** The file that the runner gave this number is about to run. */
  measuring: { id: number },
  /** `where` ends the sentence "It was not measured where". */
  unmeasured: { path: text, where: text },
  /** A command that hides a core one was defined after the file had been measured. */
  shadowed: { path: text, command: text },
};

export const questions = {
  /** What to run for a file. `taken` are the commands that hide core ones. */
  'source-plan': { path: text, encoding: text, namespace: text, version: text, taken: each(text) },
  /** The names that these files give to return options. */
  'source-catchers': { paths: each(text) },
  /** What Tcl would have quoted in a stack, had there been no counters. `quote` is hexadecimal UTF-8. */
  'source-quote': { quote: text, files: each(number) },
};
