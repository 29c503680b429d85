/** Writes `run.json` into `--out`, unless a file of the user's has that name. */
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { checkWritable, writeAtomically } from '../files/atomic-write';
import { jsonPieces } from '../model/json-pieces';
import { SAVED_RUN_FORMAT, SAVED_RUN_NAME, type SavedRun } from '../model/saved-run';
import { UserError } from '../model/user-error';
import { statOf } from '../files/paths';
import { inTheWay, marked, ownerOf } from '../files/own-files';

/** The document, its run, the files, a file, its tests: each test is then one line, and so is each list of counts. */
const DEPTH_OF_A_TEST = 5;

/** A saved run that was cut short has lost its mark, and is known by its first key. */
function beginsAsOurs(path: string): boolean {
  if (!statOf(path)?.isFile()) return false;
  const start = Buffer.alloc(64);
  try {
    const descriptor = openSync(path, 'r');
    readSync(descriptor, start);
    closeSync(descriptor);
  } catch {
    return false;
  }
  return start.toString().startsWith(`{\n  "format": "${SAVED_RUN_FORMAT}"`);
}

export function isUsersRunFile(out: string): boolean {
  const path = join(out, SAVED_RUN_NAME);
  return ownerOf(path) === 'user' && !beginsAsOurs(path);
}

function usablePath(out: string): string {
  const path = join(out, SAVED_RUN_NAME);
  if (isUsersRunFile(out)) throw new UserError(inTheWay(path));
  return path;
}

/** Throws what saving a run would, as far as that can be known beforehand. */
export function checkSavedRun(out: string): void {
  checkWritable(usablePath(out));
}

function* document(saved: SavedRun): Iterable<string> {
  yield* jsonPieces(saved, DEPTH_OF_A_TEST);
  yield '\n';
}

export function writeSavedRun(saved: SavedRun, out: string): void {
  writeAtomically(usablePath(out), marked(SAVED_RUN_NAME, document(saved)));
}
