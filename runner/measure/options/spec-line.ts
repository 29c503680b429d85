/** Writes what is known of a command as a line for `--api-spec`, for the user to complete. */
import { spellings, type Accepted, type AcceptedOption } from '../../../interp/options/accepted';
import { PLAIN_READING } from '../../../interp/options/declaration';
import type { Entry } from './catalog';

function phrase({ name, aliases, takes, valueOptional, values }: AcceptedOption): string {
  const listed = values && values.length > 1 && values.every((value) => /^[\w.-]+$/.test(value));
  const first = listed ? values.join('|') : 'value';
  const words = Array.from({ length: takes }, (_, at) =>
    at > 0 ? 'value' : valueOptional ? `?${first}?` : first,
  );
  return `?${[[name, ...aliases].join(','), ...words].join(' ')}?`;
}

/** `seen` are the other words that calls have passed. Whether those take a value is not known. */
export function specLine(entry: Entry, accepted: Accepted | undefined, seen: string[]): string {
  const { options = [], reading = PLAIN_READING } = accepted ?? {};
  const names = (entry.definitions[0]?.parameters ?? [])
    .map(({ name }) => name)
    .filter((name) => name !== 'args');
  const leading =
    options.length > 0
      ? reading.leading
      : (entry.definitions[0]?.parameters ?? []).filter(
          (each) => each.default === undefined && each.name !== 'args',
        ).length;
  const known = new Set(options.flatMap(spellings));
  return [
    entry.label.includes(' ') ? `{${entry.label}}` : entry.label,
    ...Array.from({ length: leading }, (_, at) => names[at]?.replace(/\W/g, '') || 'arg'),
    ...options.map(phrase),
    ...seen
      .filter((word) => !known.has(word))
      .sort()
      .map((word) => `?${word} ?value??`),
    ...(reading.endMarker && options.length > 0 ? ['?--?'] : []),
    '?arg ...?',
  ].join(' ');
}
