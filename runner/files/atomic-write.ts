/** Writes a file under a temporary name and then renames it, so that a reader finds the old file or the new one, whole. */
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { inBlocks, type Content } from '../model/content';
import { causeOf, UserError } from '../model/user-error';

/** A file that is written but not yet in place. */
export interface StagedFile {
  commit(): void;
  /** Removes the temporary file. Harmless after `commit`. */
  discard(): void;
}

/** Turns the system's refusal into a message that names the file. Any other error is a fault of ours, and passes. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new UserError(`cannot write ${path}: ${causeOf(error)}`);
  }
}

/** Where a symbolic link leads, even if nothing is there yet. Renaming onto the link itself would replace it. */
function destination(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return destination(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/** Whether a name is that of a file that some run has staged, and may be about to put in place. */
export function isStaged(name: string): boolean {
  return /^\.tcl-test-.*\.tmp$/.test(name);
}

function fill(descriptor: number, content: Content): void {
  try {
    for (const block of inBlocks(content)) fs.writeFileSync(descriptor, block);
  } finally {
    fs.closeSync(descriptor);
  }
}

function stage(path: string, content: Content): StagedFile {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw new UserError(`cannot write ${path}: it is a folder`);
  // A device or a named pipe must stay what it is.
  if (existing && !existing.isFile())
    return { commit: () => fill(fs.openSync(path, 'w'), content), discard() {} };
  const target = destination(path);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), `.tcl-test-${unique}.tmp`);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  const descriptor = fs.openSync(temporary, 'wx', 0o600);
  try {
    fill(descriptor, content);
  } catch (error) {
    discard();
    throw error;
  }
  const commit = (): void => {
    fs.chmodSync(temporary, existing?.mode ?? 0o666 & ~process.umask());
    fs.renameSync(temporary, target);
  };
  return { commit, discard };
}

/** Writes the content beside `path`, making the folder if need be. Stage several files to replace all or none. */
export function stageFile(path: string, content: Content): StagedFile {
  return writing(path, () => {
    fs.mkdirSync(dirname(path), { recursive: true });
    const { commit, discard } = stage(path, content);
    return { commit: () => writing(path, commit), discard };
  });
}

/** Throws a UserError that names the file and the cause, and then leaves the earlier file as it was. */
export function writeAtomically(path: string, content: Content): void {
  const staged = stageFile(path, content);
  try {
    staged.commit();
  } finally {
    staged.discard();
  }
}

/** Throws what writing `path` would, as far as that can be known beforehand. It makes no folder and leaves nothing. */
export function checkWritable(path: string): void {
  writing(path, () => {
    let missing = path;
    while (!fs.existsSync(dirname(missing)) && dirname(missing) !== missing) missing = dirname(missing);
    // Another run may be making the missing folder just now, so a name beside it is tried.
    const tried = missing === path ? path : `${missing}.${process.pid}`;
    // One byte needs a block, which a full disk does not have.
    stage(tried, '\n').discard();
  });
}
