/** Finds the definitions of commands in the project's files. Nothing is read until a name is asked for. */
import { readFileSync } from 'node:fs';
import { buildOutline } from '../../../interp/outline/build';
import type { Definition } from '../../../interp/outline/learn/definitions';
import { definitionsIn, type Library } from '../../../interp/outline/learn/learner';
import { tailOf } from '../../../interp/outline/names';
import { orUndefined } from '../../../interp/syntax/parse';
import { MAX_SOURCE_BYTES } from '../../../interp/syntax/source-text';
import { remember } from '../../files/cache';
import { statOf } from '../../files/paths';

const DEFINES = /(?:proc|method|create|::define|alias (?:\{\}|""))[ \t]+([\w:.-]+)/g;
const IMPORTS = /namespace[ \t]+(?:import|path)\b(?:.*\\\n)*.*/g;

function bytesOf(path: string): Buffer {
  try {
    const stat = statOf(path);
    return stat?.isFile() && stat.size <= MAX_SOURCE_BYTES ? readFileSync(path) : Buffer.alloc(0);
  } catch {
    return Buffer.alloc(0);
  }
}

/** Empty for what is no file, or cannot be read. */
export function textOf(path: string): string {
  return bytesOf(path).toString('latin1');
}

/** To search the bytes for a name is much quicker than to index them, up to about this many names and bytes. */
const MOST_SEARCHES = 20;
const MOST_BYTES = 64 * 2 ** 20;

export class ProjectLibrary implements Library {
  /** The files that are not in the index yet. */
  private waiting?: Map<string, Buffer>;
  private readonly searched = new Set<string>();
  /** By the tail of a name: the files that may define it. */
  private readonly definers = new Map<string, Set<string>>();
  /** The tails of the namespaces that are imported from, or put on a path. */
  private readonly imported = new Set<string>();
  private readonly byName = new Map<string, Definition[]>();
  private readonly byFile = new Map<string, Definition[]>();

  /** `files` gives absolute paths. */
  constructor(
    private readonly files: () => Iterable<string>,
    private readonly shapes: readonly string[],
  ) {}

  definitions(tail: string, qualifier = ''): Definition[] {
    const key = `${qualifier}::${tail}`;
    let found = this.byName.get(key);
    if (!found) {
      this.indexFilesWith(tail);
      found = [...(this.definers.get(tail) ?? [])]
        .sort()
        .filter((path) => qualifier === '' || bytesOf(path).includes(qualifier))
        .flatMap((path) => this.definedIn(path).filter(({ name }) => tailOf(name) === tail));
      this.byName.set(key, found);
    }
    return found;
  }

  isImported(namespace: string): boolean {
    this.indexFilesWith(tailOf(namespace));
    return this.imported.has(tailOf(namespace));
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

  private indexFilesWith(name: string): void {
    if (this.searched.has(name)) return;
    this.searched.add(name);
    const waiting = (this.waiting ??= this.read());
    for (const [path, bytes] of waiting) {
      if (this.searched.size <= MOST_SEARCHES && !bytes.includes(name)) continue;
      waiting.delete(path);
      this.index(path, bytes);
    }
  }

  private read(): Map<string, Buffer> {
    const waiting = new Map<string, Buffer>();
    let size = 0;
    for (const path of this.files()) {
      const bytes = bytesOf(path);
      if ((size += bytes.length) <= MOST_BYTES) waiting.set(path, bytes);
      else this.index(path, bytes);
    }
    return waiting;
  }

  private index(path: string, bytes: Buffer): void {
    const text = bytes.toString('latin1');
    // A copy, since a slice would keep the whole text in memory.
    const copy = (word: string): string => Buffer.from(word).toString();
    for (const [, name = ''] of text.matchAll(DEFINES)) {
      const tail = tailOf(name);
      if (!this.definers.get(tail)?.add(path)) this.definers.set(copy(tail), new Set([path]));
    }
    for (const [line] of text.matchAll(IMPORTS))
      for (const word of line.match(/\w+/g) ?? []) this.imported.add(copy(word));
  }
}
