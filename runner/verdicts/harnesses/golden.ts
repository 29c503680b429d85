/** `--golden`: a script passes if it prints what the file beside it holds. `--update` makes that so. */
import { readFileSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { projectPath, statOf } from '../../files/paths';
import type { Failure } from '../../model/run';
import { causeOf } from '../../model/user-error';

/** A report holds this much of each text, from a little before the first difference. */
const SHOWN_CHARACTERS = 64 * 1024;
const LINES_BEFORE = 3;

/** `slack.ok` for `slack.tcl`. */
export function goldenPath(script: string, extension: string): string {
  return script.slice(0, script.length - extname(script).length) + extension;
}

/** For finding tests: a script of any name is one if it has a golden file. */
export function hasGoldenFile(script: string, extension: string | undefined): boolean {
  if (extension === undefined || script.endsWith(extension)) return false;
  return /\.(tcl|test|exp|do)$/.test(script) && Boolean(statOf(goldenPath(script, extension))?.isFile());
}

/** Byte for byte, but for line ends, which git and Windows change. */
function comparable(bytes: Buffer): string {
  return bytes.toString('latin1').replaceAll('\r\n', '\n');
}

function difference(name: string, golden: string, printed: string): Failure {
  const [expected, actual] = [golden.split('\n'), printed.split('\n')];
  const found = expected.findIndex((line, index) => line !== actual[index]);
  const at = found < 0 ? expected.length - 1 : found;
  const isLong = Math.max(golden.length, printed.length) > SHOWN_CHARACTERS;
  const shown = (lines: string[]): string => {
    const text = lines.slice(isLong ? Math.max(at - LINES_BEFORE, 0) : 0).join('\n');
    return Buffer.from(text.slice(0, SHOWN_CHARACTERS), 'latin1').toString();
  };
  return {
    message: `the output differs from ${name}, first on line ${at + 1}`,
    expected: shown(expected),
    actual: shown(actual),
    hint: 'If the new output is right, add --update.',
  };
}

export interface GoldenOutcome {
  failure?: Failure;
  remark?: string;
}

/** `path` is the golden file, absolute. `printed` is undefined if there was too much to keep. */
export function compareWithGolden(
  root: string,
  path: string,
  printed: Buffer | undefined,
  mayUpdate: boolean,
): GoldenOutcome {
  const name = projectPath(root, path);
  if (!printed) return { failure: { message: `the script printed too much to compare with ${name}` } };
  try {
    const golden = statOf(path) && comparable(readFileSync(path));
    if (golden === comparable(printed)) return {};
    if (mayUpdate) {
      writeFileSync(path, printed);
      return { remark: `--update ${golden === undefined ? 'wrote' : 'rewrote'} ${name}` };
    }
    if (golden !== undefined) return { failure: difference(name, golden, comparable(printed)) };
    return { failure: { message: `there is no ${name} to compare with`, hint: 'Write it with --update.' } };
  } catch (error) {
    return { failure: { message: `cannot use ${name}: ${causeOf(error)}` } };
  }
}
