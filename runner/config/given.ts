/** Checks the keys and types of `tcl-test.json`, and of the library's options, which are the same. */
import { didYouMean } from '../model/nearest';
import { UserError } from '../model/user-error';
import { FLAG_KEYS, FLAGS, type FlagKey, type FlagType, type Given } from './flags';
import type { Raw } from './value';

interface Written {
  switch: boolean;
  text: string;
  number: number | `${number}`;
  list: string | string[];
  pairs: string | string[] | Record<string, string | number>;
  words: string | string[];
  optional: boolean | string;
}

/** The keys of `tcl-test.json`. */
export type Config = { [Key in FlagKey]?: Written[(typeof FLAGS)[Key]['type']] };

const EXPECTED: Record<FlagType, string> = {
  switch: 'true or false',
  text: 'a string',
  number: 'a number',
  list: 'a string or a list of strings',
  pairs: 'a string or a list of strings',
  words: 'a string or a list of strings',
  optional: 'true, false or a string',
};

function rawOf(type: FlagType, value: unknown, isTyped: boolean): Raw | undefined {
  const isMany = type === 'list' || type === 'pairs';
  if (typeof value === 'boolean') return type === 'switch' || type === 'optional' ? value : undefined;
  if (typeof value === 'number') return type === 'number' ? value : undefined;
  if (typeof value === 'string')
    return type === 'switch' || (type === 'number' && !isTyped) ? undefined : isMany ? [value] : value;
  if (Array.isArray(value))
    return (isMany || type === 'words') && value.every((item) => typeof item === 'string')
      ? value
      : undefined;
  if (type !== 'pairs' || typeof value !== 'object' || value === null) return undefined;
  const pairs = Object.entries(value);
  return pairs.every(([, item]) => ['string', 'number'].includes(typeof item))
    ? pairs.map((pair) => pair.join('='))
    : undefined;
}

/** `place` starts each complaint. What `isTyped`, as flags are, may give a number as text. */
export function checkGiven(config: object, place: string, isTyped = false): Given {
  const given: Given = {};
  for (const [written, value] of Object.entries(config) as [string, unknown][]) {
    if (written === '$schema' || value === undefined) continue;
    const negated = /^no[A-Z]/.test(written) ? `--no-${written.slice(2).toLowerCase()}` : undefined;
    const key = FLAG_KEYS.find((known) => known === written || FLAGS[known].usage === negated);
    if (!key) throw new UserError(`${place}: unknown key "${written}". ${didYouMean(written, FLAG_KEYS)}`);
    const raw = rawOf(FLAGS[key].type, value, isTyped);
    if (raw === undefined)
      throw new UserError(
        `${place}: "${written}" must be ${EXPECTED[FLAGS[key].type]}, not ${JSON.stringify(value)}`,
      );
    given[key] = negated ? !raw : raw;
  }
  return given;
}
