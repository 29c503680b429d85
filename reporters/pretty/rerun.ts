/** The shell command that runs one failed test again. */
import { relative, resolve } from 'node:path';
import { quote } from 'shell-quote';
import type { Run } from '../../runner/model/run';
import type { Incident } from '../incidents';
import type { Invocation } from '../reporter';
import { printableLine } from '../text';

const IS_WINDOWS = process.platform === 'win32';

/** What cmd or PowerShell would act on even in double quotes, or drop on the way through npm's `.cmd` file. */
const UNSAFE_ON_WINDOWS = '"$`%!^&|<>\\\u201c\u201d\u201e';

/** Double quotes are the only ones that cmd and PowerShell share. */
function windowsWord(word: string): string {
  if (/^[\w+:./\\][\w+=:./\\-]*$|^--?[\w-]+$/.test(word)) return word;
  return `"${word.replace(/(\\*)("|$)/g, (_, slashes: string, mark: string) => slashes + slashes + (mark && '""'))}"`;
}

function shellWord(word: string): string {
  if (IS_WINDOWS) return windowsWord(word);
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : quote([word]);
}

/** Windows PowerShell has no `&&`, so cmd is called for it. That also leaves the user's shell where it was. */
function inFolder(folder: string, command: string): string {
  const both = `cd ${shellWord(folder)} && ${command}`;
  if (!IS_WINDOWS) return `(${both})`;
  return both.includes('"') ? both : `cmd /c "${both}"`;
}

/** A pattern for this name. `?` stands for a character that could not be typed, or that might be decoded differently. */
function matchPattern(name: string): string {
  const escape = (character: string): string => {
    if (character.length > 1 || character === '\ufffd') return '*';
    if (printableLine(character) !== character) return '?';
    if (IS_WINDOWS && UNSAFE_ON_WINDOWS.includes(character)) return '?';
    return '*?[]{}\\'.includes(character) ? `\\${character}` : character;
  };
  const pattern = [...name].map(escape).join('');
  // `--match` takes a Tcl list of patterns.
  return /[\s"\\]/.test(pattern) ? `{${pattern}}` : pattern;
}

/** What to type to start tcl-test again with these arguments. */
export function shellCommand(words: string[], { program, changeTo }: Invocation): string {
  const command = [...program, ...words].map(shellWord).join(' ');
  return printableLine(changeTo === undefined ? command : inFolder(changeTo, command));
}

export function rerunCommand(run: Run, { file, test }: Incident, invocation: Invocation): string {
  const path = relative(invocation.cwd, resolve(run.root, file.path));
  const words = [path.startsWith('-') ? `./${path}` : path, ...run.rerunFlags];
  // A test with no line may be one that stands for the whole file, which no pattern would select.
  if (test?.name && test.line !== undefined && file.judgedBy === 'tcltest')
    words.push('--match', matchPattern(test.name));
  return shellCommand(words, invocation);
}
