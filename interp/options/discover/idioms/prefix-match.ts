/** `tcl::prefix match {-a -b} $word`, which completes a word and raises an error for any other. */
import type { Handler, Idiom } from '../flow/frame';
import { close, contains } from '../flow/matching';
import { textOf } from '../flow/values';

const prefixMatch: Handler = (frame, { args }) => {
  const switches = args.slice(0, -2).map(textOf);
  const [table, word] = args.slice(-2).map(({ value }) => value);
  if (word?.kind !== 'argument') return undefined;
  const prefixes = !switches.includes('-exact');
  const test = contains(frame.walk, table, word, { idiom: 'tcl::prefix', prefixes });
  const isSilent = switches.includes('-error') && switches[switches.indexOf('-error') + 1] === '';
  if (test && !test.partial && !isSilent) close(frame.walk, test.checks);
  if (prefixes && !word.isValue) frame.walk.completed.add(word.index);
  return word;
};

export const prefixMatches: Idiom = {
  commands: { 'tcl::prefix match': prefixMatch, 'prefix match': prefixMatch },
};
