/** What the option audit of a saved run must hold. */
import * as v from 'valibot';
import { count, listOf, maybeCount, maybeText, maybeTrue, recordOf, testRefs, text, texts } from './parts';

const pairs = v.array(v.tuple([text, text]));

const optionalArgs = recordOf(v.object({ given: count, defaulted: count }));

const command = v.object({
  file: maybeText,
  line: maybeCount,
  calls: count,
  declaredBy: texts,
  optionsKnown: v.boolean(),
  lost: v.optional(v.array(v.object({ file: maybeText, line: maybeCount, reason: text }))),
  specLine: maybeText,
  options: recordOf(
    v.object({
      calls: count,
      values: v.optional(recordOf(count)),
      aliases: v.optional(texts),
      onlyInErrors: maybeTrue,
      unchecked: maybeTrue,
      file: maybeText,
      line: maybeCount,
      tests: testRefs,
    }),
  ),
  undeclared: recordOf(count),
  refused: v.optional(texts),
  optionalArgs,
  uncheckedDefaults: v.optional(texts),
  pairs: v.object({ covered: count, total: count, missing: pairs }),
  exclusive: v.optional(pairs),
  specDifference: v.optional(v.object({ onlyInSpec: texts, onlyInSource: texts })),
  suggestions: texts,
});

const sighting = v.object({ calls: count, errors: count, values: recordOf(count), tests: testRefs });
const declarations = listOf(v.object({ command: text, options: v.array(v.object({ name: text })) }));

const evidence = v.object({
  patterns: texts,
  spec: v.optional(v.object({ path: text, forms: listOf(v.object({ command: text, usage: v.object({}) })) })),
  files: recordOf(declarations),
  excluded: texts,
  unwatched: texts,
  found: recordOf(v.object({ kind: text, names: texts, declarations })),
  complaints: recordOf(texts),
  observed: recordOf(
    v.object({
      calls: count,
      optionalArgs,
      options: recordOf(sighting),
      words: v.nullable(recordOf(sighting)),
      pairs: recordOf(recordOf(count)),
    }),
  ),
});

export const audit = v.object({ commands: recordOf(command), leftOut: v.optional(texts), evidence });
