/** Reads Tcl's errorInfo: the commands that it quotes, and what it says of the script that each stands in. */

export interface StackEntry {
  /** Tcl cuts a long command short, and `isCut` then says so. */
  command: string;
  isCut: boolean;
  /** The line within the script, where Tcl gives one. */
  line?: number;
  /** The script is this file, as `source` was given it. */
  file?: string;
  /** The script is the body of a proc or a method. `name` is the word that its definition must hold. */
  body?: { name: string; label: string; isShifted?: boolean };
  /** The script is this part of the test: `test body`, `test setup` or `test cleanup`. */
  part?: string;
  /** The script was handed to `after`, and the stack ends with it. */
  isTimer?: boolean;
}

/** The last part of a qualified name. Snit and Itcl make procs of their own names for methods. */
export function tailOf(name: string): string {
  return (name.split('::').at(-1) as string).replace(/^Snit_(h?(type)?method)?/, '');
}

function bodyOf(note: string): StackEntry['body'] {
  const proc = /^procedure "(.*)"$/s.exec(note)?.[1];
  if (proc !== undefined) {
    const label = proc.replace(/::Snit_(h?(type)?method)?/, ' ');
    return { name: tailOf(proc), label, isShifted: label !== proc };
  }
  const [, owner, method, special] =
    /^(?:class|object) "(.*?)" (?:(?:method|procedure) "(.*)"|(constructor|destructor))/s.exec(note) ?? [];
  const name = method ?? special;
  if (name === undefined) return undefined;
  return { name: tailOf(name), label: name.includes('::') ? name : `${owner} ${name}` };
}

function entryOf(text: string): StackEntry {
  const end = text.search(/"(\n {4}\(|\s*$)/);
  const quoted = end < 0 ? text : text.slice(0, end);
  const isCut = end < 0 || (quoted.endsWith('...') && Buffer.byteLength(quoted) > 140);
  // The cut may fall within a character, or after the backslash of a continuation.
  const command = isCut ? quoted.replace(/[\\\ufffd]*(\.\.\.)?$/, '') : quoted;
  const [, note, line] =
    /\n {4}\(((?:(?!\n {4}\()[^])*?) line (\d+)\)(?:\n|$)/.exec(text.slice(end + 1)) ?? [];
  if (end < 0 || note === undefined)
    return { command, isCut, ...(text.trimEnd().endsWith('\n    ("after" script)') && { isTimer: true }) };
  return {
    command,
    isCut,
    line: Number(line),
    file: /^file "(.*)"$/s.exec(note)?.[1],
    body: bodyOf(note),
    part: /^test \w+$/.exec(note)?.[0],
  };
}

/** The entries are innermost first. */
export function readStack(stack: string): { message: string; entries: StackEntry[] } {
  const [message = '', ...rest] = stack.split(
    /\n {4}(?:while executing|while compiling|invoked from within)\n"/,
  );
  return { message, entries: rest.map(entryOf) };
}
