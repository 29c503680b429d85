/** The project as it was when the run began. Nothing runs here: each scratch copy is made, and mended, from it. */
import * as fs from 'node:fs';
import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { isByProduct } from '../../choose/by-products';
import type { Settings } from '../../config/settings';
import type { Workspace } from '../../execute/workspace';
import { isOutside, projectPath, statOf } from '../../files/paths';
import { errorCode, UserError } from '../../model/user-error';

const NOT_COPIED = new Set(['.git', '.hg', '.svn', 'node_modules']);
const MOST_BYTES = 2 ** 31;
const MOST_ENTRIES = 200_000;

/** How many of the folders above the root a copy has, under their own names. */
const ANCESTORS = 2;

export type Entry =
  | { kind: 'folder'; mode: number }
  | { kind: 'file'; stats: fs.Stats }
  /** `target` is absolute. One within the project is moved with it. */
  | { kind: 'link'; target: string };

export class Snapshot {
  readonly root: string;
  /** By project path, each folder before what it holds. */
  readonly entries = new Map<string, Entry>();
  /** The names of the root's last folders, which a copy keeps since tests may go by them. */
  readonly names: string[];
  private bytes = 0;

  constructor(
    readonly settings: Settings,
    private readonly workspace: Workspace,
  ) {
    const { root } = settings;
    this.root = workspace.fresh('project');
    this.names = relative(parse(root).root, root)
      .split(sep)
      .filter(Boolean)
      .slice(-ANCESTORS - 1);
    this.list('');
    fs.mkdirSync(this.root);
    for (const [path, entry] of this.entries) {
      try {
        if (entry.kind === 'folder') fs.mkdirSync(join(this.root, path));
        else if (entry.kind === 'file')
          fs.copyFileSync(join(root, path), join(this.root, path), fs.constants.COPYFILE_FICLONE);
      } catch (error) {
        // A file that cannot be read, or has just gone, is as little use to the tests.
        if (!['EACCES', 'ENOENT'].includes(errorCode(error) ?? '')) throw error;
        this.entries.delete(path);
      }
    }
  }

  /** Undefined for a path that is no file of the project. */
  read(path: string): Buffer | undefined {
    return this.entries.get(path)?.kind === 'file' ? fs.readFileSync(join(this.root, path)) : undefined;
  }

  /** What stands beside the root, and beside the folders above it: by the path from the root, with `..`. */
  *neighbours(): Iterable<[path: string, target: string]> {
    let folder = this.settings.root;
    for (let up = 1; up < this.names.length; up++, folder = dirname(folder)) {
      for (const name of namesIn(dirname(folder))) {
        const target = join(dirname(folder), name);
        if (name !== basename(folder) && target !== this.workspace.path)
          yield [`${'../'.repeat(up)}${name}`, target];
      }
    }
  }

  private list(folder: string): void {
    const { root } = this.settings;
    for (const name of namesIn(join(root, folder))) {
      const path = folder ? `${folder}/${name}` : name;
      const absolute = join(root, path);
      const stats = fs.lstatSync(absolute, { throwIfNoEntry: false });
      if (!stats || NOT_COPIED.has(name) || absolute === this.workspace.path) continue;
      if (stats.isSymbolicLink()) {
        const target = statOf(absolute)
          ? fs.realpathSync(absolute)
          : resolve(dirname(absolute), fs.readlinkSync(absolute));
        this.entries.set(path, { kind: 'link', target });
      } else if (stats.isDirectory()) {
        this.entries.set(path, { kind: 'folder', mode: stats.mode });
        this.list(path);
      } else if (stats.isFile() && !this.isOurs(path)) {
        this.entries.set(path, { kind: 'file', stats });
        this.bytes += stats.size;
      }
      if (this.bytes > MOST_BYTES || this.entries.size > MOST_ENTRIES) {
        throw new UserError(
          `${root} is too large to copy for each job: it holds more than 2 GB, or 200,000 files. ` +
            'Start from the folder of the project, or put a tcl-test.json there.',
        );
      }
    }
  }

  /** `--out` may be a folder that the user's files are in too, so a Tcl file there is still copied. */
  private isOurs(path: string): boolean {
    const isInOut = !isOutside(projectPath(this.settings.out, join(this.settings.root, path)));
    return isInOut && /\.(json|html|css|js|info|xml)$/.test(path) && isByProduct(this.settings, path);
  }
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch (error) {
    if (errorCode(error) === 'EACCES') return [];
    throw error;
  }
}
