/** The options that a proc names without being seen to read them: in its usage and error messages, above all. */
import type { Word } from '../../../syntax/parse';
import { inside } from '../../../syntax/words';
import type { DeclaredOption } from '../../declaration';
import { HELP, isOptionName, literal } from './values';
import type { Walk } from './walk';

const INTRODUCTION =
  /\b(?:usage|syntax|(?:must|should) be|one of|(?:valid|known|allowed|supported) \w+|expected)\b/i;
const NAME = /(?<=[\s?[|,"(:])--?[a-zA-Z][\w-]*(?![\w*$-])/g;
const STAND_IN = /^-+(?:options?|opts?|switch(?:es)?|flags?|args?|key|name|value)\d*$/i;

/** Keeps the words of a command that may be such a message. */
export function noteMessages(walk: Walk, words: readonly (Word | undefined)[]): void {
  if (walk.helpers.size > 0 || walk.arm?.drafts.some(({ spelling }) => !HELP.test(spelling))) return;
  for (const word of words) {
    if (!word || word.kind === 'bare') continue;
    const text = walk.file.code(inside(word));
    if (text.includes('-')) walk.messages.push(literal(text, walk.file.base + word.start + 1));
  }
}

/** How many values each takes is not known. */
export function mentionedOptions(walk: Walk): DeclaredOption[] {
  const options = new Map<string, DeclaredOption>();
  for (const { text, offset } of walk.messages) {
    const start = text.search(INTRODUCTION);
    // What a message computes, in brackets that are not escaped, has switches of its own.
    const plain = text.replace(/(?<!\\)\[(?!-)[^[\]]*\]/g, (call) => ' '.repeat(call.length));
    for (const { 0: name, index } of start < 0 ? [] : plain.matchAll(NAME)) {
      if (index < start || STAND_IN.test(name) || options.has(name)) continue;
      options.set(name, {
        name,
        aliases: [],
        takes: 1,
        valueOptional: true,
        idiom: 'message',
        ...walk.place(offset + index),
      });
    }
  }
  for (const { text: name, offset } of walk.candidates) {
    if (isOptionName(name) && !options.has(name))
      options.set(name, {
        name,
        aliases: [],
        takes: 1,
        valueOptional: true,
        idiom: 'table',
        ...walk.place(offset),
      });
  }
  return [...options.values()];
}
