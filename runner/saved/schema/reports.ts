/** What a saved run must hold of the places of failures, and of changed lines. */
import * as v from 'valibot';
import { count, maybeCount, maybeText, recordOf, text, texts } from './parts';

export const origin = v.object({
  frames: v.pipe(
    v.array(v.object({ path: text, line: count, within: maybeText, text, folded: maybeCount })),
    v.nonEmpty(),
  ),
  excerpt: v.object({ firstLine: count, lines: texts }),
  raisedBy: maybeText,
});

export const changes = v.object({
  ref: text,
  base: text,
  others: texts,
  files: recordOf(
    v.object({
      hunks: v.array(v.object({ first: count, last: count, removed: text })),
      codeLines: v.optional(v.array(count)),
    }),
  ),
});
