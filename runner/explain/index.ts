/** Adds to each failure of a run where it is in the project's code, and where its values differ. */
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { decodeSource } from '../../interp/syntax/source-text';
import { statOf } from '../files/paths';
import type { Failure, FileError, FileResult, Run } from '../model/run';
import { type Place, placeOrigin, stackOrigin } from './origin';
import { SourceCommands } from './source-commands';
import { valueDifferences } from './values';

/** A larger file is generated data, and would take long to read. */
const LARGEST_FILE = 4 * 2 ** 20;

/** The agent cuts a longer value short, and its end would then seem to differ. */
const LONGEST_VALUE = 65_536;

class ProjectFiles {
  private readonly known = new Map<string, SourceCommands | undefined>();

  constructor(private readonly run: Run) {}

  /** Undefined for a file that cannot be read. */
  open(path: string): SourceCommands | undefined {
    if (!this.known.has(path)) {
      const measured = this.run.coverage?.files[path];
      const text = measured?.text ?? this.read(resolve(this.run.root, path));
      this.known.set(
        path,
        text === undefined ? undefined : new SourceCommands(path, text, measured?.statements),
      );
    }
    return this.known.get(path);
  }

  place(path: string, line: number | undefined): Place | undefined {
    const file = line ? this.open(path) : undefined;
    return file && line ? { file, line } : undefined;
  }

  /** The project's own code that a test file ran. A copy of tcltest is not that, and what `--include` names is. */
  ranBy({ path, loaded, loadedOutside = [], tests }: FileResult): SourceCommands[] {
    const included = loadedOutside.filter((each) => this.run.coverage?.files[each]);
    return [...new Set([path, ...loaded, ...included, ...tests.flatMap(({ file }) => file ?? [])])]
      .filter((each) => !/^tcltest(-[\d.]+)?\.(tcl|tm)$/.test(basename(each)))
      .flatMap((each) => this.open(each) ?? []);
  }

  private read(absolute: string): string | undefined {
    const stats = statOf(absolute);
    if (!stats?.isFile() || stats.size > LARGEST_FILE) return undefined;
    try {
      const bytes = readFileSync(absolute);
      return bytes.includes(0) ? undefined : decodeSource(bytes, 'utf-8')?.text;
    } catch {
      return undefined;
    }
  }
}

function addDifferences(failure: Failure): void {
  const { message, expected, actual, match } = failure;
  if (expected === undefined || actual === undefined || match !== undefined) return;
  if (Math.max(expected.length, actual.length) > LONGEST_VALUE) return;
  const differences = valueDifferences(expected, actual, message !== 'wrong result');
  if (differences.length > 0) failure.differences = differences;
}

function explainFile(file: FileResult, files: ProjectFiles): void {
  let ran: SourceCommands[] | undefined;
  const addOrigin = (failure: Failure | FileError, test?: Place, exact?: Place): void => {
    const origin =
      (failure.stack ? stackOrigin(failure.stack, (ran ??= files.ranBy(file)), test) : undefined) ??
      (exact ? placeOrigin(exact, false) : test && placeOrigin(test, true));
    if (origin) failure.origin = origin;
  };
  const { path, tests, error } = file;
  let running: Place | undefined;
  for (const { name, failure, line, file: definedIn = path } of tests) {
    if (!failure) continue;
    const place = files.place(definedIn, line);
    if (name === error?.test) running = place;
    addOrigin(failure, place);
    addDifferences(failure);
  }
  if (error) addOrigin(error, running, files.place(error.file ?? path, error.line));
}

export function explainFailures(run: Run): void {
  const files = new ProjectFiles(run);
  for (const file of run.files) explainFile(file, files);
}
