/** The lines that say what was inferred, and from where. */
import { someOf } from '../choose/affected';
import type { Launch } from '../config/inferred';
import { projectPath } from '../files/paths';

const LONGEST_WORD = 60;

export function folderName(root: string, absolute: string): string {
  const path = projectPath(root, absolute);
  return path === '' ? 'the root' : `${path}/`;
}

/** What a build file passes, as it might be typed. */
export function passedWords(root: string, { env = {}, args = [] }: Launch): string {
  const short = (word: string): string => {
    const text = word.replaceAll(root, '.').replace(/\s+/g, ' ');
    const cut = text.length > LONGEST_WORD ? `${text.slice(0, LONGEST_WORD)}…` : text;
    return cut.includes(' ') ? `{${cut}}` : cut;
  };
  return [Object.keys(env).join(', '), args.map(short).join(' ')].filter(Boolean).join(' and ');
}

export class Notes {
  private readonly inferred: string[] = [];
  private readonly leftOut: string[] = [];
  private readonly sentences: string[] = [];

  /** A phrase, such as "the package calc from lib/pkgIndex.tcl". */
  infer(phrase: string): void {
    if (!this.inferred.includes(phrase)) this.inferred.push(phrase);
  }

  /** `why` follows the files' names. */
  leaveOut(paths: string[], why: string): void {
    if (paths.length > 0) this.leftOut.push(`${someOf(paths.toSorted())}, ${why}`);
  }

  say(sentence: string): void {
    if (!this.sentences.includes(sentence)) this.sentences.push(sentence);
  }

  get lines(): string[] {
    const { inferred, leftOut, sentences } = this;
    const phrases =
      inferred.length > 6 ? [...inferred.slice(0, 5), `and ${inferred.length - 5} more`] : inferred;
    return [
      ...(phrases.length > 0 ? [`Inferred ${phrases.join('; ')}. --no-infer turns this off.`] : []),
      ...(leftOut.length > 0 ? [`Left out ${leftOut.join('; ')}. A file that you name always runs.`] : []),
      ...sentences,
    ];
  }
}
