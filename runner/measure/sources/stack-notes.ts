/** Answers `interp/agent/sources/stacks.tcl`. Most files never need these notes, so each waits until an error does. */
import { readFileSync } from 'node:fs';
import type { Insertion } from '../../../interp/rewrite/instrument';
import { MAX_SOURCE_BYTES } from '../../../interp/syntax/source-text';
import { builtQuote, catcherNames, stackQuotes } from '../../../interp/rewrite/stack-quotes';
import { statOf } from '../../files/paths';
import type { OutlinedFile } from './outlined-files';

export class StackNotes {
  /** By file. */
  private readonly quotes = new Map<number, (quote: string) => string | undefined>();
  private readonly names = new Map<string, string[]>();

  add({ id, outline, decoded }: OutlinedFile, insertions: Insertion[]): void {
    let table: Map<string, string> | undefined;
    this.quotes.set(
      id,
      (quote) =>
        (table ??= stackQuotes(outline, insertions, decoded)).get(quote) ??
        builtQuote(outline, insertions, decoded, quote),
    );
  }

  /** What Tcl would have quoted in place of this, or nothing. Both are hexadecimal UTF-8, which no locale alters. */
  original(quote: string, files: number[]): string {
    const text = Buffer.from(quote, 'hex').toString();
    for (const id of files.toReversed()) {
      const found = this.quotes.get(id)?.(text);
      if (found !== undefined) return Buffer.from(found).toString('hex');
    }
    return '';
  }

  /** The names that these files may give to return options. */
  catchers(paths: string[]): string[] {
    return paths.flatMap((path) => {
      const stat = statOf(path);
      if (!stat?.isFile() || stat.size > MAX_SOURCE_BYTES) return [];
      const key = `${stat.mtimeMs} ${stat.size} ${path}`;
      const names = this.names.get(key) ?? catcherNames(readFileSync(path, 'latin1').replaceAll('\r', '\n'));
      this.names.set(key, names);
      return names;
    });
  }
}
