/** What a command accepts, whoever says so: its source, a spec, a probe or its own error messages. */
import type { DeclaredOption, Loss, Reading } from './declaration';

/** Pairs grow with the square of this. The largest real commands, Tk widgets and EDA tools' reports, have about 100. */
export const MAX_OPTIONS = 500;

export interface AcceptedOption extends DeclaredOption {
  /** Every call must pass it. */
  required?: true;
}

export interface Accepted {
  options: AcceptedOption[];
  exclusive: string[][];
  reading: Reading;
  /** `options` is all there is. */
  complete: boolean;
  lost?: Loss[];
}

export function spellings(option: Pick<DeclaredOption, 'name' | 'aliases'>): string[] {
  return [option.name, ...option.aliases];
}

/** All that any of several definitions, or forms, of one command accepts. The first to name an option describes it. */
export function unite([first, ...others]: readonly [Accepted, ...Accepted[]]): Accepted {
  const options = new Map(first.options.map((option) => [option.name, option]));
  const reading = { ...first.reading };
  for (const other of others) {
    for (const option of other.options) {
      const known = options.get(option.name);
      if (!known) options.set(option.name, option);
      else {
        const values = known.values && option.values && [...new Set([...known.values, ...option.values])];
        options.set(option.name, { ...known, values });
      }
    }
    reading.leading = Math.min(reading.leading, other.reading.leading);
    reading.trailing = Math.min(reading.trailing, other.reading.trailing);
    reading.interleaved ||= other.reading.interleaved || other.reading.leading !== first.reading.leading;
    reading.endMarker ||= other.reading.endMarker;
    if (reading.width !== other.reading.width) delete reading.width;
  }
  const all = [first, ...others];
  return {
    options: [...options.values()],
    exclusive: all.flatMap(({ exclusive }) => exclusive),
    reading,
    complete: all.every(({ complete }) => complete),
    lost: all.flatMap(({ lost = [] }) => lost),
  };
}
