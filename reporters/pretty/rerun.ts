/** The shell command that runs one failed test again. */
import { relative, resolve } from 'node:path';
import { quote } from 'shell-quote';
import type { Run } from '../../runner/model/run';
import type { Incident } from '../findings';
import type { Invocation } from '../reporter';
import { printableLine } from '../text';

function shellWord(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : quote([word]);
}

/** A pattern for this name. `?` stands for a character that could not be typed, or that might be decoded differently. */
function matchPattern(name: string): string {
  const escape = (character: string): string => {
    if (character.length > 1 || character === '\ufffd') return '*';
    if (printableLine(character) !== character) return '?';
    return '*?[]{}\\'.includes(character) ? `\\${character}` : character;
  };
  const pattern = [...name].map(escape).join('');
  // `--match` takes a Tcl list of patterns.
  return /[\s"\\]/.test(pattern) ? `{${pattern}}` : pattern;
}

export function rerunCommand(
  run: Run,
  { file, test }: Incident,
  { program, cwd, changeTo }: Invocation,
): string {
  const path = relative(cwd, resolve(run.root, file.path));
  const words = [...program, path.startsWith('-') ? `./${path}` : path, ...run.rerunFlags];
  // A test with no line may be one that stands for the whole file, which no pattern would select.
  if (test?.name && test.line !== undefined && file.judgedBy === 'tcltest')
    words.push('--match', matchPattern(test.name));
  const command = words.map(shellWord).join(' ');
  return printableLine(changeTo === undefined ? command : `(cd ${shellWord(changeTo)} && ${command})`);
}
