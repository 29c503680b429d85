/** Reads and checks `tcl-test.json`. */
import { readFileSync } from 'node:fs';
import { parseJson, type JsonError } from '../../interp/syntax/json-text';
import { causeOf, UserError } from '../model/user-error';
import { decodeText } from '../files/user-text';
import type { Given } from './flags';
import { checkGiven } from './given';

function parse(path: string): unknown {
  let text: string;
  try {
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new UserError(`cannot read ${path}: ${causeOf(error)}`);
  }
  try {
    return parseJson(text);
  } catch (error) {
    const { message, line } = error as JsonError;
    throw new UserError(`${path}:${line}: this is not valid JSON: ${message}`);
  }
}

export function readConfig(path: string): Given {
  const config = parse(path);
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new UserError(`${path}: it must hold an object, such as { "lib": ["lib"] }`);
  }
  return checkGiven(config, path);
}
