/** Matches the words of a command against the usage line of a shape. */
import type { Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';

export interface Usage {
  /** Without a leading `::`. */
  command: string;
  slots: { role: string; optional: boolean }[];
}

/** A word, and the part that it plays: a slot's name in the usage line. */
export interface Role {
  role: string;
  word: Word;
}

export function parseUsage(usage: string): Usage {
  const [command = '', ...slots] = usage.split(' ');
  return {
    command: command.replace(/^::/, ''),
    slots: slots.map((slot) => ({ role: slot.replace(/^\?(.*)\?$/, '$1'), optional: /^\?.*\?$/.test(slot) })),
  };
}

/** A level or a delay may be computed. Any other word in its place makes the rest a part of one joined script. */
const NUMBERS: Record<string, RegExp> = { LEVEL: /^#?\d+$/, DELAY: /^(\d+|idle)$/ };

export function startsAsSql(text: string): boolean {
  return /^(\s|--.*\n)*(select\s|with\s.*\sas\b|pragma\s|(insert|replace)\s+(or|into)\s|delete\s+from\s|update\s+\S+\s+set\s|(create|drop|alter)\s+(\w+\s+)?(table|index|view|trigger)\s|begin\b.*;)/i.test(
    text,
  );
}

function fits(text: string, role: string, word: Word): boolean {
  if (word.expand) return false;
  if (role.startsWith("'"))
    return role
      .slice(1, -1)
      .split('|')
      .includes(wordValue(text, word) ?? '|');
  if (role === 'SQL') return startsAsSql(text.slice(inside(word).start, word.end));
  if (role === 'OPTION') return text[inside(word).start] === '-';
  if (role === 'COMPUTED') return word.dynamic;
  if (role === 'EVENT') return word.dynamic || text[inside(word).start] === '<';
  if (role !== 'LEVEL' && role !== 'DELAY') return true;
  const value = wordValue(text, word);
  if (value !== undefined) return (NUMBERS[role] as RegExp).test(value);
  // `uplevel $command {argument}` looks just like `uplevel $level {script}`, so only the name can tell.
  return role === 'DELAY' || /^"?\\?#|level|lvl|depth/i.test(text.slice(word.start, word.end));
}

/** The role of each of the arguments, or undefined when they do not fit. */
export function matchUsage(text: string, { slots }: Usage, args: readonly Word[]): Role[] | undefined {
  const match = (slotAt: number, argAt: number): Role[] | undefined => {
    const slot = slots[slotAt];
    if (!slot) return argAt === args.length ? [] : undefined;
    if (slot.role === '...') {
      const isLast = !slots.some(({ role }, at) => at > slotAt && role === '...');
      const least = isLast ? Math.max(argAt, args.length - (slots.length - slotAt)) : argAt;
      for (let skipTo = args.length; skipTo >= least; skipTo--) {
        const rest = match(slotAt + 1, skipTo);
        if (rest) return rest;
      }
      return undefined;
    }
    const word = args[argAt];
    const rest = word && fits(text, slot.role, word) ? match(slotAt + 1, argAt + 1) : undefined;
    if (word && rest) return [{ role: slot.role, word }, ...rest];
    return slot.optional ? match(slotAt + 1, argAt) : undefined;
  };
  return match(0, 0);
}
