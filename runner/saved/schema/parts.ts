/** The small schemas that the others are made of. */
import * as v from 'valibot';

export const text = v.string();
export const texts = v.array(text);
export const count = v.pipe(v.number(), v.integer(), v.minValue(0));
export const amount = v.pipe(v.number(), v.minValue(0));
export const maybeText = v.optional(text);
export const maybeCount = v.optional(count);
export const maybeTrue = v.optional(v.boolean());

/** Drops the copy of each item once it is checked, so that a large run is not in memory twice. */
export function listOf(item: v.GenericSchema): v.GenericSchema {
  return v.array(
    v.pipe(
      item,
      v.transform(() => null),
    ),
  );
}

/** valibot's own record passes over `constructor` and `__proto__`, which are fair names for a Tcl command. */
export function recordOf(value: v.GenericSchema): v.GenericSchema {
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

export const testRefs = v.object({ count, first: v.array(v.object({ path: text, name: text })) });
