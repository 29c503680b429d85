/** Reads the calls and options of a manual page in nroff, with Tcl's own macros or the plain ones of man. */
import type { Page, Term } from './page';

function plain(text: string): string {
  return text
    .replace(/\\f[BIRP]|\\[&|^%]|\\\*\(../g, '')
    .replace(/\\(?:-|\(hy)/g, '-')
    .replace(/\\ /g, ' ')
    .replace(/\\\(bv/g, '|')
    .trim();
}

/** A line of font macros, such as `.BI -x value`, with the fonts written inline. */
function inlined(line: string): string {
  const [, fonts = '', rest = ''] = /^\.([BIR]{1,2}) +(.*)/.exec(line) ?? [];
  if (!fonts) return line;
  const words = [...rest.matchAll(/"([^"]*)"|\S+/g)].map(([whole, quoted]) => quoted ?? whole);
  return `${words.map((word, at) => `\\f${fonts[at % fonts.length]}${word}`).join(fonts.length === 1 ? ' ' : '')}\\fR`;
}

/** A command is in bold. A method is in bold after its object, which is not. */
function termOf(line: string): Pick<Term, 'command' | 'text'> {
  const [head = '', object, bold = ''] =
    /^((?:\\fB)?\\fI\S+?(?:\\f[RP])* ?|\$\w+ )?((?:\\fB[^\\?[]*(?:\\-[^\\?[]*)*(?:\\f[RP])* ?)+)/.exec(
      line,
    ) ?? [];
  const words = plain(bold).split(/\s+/);
  const isObject = object !== undefined || words[0]?.startsWith('$');
  const names = words.slice(object === undefined && isObject ? 1 : 0);
  const end = names.findIndex((word) => !/^[\w:][\w:.-]*$/.test(word));
  const command = names.slice(0, end < 0 ? undefined : end);
  if (command.length === 0) return { text: plain(line) };
  return {
    command: [...(isObject ? ['*'] : []), ...command].join(' '),
    text: [...names.slice(command.length), plain(line.slice(head.length))].join(' ').trim(),
  };
}

export function readNroff(text: string): Page {
  const lines = text.split('\n');
  const page: Page = { title: '', terms: [] };
  let [depth, section, heading, lastLine] = [0, 0, '', -1];
  let isInMacro = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as string;
    const [, macro = '', rest = ''] = /^\.(\w*)\s*(.*)/.exec(line) ?? [];
    const add = (term: Pick<Term, 'command' | 'text'>, first = at): void => {
      const previous = page.terms.at(-1);
      if (previous && lastLine === first - 1) previous.isStacked = true;
      page.terms.push({ ...term, line: at + 1, depth, section });
      lastLine = at;
    };
    if (macro === 'de' || isInMacro) isInMacro = line.trim() !== '..';
    else if (macro === 'TH') page.title = plain(/^"([^"]*)"|^\S*/.exec(rest)?.[0] ?? '').replaceAll('"', '');
    else if (macro === 'SH' || macro === 'SS')
      [depth, section, heading] = [0, section + 1, macro === 'SH' ? rest : heading];
    else if (macro === 'RS') depth++;
    else if (macro === 'RE') depth = Math.max(depth - 1, 0);
    else if (macro === 'TP') add(termOf(inlined(lines[++at] ?? '')), at - 1);
    else if (macro === 'IP' && /^"?(?:\\fB)?\\?-/.test(rest))
      add({ text: plain(/^"([^"]*)"|^\S*/.exec(rest)?.[0] ?? '').replaceAll('"', '') });
    else if (macro === 'OP') add({ text: `${plain(rest).replaceAll('"', '').split(/[\s,]/)[0]} value` });
    else if (macro === 'SO') {
      while (++at < lines.length && !lines[at]?.startsWith('.SE'))
        for (const name of plain(lines[at] ?? '').match(/-\w+/g) ?? []) add({ text: `${name} value` });
    } else if (/SYNOPSIS/.test(heading) && /^(?:\\fB|\.B[IR]? )/.test(line)) {
      const term = termOf(inlined(line));
      // A synopsis is no description, so nothing that follows is within it.
      if (term.command !== undefined && !term.command.startsWith('package ')) add(term);
      section++;
    }
  }
  return page;
}
