/** What a saved run of version 1 must hold. It only checks: its output is of no use. */
import * as v from 'valibot';
import { SAVED_RUN_VERSION } from '../model/saved-run';

const text = v.string();
const texts = v.array(text);
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const amount = v.pipe(v.number(), v.minValue(0));
const maybeText = v.optional(text);
const maybeCount = v.optional(count);
const maybeTrue = v.optional(v.boolean());

/** Drops the copy of each item once it is checked, so that a large run is not in memory twice. */
function listOf(item: v.GenericSchema): v.GenericSchema {
  return v.array(
    v.pipe(
      item,
      v.transform(() => null),
    ),
  );
}

/** valibot's own record passes over `constructor` and `__proto__`, which are fair names for a Tcl command. */
function recordOf(value: v.GenericSchema): v.GenericSchema {
  return v.pipe(
    v.custom<object>(
      (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
      'Expected an object',
    ),
    v.transform((input) => new Map(Object.entries(input))),
    v.map(text, value),
    v.transform(() => null),
  );
}

const test = v.object({
  name: text,
  description: text,
  status: v.picklist(['passed', 'failed', 'skipped']),
  file: maybeText,
  line: maybeCount,
  durationMs: v.number(),
  skipReason: maybeText,
  failure: v.optional(
    v.object({
      message: text,
      expected: maybeText,
      actual: maybeText,
      match: maybeText,
      stack: maybeText,
      errorCode: maybeText,
    }),
  ),
  output: maybeText,
  flaky: maybeTrue,
});

const file = v.pipe(
  v.object({
    path: text,
    status: v.picklist(['passed', 'failed', 'empty', 'error']),
    judgedBy: v.picklist(['tcltest', 'tap', 'exit-code']),
    error: v.optional(
      v.object({
        kind: v.picklist(['script', 'exit', 'crash', 'timeout']),
        message: text,
        test: maybeText,
        line: maybeCount,
        stack: maybeText,
      }),
    ),
    hint: maybeText,
    tests: v.array(test),
    durationMs: amount,
    output: text,
    attempts: maybeCount,
    flaky: maybeTrue,
    loaded: texts,
  }),
  v.check(
    ({ status, error, tests }) =>
      status === 'failed' || status === 'error' || (!error && tests.every((one) => one.status !== 'failed')),
    'the file holds a failure, yet its status does not say so',
  ),
);

const testRefs = v.object({ count, first: v.array(v.object({ path: text, name: text })) });
const position = v.object({ line: count, column: count });
const range = v.object({ start: position, end: position });

const coverage = v.object({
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
    }),
  ),
  partial: texts,
});

const pairs = v.array(v.tuple([text, text]));

const optionalArgs = recordOf(v.object({ given: count, defaulted: count }));

const command = v.object({
  file: maybeText,
  line: maybeCount,
  calls: count,
  declaredBy: texts,
  optionsKnown: v.boolean(),
  options: recordOf(
    v.object({
      calls: count,
      values: v.optional(recordOf(count)),
      aliases: v.optional(texts),
      onlyInErrors: maybeTrue,
      file: maybeText,
      line: maybeCount,
      tests: testRefs,
    }),
  ),
  undeclared: recordOf(count),
  optionalArgs,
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

const edge = v.object({
  caller: text,
  callee: text,
  calls: count,
  sites: v.array(v.object({ file: text, line: count, calls: count })),
});

const variable = v.object({
  reads: count,
  writes: count,
  unsets: count,
  arrayOps: count,
  arraySets: maybeCount,
  partial: maybeTrue,
  awaited: maybeTrue,
  external: maybeTrue,
});

const shard = v.pipe(
  v.object({ index: count, count, suite: text }),
  v.check((part) => part.index >= 1 && part.index <= part.count, 'no split has such a shard'),
);

export const savedRunSchema = v.object({
  version: v.literal(SAVED_RUN_VERSION),
  parts: v.pipe(
    v.array(v.object({ id: text, command: v.picklist(['run', 'cover']), shard: v.optional(shard) })),
    v.nonEmpty(),
  ),
  measuring: recordOf(text),
  running: recordOf(text),
  suite: texts,
  used: recordOf(text),
  unused: recordOf(text),
  min: recordOf(amount),
  provisional: texts,
  run: v.object({
    ok: v.boolean(),
    root: text,
    startedAt: v.pipe(text, v.isoTimestamp()),
    durationMs: amount,
    files: listOf(file),
    notRun: texts,
    problems: texts,
    warnings: texts,
    interrupted: v.boolean(),
    rerunFlags: texts,
    shard: v.optional(shard),
    coverage: v.optional(coverage),
    audit: v.optional(v.object({ commands: recordOf(command), evidence })),
    calls: v.optional(v.object({ edges: listOf(edge) })),
    variables: v.optional(v.object({ variables: recordOf(variable) })),
    stubs: v.optional(recordOf(count)),
  }),
});
