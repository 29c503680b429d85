/** Reads a saved run, and refuses one that is cut short, damaged or from a later release. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as v from 'valibot';
import type { Run } from '../model/run';
import { SAVED_RUN_FORMAT, SAVED_RUN_NAME, SAVED_RUN_VERSION, type SavedRun } from '../model/saved-run';
import { causeOf, errorCode, UserError } from '../model/user-error';
import { statOf } from '../files/paths';
import { savedRunSchema } from './schema';

function readText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\ufeff/, '');
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
    throw new UserError(`there is no saved run at ${path}. Each run of the tests saves one in its --out.`);
  }
}

function parse(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch {
    throw new UserError(
      `${path} is cut short or damaged: it is not valid JSON. Copy it again, or run the tests again.`,
    );
  }
}

/** `place` is the folder that holds the saved run, or the file itself under any name. */
export function savedRunPath(place: string): string {
  const isFile = basename(place) === SAVED_RUN_NAME || statOf(place)?.isFile();
  return isFile ? place : join(place, SAVED_RUN_NAME);
}

export function openSavedRun(place: string): SavedRun {
  const path = savedRunPath(place);
  const data = parse(path);
  if (!v.is(v.object({ format: v.literal(SAVED_RUN_FORMAT), version: v.number() }), data))
    throw new UserError(`${path} is not a saved run of tcl-test.`);
  if (data.version > SAVED_RUN_VERSION) {
    throw new UserError(
      `${path} was saved by a newer tcl-test, in format version ${data.version}. ` +
        `This one reads up to version ${SAVED_RUN_VERSION}: upgrade it.`,
    );
  }
  const [issue] = v.safeParse(savedRunSchema, data, { abortEarly: true }).issues ?? [];
  if (issue) throw new UserError(`${path} is damaged at ${v.getDotPath(issue)}: ${issue.message}`);
  // The data itself rather than the schema's copy, which lacks the keys that a later release has added.
  return data as SavedRun;
}

export function readSavedRun(folder: string): Run {
  return openSavedRun(folder).run;
}
