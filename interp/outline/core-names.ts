/** Keeps track, through one file, of whether the name of a core command still means that command. */
import type { Word } from '../syntax/parse';
import { wordValue } from '../syntax/words';
import { qualify, tailOf } from './names';
import { isCore } from './table';

export class CoreNames {
  /** Commands that the file defines under the name of a core one. */
  readonly defined = new Set<string>();
  readonly assumedFree = new Set<string>();

  /** Libraries that the file imports from are added to `imported`. */
  constructor(
    private readonly text: string,
    private readonly shadows: ReadonlySet<string>,
    private readonly imported: Set<string>,
  ) {}

  /** Whether a core command's name means someone's own command here. One that replaces `::proc` still makes procs. */
  isHidden(name: string, written: string, namespace: string): boolean {
    if (!isCore(name)) return false;
    const meanings = name === written && namespace !== '::' ? [`${namespace}::${name}`] : [];
    if (name !== 'proc') meanings.push(`::${name}`);
    if (meanings.some((meaning) => this.shadows.has(meaning))) return true;
    for (const meaning of meanings) this.assumedFree.add(meaning);
    return false;
  }

  define(qualified: string): void {
    if (isCore(tailOf(qualified))) this.defined.add(qualified);
  }

  /** Follows the commands, other than `proc`, that give a command a new name. */
  noteNewNames(name: string, words: readonly Word[], namespace: string): void {
    const value = (index: number): string => wordValue(this.text, words[index]) ?? '';
    if (name === 'rename') {
      if (namespace !== '::') this.define(qualify(namespace, value(2)));
    } else if (name === 'interp') {
      if (value(1) === 'alias' && words.length > 5 && value(2) === '' && !words[2]?.dynamic)
        this.define(qualify('::', value(3)));
    } else if (value(1) === 'import') {
      for (let index = 2; index < words.length; index++) {
        const pattern = value(index);
        const library = /^(?:::)?(itcl|snit|oo|nx)::/.exec(pattern)?.[1];
        if (library) this.imported.add(library);
        else this.define(qualify(namespace, tailOf(pattern)));
      }
    }
  }
}
