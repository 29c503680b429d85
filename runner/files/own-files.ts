/**
 * Files whose names we choose, such as `options.json` and `index.html`, may land among the user's own. So each of
 * ours carries a mark that its readers ignore, and only a marked file is replaced or removed. Unlike a list of
 * what we wrote, a mark survives a copy to another machine and two runs at once.
 */
import * as fs from 'node:fs';
import { extname, join } from 'node:path';
import { isStaged, type StagedFile, stageFile, writing } from './atomic-write';
import { inBlocks, type Content } from '../model/content';
import { errorCode, UserError } from '../model/user-error';

interface Mark {
  at: 'start' | 'end';
  text: string;
}

const MARKUP: Mark = { at: 'end', text: '\n<!-- Written by tcl-test -->\n' };
const COMMENT: Mark = { at: 'end', text: '\n/* Written by tcl-test */\n' };

const MARKS: Record<string, Mark> = {
  // JSON has no comments, and an istanbul map no room for another key.
  '.json': { at: 'end', text: '\t \t\t \t\n' },
  '.info': { at: 'start', text: 'TN:tcl_test\n' },
  '.html': MARKUP,
  '.svg': MARKUP,
  '.xml': MARKUP,
};

/** Scripts and style sheets take a comment, and an image ignores what follows its end. */
function markFor(name: string): Mark {
  return MARKS[extname(name)] ?? COMMENT;
}

/** `name` tells the format, when the user has chosen a path that does not. */
export function* marked(name: string, content: Content): Iterable<string | Buffer> {
  const { at, text } = markFor(name);
  if (at === 'start') yield text;
  yield* inBlocks(content);
  if (at === 'end') yield text;
}

export function ownerOf(path: string, name = path): 'nobody' | 'us' | 'user' {
  const { at, text } = markFor(name);
  let descriptor: number | undefined;
  try {
    if (!fs.statSync(path).isFile()) return 'user';
    descriptor = fs.openSync(path, 'r');
    const found = Buffer.alloc(text.length);
    const position = at === 'start' ? 0 : Math.max(0, fs.fstatSync(descriptor).size - text.length);
    fs.readSync(descriptor, found, 0, text.length, position);
    return found.toString() === text ? 'us' : 'user';
  } catch (error) {
    return ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') ? 'nobody' : 'user';
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function inTheWay(path: string): string {
  return `cannot write ${path}: a file that tcl-test did not write is in the way. Move it, or choose another place.`;
}

export function refuseUsersFile(path: string): void {
  if (ownerOf(path) === 'user') throw new UserError(inTheWay(path));
}

export function removeOwnFile(path: string, name = path): void {
  if (ownerOf(path, name) === 'us') writing(path, () => fs.rmSync(path, { force: true }));
}

/** Writes every file before it replaces any, so that a failure leaves the earlier set whole. Returns their paths. */
export function writeOwnFiles(
  folder: string,
  files: Iterable<[name: string, content: Content]>,
): Set<string> {
  const staged = new Map<string, StagedFile>();
  try {
    for (const [name, content] of files) {
      const path = join(folder, name);
      refuseUsersFile(path);
      staged.get(path)?.discard();
      staged.set(path, stageFile(path, marked(name, content)));
    }
    for (const file of staged.values()) file.commit();
  } finally {
    for (const file of staged.values()) file.discard();
  }
  return new Set(staged.keys());
}

/** Removes our files below a folder, but for those to keep and those that another run is writing. It follows no symbolic link. */
export function removeOwnFilesBelow(folder: string, keep: Set<string>): void {
  for (const entry of writing(folder, () => fs.readdirSync(folder, { withFileTypes: true }))) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeOwnFilesBelow(path, keep);
    else if (entry.isFile() && !keep.has(path) && !isStaged(entry.name)) removeOwnFile(path);
  }
}
