/** The names of what a file defines, as reports show them. */
import type { Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';
import { namespaceOf, qualify, tailOf } from './names';
import type { Proc } from './outline';
import type { Row } from './table';

/** A word as a name. What is computed stays as it was written. */
export function nameOf(text: string, word: Word, namespace: string): string {
  const { start, end } = inside(word);
  const name =
    wordValue(text, word) ?? text.slice(start, end).replace(/^\[(::)?namespace current\]/, namespace);
  return word.dynamic && /^[$[]/.test(name) ? name : qualify(namespace, name);
}

/** The name that reports use, and the namespace in which the body looks up commands. `define` hears of new commands. */
export function procNames(
  text: string,
  row: Row,
  word: Word | undefined,
  owner: string | undefined,
  home: string,
  define: (qualified: string) => void,
): Pick<Proc, 'name' | 'owner'> & { namespace: string } {
  const isMember =
    row.within !== undefined || (row.defines !== 'itcl' && row.defines !== 'proc' && row.defines !== 'user');
  if (word && (!isMember || row.command === 'proc')) {
    const name = nameOf(text, word, isMember ? (owner ?? '::') : home);
    const namespace = namespaceOf(name);
    define(name);
    if (row.defines === 'itcl' && !isMember)
      return { name: `${namespace} ${tailOf(name)}`, owner: namespace, namespace };
    return { name, namespace };
  }
  const written = word && (wordValue(text, word) ?? text.slice(word.start, word.end));
  const member = row.command.startsWith('on') ? `${row.command} ${written}` : (written ?? row.command);
  if (row.defines === 'itcl' && row.command === 'method') define(`${owner}::${member}`);
  return {
    name: `${owner} ${member}`,
    owner,
    namespace: row.defines === 'oo' || row.defines === 'nx' ? '::' : (owner ?? '::'),
  };
}
