/** Tells code from SQL, tables, patterns, prose and other languages, in a word that no shape explains. */
import { orUndefined, parseScript, type Command, type Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';
import { startsAsSql } from './usage';

/** The least and the most arguments of Tcl's common commands. Prose that starts with such a word seldom fits. */
const ARITY = new Map(
  `set:1-2 unset:1- incr:1-2 append:2- lappend:2- lset:2- lassign:2- puts:1-3 gets:1-2 return:0-7 error:1-3 throw:2-2
   break:0-0 continue:0-0 exit:0-1 if:2- for:4-4 foreach:3- lmap:3- while:2-2 switch:2- catch:1-3 try:1- proc:3-3 expr:1-
   eval:1- uplevel:1- upvar:2- global:1- variable:1- namespace:1-5 package:2-5 source:1-3 rename:2-2 after:1-4 vwait:1-1
   update:0-1 close:1-2 flush:1-1 open:1-3 read:1-2 exec:1- file:2- string:2- dict:2- array:2-4 info:1-4 interp:1- chan:2-
   list:1- lindex:1- llength:1-1 lrange:3-3 lsort:1- lsearch:2- join:1-2 split:1-2 format:1- regexp:2- regsub:3- subst:1-4
   apply:1- tailcall:1- yield:0-1 trace:3- fconfigure:1- fileevent:2-3 bind:3-3 destroy:1- pack:1- grid:1- focus:1-2 wm:2-
   send:1-4 send_user:1-2 exp_continue:0-1 expect:1- method:3-4 constructor:2-3 destructor:1-1 my:1- next:0-`
    .split(/\s+/)
    .map((entry) => {
      const [name = '', least, most] = entry.split(/[:-]/);
      return [name, { least: Number(least), most: most ? Number(most) : Infinity }];
    }),
);

/** These are seldom the first word of anything but Tcl. The others need a sign of Tcl among their arguments. */
const PLAINLY_TCL = /^(set|unset|incr|lappend|puts|proc|namespace|package|upvar|vwait|exp_continue)$/;
const NAME = /^(::|[:.%])?[A-Za-z_][\w:.%-]*$/;
const MOST_DEPTH = 6;

export function isCommonCommand(name: string): boolean {
  return ARITY.has(name);
}

export interface Surroundings {
  text: string;
  /** Whether the file defines or calls a command of this name. */
  isCommand: (name: string) => boolean;
}

/** What one command says of the word that it is in. */
type Sign = 'tcl' | 'likely' | 'none' | 'foreign';

function signOf(around: Surroundings, { start, end, words }: Command, depth: number): Sign {
  const { text } = around;
  const [first, ...args] = words as [Word, ...Word[]];
  const raw = (word: Word): string => text.slice(word.start, word.end);
  const substitutes = args.some((word) => word.dynamic && /^"?(\$[\w:{]|\[[a-z:$])/.test(raw(word)));
  if (first.expand) return 'tcl';
  if (first.dynamic) {
    const isCall =
      first.kind === 'bare' && /^[$[]/.test(raw(first)) && /^[a-z]\w+$/i.test(args[0] ? raw(args[0]) : '');
    return isCall
      ? 'likely'
      : args.length === 0 || (/^[\w$]/.test(raw(first)) && substitutes)
        ? 'none'
        : 'foreign';
  }
  const name = (wordValue(text, first) ?? '').replace(/^::/, '');
  if (first.kind !== 'bare' || !NAME.test(name)) return 'foreign';
  const plain = args.filter((word) => word.kind === 'bare' && /^[A-Za-z']+[.,:;]?$/.test(raw(word)));
  const isProse = plain.length >= 4 && plain.length >= args.length * 0.7;
  const arity = ARITY.get(name);
  if (arity) {
    const fits =
      args.some(({ expand }) => expand) || (args.length >= arity.least && args.length <= arity.most);
    if (!fits || (name === 'if' && !/^[{$[\d!"]/.test(raw(args[0] as Word)))) return 'foreign';
    if (isProse) return name === 'global' ? 'likely' : 'foreign';
    const hasBody = /^(if|for|foreach|while|switch|catch|try|expr|method|constructor|destructor)$/.test(name);
    const isTcl = PLAINLY_TCL.test(name) || substitutes || (hasBody && args.at(-1)?.kind === 'braced');
    return isTcl ? 'tcl' : 'likely';
  }
  if (isProse || /:$/.test(name) || args.some((word) => /^(=|:=|==|->|\|)$/.test(raw(word))))
    return 'foreign';
  const holdsCode = (word: Word): boolean =>
    word.kind === 'braced' && raw(word).includes('\n') && readsAsCode(around, word, true, depth + 1);
  if (args.some(holdsCode)) return 'likely';
  const isKnown = around.isCommand(name) || /^[a-z]\w*::\w/i.test(name);
  if (isKnown && substitutes) return 'tcl';
  const hasFlags = / -[a-z]/.test(text.slice(start, end)) && /^\.|^[a-z].*_/.test(name);
  return isKnown || hasFlags || (substitutes && /^[a-z.]/.test(name)) ? 'likely' : 'none';
}

/** C, JavaScript and CSS end their lines with semicolons, and put calls or colons in them. */
function isOtherLanguage(source: string): boolean {
  const lines = source.split('\n').filter((line) => /\w/.test(line));
  const ended = lines.filter((line) => /;\s*$/.test(line));
  return (
    startsAsSql(source) ||
    (ended.length === lines.length && !/[$[]/.test(source)) ||
    (ended.length >= lines.length * 0.3 && /(^|[^$\w:])\w+ ?\([^$]|\w: | = |->|TCL_OK/.test(source))
  );
}

/** Where the word is given to a command that takes data, `needsProof` asks for Tcl's own commands in it. */
export function readsAsCode(around: Surroundings, word: Word, needsProof: boolean, depth = 0): boolean {
  const span = inside(word);
  const source = around.text.slice(span.start, span.end);
  const isOneLine = !source.includes('\n');
  if (depth > MOST_DEPTH || !/\s/.test(source)) return false;
  const commands = orUndefined(() => parseScript(around.text, span));
  if (!commands?.length) return false;
  const count = { tcl: 0, likely: 0, none: 0, foreign: 0 };
  for (const command of commands) count[signOf(around, command, depth)]++;
  const signs = count.tcl + count.likely;
  if (count.foreign > commands.length / 8 || signs === 0 || isOtherLanguage(source)) return false;
  if (count.tcl > 0) return signs >= commands.length / 3;
  return !needsProof && !isOneLine && signs >= commands.length / 2;
}
