/** Outlines a file with the shapes of the project's own commands, which it learns from their definitions. */
import { orUndefined, type Word } from '../../syntax/parse';
import { wordValue } from '../../syntax/words';
import { buildOutline, type OutlineOptions } from '../build';
import { qualify, tailOf } from '../names';
import type { Outline, Unexplained } from '../outline';
import { readsAsCode } from '../reads-as-code';
import type { Shape } from '../shapes';
import { isOfHost } from '../table';
import { isFamiliar, surroundingsOf } from '../unmeasured';
import { definitionsOf, type Definition } from './definitions';
import { SCRIPT_MARK } from './fate';
import { rolesOf, type Roles } from './shape-of';

/** What is known of the commands that other files define. */
export interface Library {
  /** The definitions whose name ends in `tail`. Files that never mention `qualifier` may be passed over. */
  definitions(tail: string, qualifier?: string): Definition[];
  /** Whether some file makes the commands of this namespace known elsewhere by their short names. */
  isImported(namespace: string): boolean;
}

/** A name as it is written, perhaps with a subcommand, and the namespace that it is written in. */
export interface Wanted {
  name: string;
  namespace: string;
}

/** What an interpreter has under such a name. */
export type Shown = Wanted & { definition: Definition };

export interface Learned {
  outline: Outline;
  /** All that the outline was built with. */
  options: OutlineOptions;
}

/** How many commands deep a script is followed, and how many of the project's own bodies may nest. */
const MOST_DEPTH = 8;
const MOST_ROUNDS = 30;
/** More arguments than this are data. */
const MOST_ARGUMENTS = 24;

export function definitionsIn(outline: Outline): Definition[] {
  const empty = (): Outline => buildOutline('');
  return definitionsOf(outline, (script) => orUndefined(() => buildOutline(script)) ?? empty());
}

function byTail(definitions: Definition[]): Map<string, Definition[]> {
  const groups = new Map<string, Definition[]>();
  for (const definition of definitions) {
    const tail = tailOf(definition.name);
    if (!groups.get(tail)?.push(definition)) groups.set(tail, [definition]);
  }
  return groups;
}

/** Serves one load of one file. */
export class Learner {
  /** The names that no source defines. An interpreter may know them. */
  readonly wanted = new Map<string, Wanted>();
  /** The definitions of the file itself, by the tail of their names. */
  private own = (): Map<string, Definition[]> => new Map();
  private readonly roles = new Map<Definition, Map<number, Roles | undefined>>();
  private depth = 0;

  constructor(
    private readonly library: Library,
    private readonly shown: readonly Shown[] = [],
  ) {}

  /** Throws as `buildOutline` does. */
  outline(text: string, given: OutlineOptions): Learned {
    const learned = new Map<string, Shape>();
    const tried = new Set<string>();
    let options = given;
    for (let round = 0; ; round++) {
      const outline = buildOutline(text, options);
      let definitions: Map<string, Definition[]> | undefined;
      if (this.depth === 0) this.own = () => (definitions ??= byTail(definitionsIn(outline)));
      // A project that has its own `expect` or `redirect` does not mean the host's.
      const shadows = outline.assumedFree.filter(
        (name) =>
          isOfHost(tailOf(name)) &&
          this.library.definitions(tailOf(name)).some((found) => found.name === name),
      );
      const more = this.learnFrom(outline, tried, given);
      if (more.length + shadows.length === 0 || round === MOST_ROUNDS) return { outline, options };
      for (const shape of more) learned.set(JSON.stringify(shape), shape);
      options = {
        ...given,
        shadows: [...(options.shadows ?? []), ...shadows],
        learned: [...learned.values()],
      };
    }
  }

  private learnFrom(outline: Outline, tried: Set<string>, options: OutlineOptions): Shape[] {
    const { text } = outline;
    const around = surroundingsOf(outline);
    const procs = new Set(outline.procs.map(({ name }) => tailOf(name)));
    // Other files are searched only for a word that may well be code.
    const isLikely = (word: Word): boolean => {
      const source = text.slice(word.start, word.end);
      return (
        source.includes(SCRIPT_MARK) || /^\{\s*\n\s*[\w:$#[]/.test(source) || readsAsCode(around, word, false)
      );
    };
    return outline.unexplained.flatMap((call) => {
      const [name, second] = call.words.slice(0, 2).map((word) => wordValue(text, word));
      if (call.hasShape || call.words.length > MOST_ARGUMENTS || call.words.some(({ expand }) => expand))
        return [];
      const isOwn = name !== undefined && procs.has(tailOf(name));
      if (!isOwn && (isFamiliar(text, call) || !call.suspects.some(isLikely))) return [];
      const key = JSON.stringify([name, second, call.words.length, call.namespace, call.dialect]);
      if (tried.has(key)) return [];
      tried.add(key);
      return this.shapeOf(call, name, /^[\w-]+$/.test(second ?? '') ? second : undefined, options) ?? [];
    });
  }

  private shapeOf(
    { words, namespace, dialect }: Unexplained,
    name: string | undefined,
    second: string | undefined,
    options: OutlineOptions,
  ): Shape | undefined {
    const shape = (head: string[], definitions: Definition[]): Shape | undefined => {
      const roles = this.agreed(definitions, words.length - head.length, options);
      if (!roles) return undefined;
      const { slots, defines, ...rest } = roles;
      const isMember = defines === 'oo' && dialect === 'oo';
      return {
        usage: [...head, ...slots].join(' '),
        calledFrom: namespace,
        unlocated: true,
        ...rest,
        ...(defines && { defines: 'user', emptyIsNone: true }),
        ...(isMember && { within: dialect }),
      };
    };
    if (name === undefined || /^(my|\$self)$/.test(name)) {
      const methods = second === undefined ? [] : this.named(second).filter(({ kind }) => kind === 'method');
      // Widgets, interpreters and databases have methods of these names too.
      const isCommon =
        name === undefined && /^(eval|configure|insert|add|bind|send|set|get)$/.test(second ?? '');
      return isCommon ? undefined : shape([name ?? '*', `'${second}'`], methods);
    }
    if (/[\s']/.test(name) || name === '*' || name === '') return undefined;
    // Where the file's own definition takes no body, no other can change that, and so none is looked for.
    const own = this.own()
      .get(tailOf(name))
      ?.find((one) => one.kind === 'proc' && one.name === qualify(namespace, name));
    if (own && !this.rolesOf(own, words.length - 1, options)) return undefined;
    const found = this.resolve(name, dialect === 'oo' && !name.includes('::') ? '::oo::define' : namespace);
    if (found.length === 0)
      return second === undefined
        ? undefined
        : shape([name, `'${second}'`], this.resolve(`${name} ${second}`, namespace));
    if (found.every(({ kind }) => kind === 'proc')) return shape([name], found);
    if (second !== 'create' && second !== 'new') return undefined;
    return shape(second === 'new' ? [name, "'new'"] : [name, "'create'", 'owner'], found);
  }

  private named(tail: string, qualifier?: string): Definition[] {
    return [...(this.own().get(tail) ?? []), ...this.library.definitions(tail, qualifier)];
  }

  /** Every definition that the name may have. `a b` is the subcommand of an ensemble. */
  private resolve(written: string, namespace: string): Definition[] {
    const name = written.replace(' ', '::');
    const candidates = this.named(tailOf(name), name.split('::').at(-2)).filter(
      ({ kind }) => kind !== 'method',
    );
    for (const meaning of [qualify(namespace, name), qualify('::', name)]) {
      const found = candidates.filter((candidate) => candidate.name === meaning);
      if (found.length > 0) return found;
    }
    const shown = this.shown.find((fact) => fact.name === written && fact.namespace === namespace);
    if (shown) return [shown.definition];
    this.wanted.set(`${namespace} ${written}`, { name: written, namespace });
    return candidates.filter(
      (candidate) =>
        candidate.name.endsWith(`::${name}`) &&
        this.library.isImported(candidate.name.slice(0, -name.length - 2)),
    );
  }

  /** A test may put another definition in place of the real one, so an argument is a script only if all say so. */
  private agreed(definitions: Definition[], count: number, options: OutlineOptions): Roles | undefined {
    let agreed: Roles | undefined;
    for (const definition of definitions) {
      const roles = count > 0 ? this.rolesOf(definition, count, options) : undefined;
      if (!roles) return undefined;
      if (agreed && JSON.stringify(roles) !== JSON.stringify(agreed)) {
        const { slots } = agreed;
        agreed = {
          slots: roles.slots.map((slot, at) => (slot === slots[at] && /^[A-Z]/.test(slot) ? slot : 'arg')),
        };
      } else agreed = roles;
    }
    return agreed?.slots.some((slot) => /^[A-Z]/.test(slot)) ? agreed : undefined;
  }

  private rolesOf(definition: Definition, count: number, { shapes }: OutlineOptions): Roles | undefined {
    const known = this.roles.get(definition) ?? new Map<number, Roles | undefined>();
    this.roles.set(definition, known);
    if (known.has(count) || this.depth >= MOST_DEPTH) return known.get(count);
    // A proc that passes the script to itself learns nothing from that.
    known.set(count, undefined);
    this.depth++;
    const { namespace } = definition;
    const options = { namespace, shapes, ...(namespace === '::oo::define' && { dialect: 'oo' as const }) };
    const outlineOf = (script: string): Outline | undefined =>
      orUndefined(() => this.outline(script, options).outline);
    known.set(count, rolesOf(definition, count, outlineOf));
    this.depth--;
    return known.get(count);
  }
}
