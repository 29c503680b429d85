/** Finds the definitions of commands in the project's files. Nothing is read until a name is asked for. */
import { buildOutline } from '../../../interp/outline/build';
import type { Definition } from '../../../interp/outline/learn/definitions';
import { definitionsIn, type Library } from '../../../interp/outline/learn/learner';
import { tailOf } from '../../../interp/outline/names';
import { orUndefined } from '../../../interp/syntax/parse';
import { cacheEntry, remember } from '../../files/cache';
import { stampOf } from '../../files/stamps';
import { bytesOf, textOf } from './project-files';

const DEFINES = /(?:proc|method|create|::define|alias (?:\{\}|""))[ \t]+([\w:.-]+)/g;
const IMPORTS = /namespace[ \t]+(?:import|path)\b(?:.*\\\n)*.*/g;

/** What a file may define and import, as names with a space on each side. */
interface Indexed {
  /** Absent for a file that was too new for its times to tell of a further change. */
  stamp?: string;
  tails: string;
  /** The words of the commands that import from a namespace, or put one on a path. */
  imported: string;
}

/** So many are read as quickly as an entry of the cache is. */
const FEW_FILES = 16;

function spaced(names: string[]): string {
  // A copy, since a slice would keep the whole text in memory.
  return Buffer.from(` ${[...new Set(names)].join(' ')} `).toString();
}

function indexOf(path: string, stamp: string | undefined): Indexed {
  const text = textOf(path);
  return {
    stamp,
    tails: spaced(Array.from(text.matchAll(DEFINES), ([, name = '']) => tailOf(name))),
    imported: spaced(text.match(IMPORTS)?.join(' ').match(/\w+/g) ?? []),
  };
}

export class ProjectLibrary implements Library {
  private indexed?: [path: string, Indexed][];
  private readonly imports = new Map<string, boolean>();
  private readonly byName = new Map<string, Definition[]>();
  private readonly byFile = new Map<string, Definition[]>();

  /** `files` gives absolute paths. A library of the same `name` in a later run reads only those that have changed. */
  constructor(
    private readonly files: () => Iterable<string>,
    private readonly shapes: readonly string[],
    private readonly name?: string,
  ) {}

  definitions(tail: string, qualifier = ''): Definition[] {
    const key = `${qualifier}::${tail}`;
    let found = this.byName.get(key);
    if (!found) {
      found = this.filesWith('tails', tail)
        .filter((path) => qualifier === '' || bytesOf(path).includes(qualifier))
        .flatMap((path) => this.definedIn(path).filter(({ name }) => tailOf(name) === tail));
      this.byName.set(key, found);
    }
    return found;
  }

  isImported(namespace: string): boolean {
    const tail = tailOf(namespace);
    if (!this.imports.has(tail)) this.imports.set(tail, this.filesWith('imported', tail).length > 0);
    return this.imports.get(tail) as boolean;
  }

  private definedIn(path: string): Definition[] {
    let definitions = this.byFile.get(path);
    if (!definitions) {
      const text = textOf(path).replace(/\r\n?/g, '\n');
      definitions = remember(['definitions', text, JSON.stringify(this.shapes)], () => {
        const outline = orUndefined(() => buildOutline(text, { shapes: this.shapes }));
        return outline ? definitionsIn(outline) : [];
      });
      this.byFile.set(path, definitions);
    }
    return definitions;
  }

  private filesWith(list: 'tails' | 'imported', name: string): string[] {
    if (!/^[\w:.-]+$/.test(name)) return [];
    const wanted = ` ${name} `;
    return (this.indexed ??= this.index())
      .filter(([, indexed]) => indexed[list].includes(wanted))
      .map(([path]) => path);
  }

  private index(): [string, Indexed][] {
    const paths = [...new Set(this.files())].sort();
    const entry =
      this.name !== undefined && paths.length > FEW_FILES
        ? cacheEntry<[string, Indexed][]>(['library', this.name])
        : undefined;
    const kept = new Map(entry?.read());
    const index = paths.map((path): [string, Indexed] => {
      const [stamp, known] = [stampOf(path), kept.get(path)];
      return [path, stamp !== undefined && known?.stamp === stamp ? known : indexOf(path, stamp)];
    });
    if (index.some(([path, { stamp }]) => stamp !== undefined && stamp !== kept.get(path)?.stamp))
      entry?.write(index);
    return index;
  }
}
