/** The value that was given for one setting, and the ways to read it. A complaint names the place that gave it. */
import { resolve } from 'node:path';
import { orUndefined, parseList } from '../../interp/syntax/parse';
import { wordValue } from '../../interp/syntax/words';
import { statOf } from '../files/paths';
import { spelledAsOnDisk } from '../files/system-paths';
import { didYouMean } from '../model/nearest';
import { UserError } from '../model/user-error';

/** As typed, or as `tcl-test.json` has it. A list is always an array. */
export type Raw = string | number | boolean | string[];

export class Value {
  /** `folder` is what its paths are relative to: the current one for a flag, and the root for a key or a default. */
  constructor(
    readonly raw: Raw | undefined,
    private readonly place: string,
    private readonly folder: string,
  ) {}

  refuse(complaint: string): never {
    throw new UserError(`${this.place}: ${complaint}`);
  }

  list(): string[] {
    const value = this.raw ?? [];
    const items = Array.isArray(value) ? value : [String(value)];
    return items.includes('') ? this.refuse('the value is empty') : items;
  }

  text(): string | undefined {
    return this.list()[0];
  }

  commaList(): string[] {
    return this.list().flatMap((item) => item.split(/[\s,]+/).filter(Boolean));
  }

  /** The elements of a Tcl list, or undefined if it is not one. */
  private static elements(item: string): string[] | undefined {
    return orUndefined(() => parseList(item))?.map((word) => wordValue(item, word) ?? '');
  }

  /** A string is a Tcl list. An array is its elements already. */
  tclList(): string[] {
    if (Array.isArray(this.raw)) return this.raw;
    const text = String(this.raw ?? '');
    return Value.elements(text) ?? this.refuse(`"${text}" is not a Tcl list`);
  }

  /** A value with spaces is a Tcl list of patterns, as it is to tcltest, and also one pattern for a name with spaces. */
  testPatterns(): string[] {
    return this.list().flatMap((item) => [item, ...((/[\s{]/.test(item) && Value.elements(item)) || [])]);
  }

  choice<const T extends string>(value: string, choices: readonly T[]): T {
    return (
      choices.find((choice) => choice === value) ??
      this.refuse(`"${value}" is not known. ${didYouMean(value, choices)}`)
    );
  }

  number(fallback: number, least: number, isWhole = true): number {
    const text = this.text();
    const value = text === undefined ? fallback : Number(text);
    if (value >= least && (isWhole ? Number.isInteger(value) : Number.isFinite(value))) return value;
    return this.refuse(`"${text}" is not a ${isWhole ? 'whole ' : ''}number of ${least} or more`);
  }

  path(path: string): string {
    return spelledAsOnDisk(resolve(this.folder, path));
  }

  /** `NAME=FILE`, or `NAME VERSION=FILE`. */
  packageFiles(): { name: string; version?: string; path: string }[] {
    return this.list().map((item) => {
      const [, name, version, file] = /^([^\s=]+)(?: +(\d[\d.ab]*))?=(.+)$/s.exec(item) ?? [];
      if (!name || !file) return this.refuse(`"${item}" is not PACKAGE=FILE, such as mine=src/mine.tcl`);
      const path = this.path(file);
      return statOf(path)?.isFile() ? { name, version, path } : this.refuse(`there is no file ${file}`);
    });
  }

  existing(kind: 'file' | 'folder' | 'file or folder'): string[] {
    return this.list().map((given) => {
      const path = this.path(given);
      const stats = statOf(path);
      return stats && kind.includes(stats.isDirectory() ? 'folder' : 'file')
        ? path
        : this.refuse(`there is no ${kind} ${given}`);
    });
  }
}
