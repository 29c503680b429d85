/** Reads the calls and options of a page in tcllib's doctools markup. */
import { Lines } from '../../syntax/lines';
import { orUndefined, parseScript, type Command, type Word } from '../../syntax/parse';
import { inside, wordValue } from '../../syntax/words';
import type { Page, Term } from './page';

/** Where the markup that starts at a bracket ends. */
function closing(text: string, start: number): number {
  let level = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '[') level++;
    else if (text[at] === ']' && --level === 0) return at;
  }
  return text.length;
}

class Markup {
  constructor(private readonly text: string) {}

  name({ words }: Command): string {
    return wordValue(this.text, words[0]) ?? '';
  }

  /** A word as it would be printed. */
  render(word: Word): string {
    if (!word.dynamic) return wordValue(this.text, word) ?? '';
    const { start, end } = inside(word);
    let printed = '';
    let at = start;
    for (const command of word.nested) {
      printed += this.text.slice(at, this.text.lastIndexOf('[', command.start)) + this.command(command);
      at = this.text.indexOf(']', command.end) + 1;
    }
    return printed + this.text.slice(at, end);
  }

  renderAll(words: readonly Word[]): string {
    return words.map((word) => this.render(word)).join(' ');
  }

  private command(command: Command): string {
    const name = this.name(command);
    const inner = this.renderAll(command.words.slice(1));
    return name === 'opt' ? `?${inner}?` : name === 'lb' ? '[' : name === 'rb' ? ']' : inner;
  }

  /** The command of a `[call …]`, and its arguments. */
  call(words: readonly Word[]): Pick<Term, 'command' | 'text'> {
    const kindOf = ({ nested: [first] }: Word): string => (first ? this.name(first) : '');
    const end = words.findIndex((word, at) => at > 0 && !['cmd', 'method', 'fun'].includes(kindOf(word)));
    const [head = '', ...rest] = this.renderAll(words.slice(0, end < 0 ? undefined : end)).split(/\s+/);
    // The object of a method is a placeholder, however it is set.
    const isObject =
      rest.length > 0 && (kindOf(words[0] as Word) === 'arg' || /^[$<]|^\w*(?:Name|Obj|obj)$/.test(head));
    return {
      command: [isObject ? '*' : head, ...rest].join(' '),
      text: end < 0 ? '' : this.renderAll(words.slice(end)),
    };
  }
}

export function readDoctools(text: string): Page {
  const markup = new Markup(text);
  const lines = new Lines(text);
  const page: Page = { title: '', terms: [] };
  let [depth, section, lastEnd] = [0, 0, -1];
  for (let start = text.indexOf('['); start >= 0; start = text.indexOf('[', start + 1)) {
    const end = closing(text, start);
    const [command] = orUndefined(() => parseScript(text, { start: start + 1, end })) ?? [];
    const name = command && markup.name(command);
    const words = command?.words.slice(1) ?? [];
    const add = (term: Pick<Term, 'command' | 'text'>): void => {
      const previous = page.terms.at(-1);
      if (previous && text.slice(lastEnd + 1, start).trim() === '') previous.isStacked = true;
      page.terms.push({ ...term, line: lines.line(start), depth, section });
      lastEnd = end;
    };
    if (name === 'manpage_begin') page.title = markup.renderAll(words.slice(0, 1));
    else if (name === 'section' || name === 'subsection') section++;
    else if (name === 'list_begin') depth++;
    else if (name === 'list_end') depth--;
    else if (name === 'call' && words.length > 0) add(markup.call(words));
    else if (name === 'tkoption_def') add({ text: `${markup.renderAll(words.slice(0, 1))} value` });
    else if (name === 'arg_def') add({ text: `${markup.renderAll(words.slice(1, 2))} ?value?` });
    else if (name === 'opt_def' || name === 'def' || name === 'lst_item')
      add({ text: markup.renderAll(words) });
    start = end;
  }
  return page;
}
