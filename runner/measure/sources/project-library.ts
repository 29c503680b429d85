/** Finds the definitions of commands in the project's files. Nothing is read until a name is asked for. */
import { readFileSync } from 'node:fs';
import { buildOutline } from '../../../interp/outline/build';
import type { Definition } from '../../../interp/outline/learn/definitions';
import { definitionsIn, type Library } from '../../../interp/outline/learn/learner';
import { tailOf } from '../../../interp/outline/names';
import { orUndefined } from '../../../interp/syntax/parse';
import { MAX_SOURCE_BYTES } from '../../../interp/syntax/source-text';
import { statOf } from '../../files/paths';

const DEFINES = /(?:proc|method|create|::define|alias (?:\{\}|""))[ \t]+([\w:.-]+)/g;
const IMPORTS = /namespace[ \t]+(?:import|path)\b(?:.*\\\n)*.*/g;

/** Empty for what is no file, or cannot be read. */
export function textOf(path: string): string {
  try {
    const stat = statOf(path);
    return stat?.isFile() && stat.size <= MAX_SOURCE_BYTES ? readFileSync(path, 'latin1') : '';
  } catch {
    return '';
  }
}

interface Index {
  /** By the tail of a name: the files that may define it. */
  files: Map<string, Set<string>>;
  /** The tails of the namespaces that are imported from, or put on a path. */
  imported: Set<string>;
}

export class ProjectLibrary implements Library {
  private index?: Index;
  private readonly byFile = new Map<string, Definition[]>();

  /** `files` gives absolute paths. */
  constructor(
    private readonly files: () => Iterable<string>,
    private readonly shapes: readonly string[],
  ) {}

  definitions(tail: string): Definition[] {
    return [...(this.indexed().files.get(tail) ?? [])].flatMap((path) =>
      this.definedIn(path).filter(({ name }) => tailOf(name) === tail),
    );
  }

  isImported(namespace: string): boolean {
    return this.indexed().imported.has(tailOf(namespace));
  }

  private definedIn(path: string): Definition[] {
    let definitions = this.byFile.get(path);
    if (!definitions) {
      const text = textOf(path).replace(/\r\n?/g, '\n');
      const outline = orUndefined(() => buildOutline(text, { shapes: this.shapes }));
      this.byFile.set(path, (definitions = outline ? definitionsIn(outline) : []));
    }
    return definitions;
  }

  private indexed(): Index {
    if (this.index) return this.index;
    const index: Index = { files: new Map(), imported: new Set() };
    for (const path of this.files()) {
      const text = textOf(path);
      for (const [, name = ''] of text.matchAll(DEFINES)) {
        // A copy, since a slice would keep the whole text in memory.
        const tail = Buffer.from(tailOf(name)).toString();
        index.files.set(tail, (index.files.get(tail) ?? new Set<string>()).add(path));
      }
      for (const [line] of text.matchAll(IMPORTS))
        for (const word of line.match(/\w+/g) ?? []) index.imported.add(word);
    }
    return (this.index = index);
  }
}
