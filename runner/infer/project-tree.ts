/** The files of a project, listed and read at most once, within limits that keep a run in a huge folder quick. */
import { readdirSync, readFileSync, type Dirent } from 'node:fs';
import { resolve } from 'node:path';
import { statOf } from '../files/paths';
import { compareText } from '../model/order';

const MOST_FILES = 20_000;
const MOST_FOLDERS = 2000;
const DEEPEST = 6;
const LARGEST_READ = 4 * 2 ** 20;

/** Paths are project paths. */
export class ProjectTree {
  private listed?: string[];
  private readonly texts = new Map<string, string>();

  constructor(readonly root: string) {}

  /** The shallowest first, outside hidden folders and `node_modules`. */
  get files(): string[] {
    return (this.listed ??= this.list());
  }

  isFile(path: string): boolean {
    return statOf(resolve(this.root, path))?.isFile() ?? false;
  }

  /** Empty for a file that cannot be read. */
  text(path: string): string {
    let text = this.texts.get(path);
    if (text === undefined) {
      const absolute = resolve(this.root, path);
      const stats = statOf(absolute);
      try {
        text = stats?.isFile() && stats.size < LARGEST_READ ? readFileSync(absolute, 'utf8') : '';
      } catch {
        text = '';
      }
      this.texts.set(path, text);
    }
    return text;
  }

  /** The same, without the lines that are comments. */
  code(path: string): string {
    return this.text(path).replace(/^[ \t]*#.*/gm, '');
  }

  private list(): string[] {
    const files: string[] = [];
    const folders = [''];
    for (const [index, folder] of folders.entries()) {
      if (files.length > MOST_FILES || index > MOST_FOLDERS) break;
      for (const entry of this.entries(folder)) {
        const path = folder + entry.name;
        if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
        if (!entry.isDirectory()) files.push(path);
        else if (path.split('/').length <= DEEPEST) folders.push(`${path}/`);
      }
    }
    return files;
  }

  private entries(folder: string): Dirent[] {
    try {
      const entries = readdirSync(resolve(this.root, folder), { withFileTypes: true });
      return entries.sort((a, b) => compareText(a.name, b.name));
    } catch {
      return [];
    }
  }
}
