/** The commands that a file defines, as far as they bear on the shapes of their calls. */
import type { Word } from '../../syntax/parse';
import { inside, wordValue } from '../../syntax/words';
import { namespaceOf, qualify } from '../names';
import type { Outline, Statement } from '../outline';

/** A proc, an alias, a TclOO method, or a class with its constructor. */
export interface Definition {
  kind: 'proc' | 'method' | 'class';
  /** Qualified. A method has its own name alone. */
  name: string;
  /** Where its body looks up commands. */
  namespace: string;
  parameters: string;
  body: string;
  /** The class that `next` goes to in a constructor. */
  superclass?: string;
}

/** What a class with no constructor of its own does. */
const INHERITED = { parameters: 'args', body: 'next {*}$args' };

/** `X create NAME SCRIPT` and `oo::define NAME SCRIPT`, whatever X is: it may be a metaclass that is yet to be learned. */
function classesOf({ text, statements }: Outline, outlineOf: (script: string) => Outline): Definition[] {
  return statements.flatMap(({ words, block: { namespace } }: Statement): Definition[] => {
    if (words.length < 3 || words.length > 4) return [];
    const [head, second, third] = words.map((word, at) => (at < 3 ? wordValue(text, word) : undefined));
    const isDefine = /^(::)?oo::define$/.test(head ?? '') && words.length === 3;
    const name = isDefine ? second : second === 'create' ? third : undefined;
    const script = words.length === 3 && !isDefine ? '' : wordValue(text, words.at(-1));
    if (name === undefined || script === undefined) return [];
    const members = outlineOf(script).top.statements.map((member) =>
      member.words.map((word) => wordValue(script, word)),
    );
    const superclass = members
      .findLast(([word]) => word === 'superclass')
      ?.find((word, at) => at > 0 && word?.[0] !== '-');
    const own = members.findLast(([word]) => word === 'constructor');
    if (!own && superclass === undefined) return [];
    const constructor = own ? { parameters: own[1] ?? '', body: own[2] ?? '' } : INHERITED;
    return [{ kind: 'class', name: qualify(namespace, name), namespace, ...constructor, superclass }];
  });
}

function aliasesOf({ text, statements }: Outline): Definition[] {
  return statements.flatMap(({ words }): Definition[] => {
    if (words.length < 6 || wordValue(text, words[0]) !== 'interp') return [];
    const [, verb, from, name, to] = words.map((word) => wordValue(text, word));
    if (verb !== 'alias' || from !== '' || name === undefined || to !== '') return [];
    const target = text.slice((words[5] as Word).start, (words.at(-1) as Word).end);
    const body = `${target} {*}$args`;
    return [{ kind: 'proc', name: qualify('::', name), namespace: '::', parameters: 'args', body }];
  });
}

/** The outline must still have its words. `outlineOf` outlines the script of a class. */
export function definitionsOf(outline: Outline, outlineOf: (script: string) => Outline): Definition[] {
  const { text } = outline;
  const procs = outline.procs.flatMap(({ name, system, owner, parameters, body }): Definition[] => {
    if (!parameters || !body.word || system === 'lambda') return [];
    const { start, end } = inside(body.word);
    const parts = { parameters: wordValue(text, parameters) ?? '', body: text.slice(start, end) };
    return owner === undefined
      ? [{ kind: 'proc', name, namespace: namespaceOf(name), ...parts }]
      : [{ kind: 'method', name: name.slice(owner.length + 1), namespace: body.namespace, ...parts }];
  });
  return [...procs, ...classesOf(outline, outlineOf), ...aliasesOf(outline)];
}
