/** The mutants of a saved run. */
import * as v from 'valibot';
import { MUTANT_STATUSES } from '../../model/mutation';
import { count, listOf, maybeText, maybeTrue, recordOf, testRefs, text, texts } from './parts';

const position = v.object({ line: count, column: count });

export const verdict = v.object({
  status: v.picklist(MUTANT_STATUSES),
  killedBy: v.optional(v.object({ path: text, name: text })),
  reason: maybeText,
});

const mutant = v.object({
  ...verdict.entries,
  id: text,
  mutator: text,
  description: text,
  range: v.object({ start: position, end: position }),
  replacement: text,
  proc: maybeText,
  option: v.optional(v.object({ command: text, name: text, change: v.picklist(['ignored', 'default']) })),
  tests: testRefs,
  outsideTests: maybeTrue,
  kept: maybeTrue,
});

export const mutation = v.object({
  files: recordOf(v.object({ text, mutants: listOf(mutant) })),
  since: maybeText,
  isNamed: maybeTrue,
  rerun: v.object({ paths: texts, flags: texts }),
});
