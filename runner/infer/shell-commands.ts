/** Reads the simple commands of a shell script, with the folder and the variables that each would have. Nothing is run. */
import { dirname, resolve } from 'node:path';
import { parse, type ParseEntry } from 'shell-quote';
import { UNKNOWN } from './makefile';

export interface ShellCommand {
  words: string[];
  /** Absolute. */
  cwd: string;
  /** What the script has put into its environment. */
  env: Record<string, string>;
}

const PREFIXES = new Set(['env', 'exec', 'time', 'then', 'do', 'else', 'if', '!', '{']);

/** What the shell would replace before it splits a line, and the marks that bear on that. */
const SPECIAL =
  /`([^`]*)`|\$\(((?:[^()]|\([^()]*\))*)\)|"\$[@*]"|\$[@*]|\$\{1\+"\$@"\}|\$(?![\w{$?!#-])|\\.|["']/g;

/** Of command substitutions, only those that repeat a path are known. `script` is the script's own, if it is a file. */
function withoutSubstitutions(line: string, cwd: string, script?: string): string {
  let quote = '';
  return line.replace(SPECIAL, (text, backquoted?: string, bracketed?: string) => {
    if (text === '"' || text === "'") quote = quote === text ? '' : quote || text;
    // A dollar that starts no name is itself, as in Tcl's `$::name`.
    if (text === '$' && quote !== "'") return '\\$';
    if (text.length === 1 || text.startsWith('\\') || quote === "'") return text;
    const command = (backquoted ?? bracketed)?.trim();
    // The script is taken to have no arguments.
    if (command === undefined) return '';
    if (command === 'pwd') return cwd;
    if (script && /dirname.*(?:\$0|\$\{0|BASH_SOURCE)/.test(command)) return dirname(script);
    return /^(?:echo|cygpath(?:\s+-\w+)?)\s+([^|;]*)$/.exec(command)?.[1] ?? UNKNOWN;
  });
}

function split(line: string, valueOf: (name: string) => string): string[][] {
  const commands: string[][] = [[]];
  let isRedirection = false;
  let tokens: ParseEntry[];
  try {
    tokens = parse(line, valueOf) as ParseEntry[];
  } catch {
    return [];
  }
  for (const token of tokens) {
    const words = commands.at(-1) as string[];
    if (typeof token === 'object' && 'comment' in token) break;
    if (typeof token === 'string' || token.op === 'glob') {
      if (!isRedirection) words.push(typeof token === 'string' ? token : token.pattern);
      isRedirection = false;
    } else if (/[<>]/.test(token.op)) {
      if (/^[12]$/.test(words.at(-1) ?? '')) words.pop();
      isRedirection = true;
    } else commands.push([]);
  }
  return commands;
}

export function shellCommands(text: string, folder: string, script?: string): ShellCommand[] {
  const found: ShellCommand[] = [];
  const variables = new Map<string, string>();
  const exported: Record<string, string> = {};
  let cwd = folder;
  const valueOf = (reference: string): string => {
    const [name = '', fallback] = reference.split(/:?-/, 2);
    if (name === 'PWD') return cwd;
    return variables.get(name) ?? process.env[name] ?? fallback ?? '';
  };
  for (const line of text.replace(/\\\r?\n/g, ' ').split(/\r?\n/)) {
    const plain = withoutSubstitutions(line, cwd, script);
    // The first pass only counts the commands: each is read again once those before it have set their variables.
    for (const index of split(plain, valueOf).keys()) {
      const words = split(plain, valueOf)[index] ?? [];
      const isExport = words[0] === 'export' && words.shift();
      const assigned: Record<string, string> = {};
      for (let name, value; words[0] !== undefined; words.shift()) {
        [, name, value = ''] = /^([A-Za-z_]\w*)=(.*)$/s.exec(words[0]) ?? [];
        if (name) assigned[name] = value;
        else if (isExport) assigned[words[0]] = valueOf(words[0]);
        else if (!PREFIXES.has(words[0])) break;
      }
      if (words.length === 0)
        for (const [name, value] of Object.entries(assigned)) variables.set(name, value);
      if (isExport) Object.assign(exported, assigned);
      if (words[0] === 'for' && words[1]) variables.set(words[1], words[3] ?? UNKNOWN);
      else if (words[0] === 'cd' && words[1]) cwd = resolve(cwd, words[1]);
      else if (words.length > 0) found.push({ words, cwd, env: { ...exported, ...assigned } });
    }
  }
  return found;
}
