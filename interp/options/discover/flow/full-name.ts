/** Finds the name that a pattern such as `-file*` abbreviates, in the code around it. */

/** The first name that the pattern matches: in its own arm, with a dash or as a key or variable; or in the body. */
export function fullName(pattern: string, arm: string, body: string): string | undefined {
  const stem = /^(--?)([\w-]*\w)\*$/.exec(pattern);
  // `-x-meta-*` is a family of options, and has no other name.
  if (!stem) return pattern;
  const [, dashes = '', start = ''] = stem;
  const dashed = new RegExp(`(?<![\\w$-])${dashes}(${start}[\\w-]*)(?![\\w*-])`, 'g');
  const bare = new RegExp(`(?:\\(|\\bset\\s+)(?!arg[sv]\\b)(${start}\\w*)[)\\s]`, 'g');
  const first = (text: string, form: RegExp): string | undefined =>
    [...text.matchAll(form)].find(({ index }) => !isSwitchOfTcl(text, index))?.[1];
  const name = first(arm, dashed) ?? first(arm, bare) ?? first(body, dashed);
  return name && `${dashes}${name}`;
}

/** `-c*` does not stand for the `-code` of a `return`. */
function isSwitchOfTcl(text: string, at: number): boolean {
  return /\b(?:return|switch|lsearch|lsort|regexp|regsub|puts|unset|glob|string \w+|f?configure \S+)(?:\s+-\w+(?: error)?)*\s+$/.test(
    text.slice(Math.max(at - 60, 0), at),
  );
}
