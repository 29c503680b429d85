/** What the coverage of a saved run must hold. */
import * as v from 'valibot';
import { count, listOf, maybeText, maybeTrue, recordOf, testRefs, text, texts } from './parts';

const position = v.object({ line: count, column: count });
const range = v.object({ start: position, end: position });
const counts = v.array(count);

const unmeasured = v.object({
  range,
  command: text,
  shape: maybeText,
  lines: counts,
  statements: count,
  branches: count,
  procs: count,
});

const lineTests = v.object({
  tests: listOf(v.object({ path: text, name: text })),
  sets: listOf(v.object({ lines: counts, count, first: counts })),
});

export const coverage = v.object({
  engine: v.picklist(['probe', 'trace']),
  files: recordOf(
    v.object({
      text,
      statements: listOf(v.object({ range, hits: count })),
      procs: listOf(v.object({ name: text, declaration: range, range, hits: count, tests: testRefs })),
      branches: listOf(
        v.object({
          kind: v.picklist(['if', 'switch']),
          range,
          arms: v.array(v.object({ range, hits: count, implicit: maybeTrue })),
        }),
      ),
      unmeasured: v.optional(listOf(unmeasured)),
      lineTests: v.optional(lineTests),
    }),
  ),
  partial: texts,
  neverLoaded: v.optional(texts),
  notCounted: v.optional(recordOf(count)),
});
