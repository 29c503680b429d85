/** The advice that goes with a mistyped word. */
import { closest, distance } from 'fastest-levenshtein';

export function didYouMean(word: string, choices: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  const nearest =
    choices.find((choice) => plain(choice) === plain(word)) ?? closest(word, choices as string[]);
  if (distance(plain(word), plain(nearest)) <= Math.max(2, word.length / 3))
    return `Did you mean ${nearest}?`;
  return choices.length > 10 ? `The nearest is ${nearest}.` : `The choices are ${choices.join(', ')}.`;
}
