/** Users' text made fit to print, and the wording of numbers that every reporter shares. */
import { percent, type Tally } from '../runner/model/coverage';

/**
 * What a terminal would obey or XML refuse: control characters but for tab and newline, Unicode's line separators
 * and changes of direction, halves of a surrogate pair, and the two non-characters.
 */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;
const NAMED: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** A character as Tcl source would spell it. */
export function spelled(character: string): string {
  const code = character.charCodeAt(0);
  const digits = code.toString(16);
  return (
    NAMED[character] ?? (code < 0x100 ? `\\x${digits.padStart(2, '0')}` : `\\u${digits.padStart(4, '0')}`)
  );
}

export function printable(text: string): string {
  return /[^\t\n -~]/.test(text) ? text.replace(UNPRINTABLE, spelled) : text;
}

export function printableLine(text: string): string {
  return printable(text).replace(/[\t\n]/g, spelled);
}

/** Keeps the start and the end of a long text, and says how much is left out. */
export function abridged(text: string, length: number): string {
  if (text.length <= length) return text;
  const head = text.slice(0, length / 2).replace(/[\ud800-\udbff]$/, '');
  const tail = text.slice(-length / 2).replace(/^[\udc00-\udfff]/, '');
  return `${head} … ${counted(text.length - head.length - tail.length, 'character')} left out … ${tail}`;
}

/** Keeps the start of a line that is too long. */
export function clipped(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** `toLocaleString` would cost each run the loading of locale data. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first few items, and how many more there are. */
export function firstOf(items: string[], limit: number): string {
  const shown = items.slice(0, limit).join(', ');
  return items.length > limit ? `${shown} and ${grouped(items.length - limit)} more` : shown;
}

/** Lines of source, less the indent that they share. */
export function dedented(source: string[]): string[] {
  const lines = source.map((line) =>
    line.replace(/^[ \t]+/, (blanks) => blanks.replace(/ {0,7}\t| {8}/g, ' '.repeat(8))).trimEnd(),
  );
  const indent = Math.min(...lines.filter(Boolean).map((line) => line.length - line.trimStart().length));
  return lines.map((line) => line.slice(indent));
}

export function duration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** A dash when there is nothing to cover, which is neither 0% nor 100%. */
export function percentage(tally: Tally): string {
  const share = percent(tally);
  return share === undefined ? '–' : `${share === 100 ? share : share.toFixed(1)}%`;
}
