/** What a saved run of version 1 must hold. It only checks: its output is of no use. */
import * as v from 'valibot';
import { amount, count, listOf, maybeCount, maybeText, maybeTrue, recordOf, text, texts } from './parts';
import { JUDGES } from '../../model/run';
import { SAVED_RUN_VERSION } from '../../model/saved-run';
import { audit } from './audit';
import { coverage } from './coverage';
import { mutation } from './mutation';
import { changes, origin } from './reports';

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
      differences: v.optional(texts),
      origin: v.optional(origin),
      hint: maybeText,
    }),
  ),
  output: maybeText,
  flaky: maybeTrue,
});

const file = v.pipe(
  v.object({
    path: text,
    status: v.picklist(['passed', 'failed', 'empty', 'error']),
    judgedBy: v.picklist(JUDGES),
    error: v.optional(
      v.object({
        kind: v.picklist(['script', 'exit', 'crash', 'timeout']),
        message: text,
        test: maybeText,
        file: maybeText,
        line: maybeCount,
        stack: maybeText,
        origin: v.optional(origin),
        hint: maybeText,
      }),
    ),
    emptyReason: maybeText,
    remarks: v.optional(texts),
    hint: maybeText,
    tests: v.array(test),
    durationMs: amount,
    output: text,
    attempts: maybeCount,
    flaky: maybeTrue,
    loaded: texts,
    loadedOutside: v.optional(texts),
    loadsUnknown: maybeTrue,
  }),
  v.check(
    ({ status, error, tests }) =>
      status === 'failed' || status === 'error' || (!error && tests.every((one) => one.status !== 'failed')),
    'the file holds a failure, yet its status does not say so',
  ),
);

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
  minFile: v.optional(recordOf(amount)),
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
    audit: v.optional(audit),
    changes: v.optional(changes),
    mutation: v.optional(mutation),
    calls: v.optional(v.object({ edges: listOf(edge) })),
    variables: v.optional(v.object({ variables: recordOf(variable) })),
    stubs: v.optional(recordOf(count)),
  }),
});
