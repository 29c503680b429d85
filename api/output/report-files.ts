/** Reports that go to a file or a folder: checking the place before the tests run, and writing there afterwards. */
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Detail } from '../../reporters/reporter';
import { checkWritable, writeAtomically, writing } from '../../runner/files/atomic-write';
import { statOf } from '../../runner/files/paths';
import type { Run } from '../../runner/model/run';
import type { FileDestination } from './destinations';
import {
  marked,
  refuseUsersFile,
  removeOwnFile,
  removeOwnFilesBelow,
  writeOwnFiles,
} from '../../runner/files/own-files';
import { invocation } from './invocation';

/** The file that a reader opens. */
export function entryOf({ reporter, path }: FileDestination): string {
  return reporter.kind === 'folder' ? join(path, 'index.html') : path;
}

export function checkDestination(destination: FileDestination): void {
  checkWritable(entryOf(destination));
  if (destination.reporter.kind === 'folder' || !destination.chosen) refuseUsersFile(entryOf(destination));
}

/** False when there was nothing to write: a coverage report of no file would read as 0% or 100%. */
export async function writeReportFile(
  run: Run,
  { reporter, path, chosen }: FileDestination,
  detail: Detail,
): Promise<boolean> {
  if (reporter.kind === 'folder') {
    const written = writeOwnFiles(path, (await reporter.load())(run));
    // A folder that the user chose may hold other reports of ours.
    if (!chosen) removeOwnFilesBelow(path, written);
  } else if (reporter.kind === 'coverage') {
    if (!run.coverage || Object.keys(run.coverage.files).length === 0) {
      removeOwnFile(path, reporter.name);
      return false;
    }
    writeAtomically(path, marked(reporter.name, (await reporter.load())(run.coverage, run.root)));
  } else {
    writeAtomically(path, await reporter.open(undefined, invocation, detail).report(run));
  }
  return true;
}

const GITLAB_COBERTURA_BYTES = 10 * 2 ** 20;

/** GitLab drops a larger Cobertura file without a word. */
export function sizeWarning({ name, path }: FileDestination): string[] {
  if (name !== 'cobertura' || (statOf(path)?.size ?? 0) <= GITLAB_COBERTURA_BYTES) return [];
  return [`${path} is larger than the 10 MiB that GitLab reads. Measure less with --include or --exclude.`];
}

/** Other commands of the same step write to this file too, so it is added to and not replaced. */
export async function appendJobSummary(run: Run): Promise<void> {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (!path) return;
  const { githubSummary } = await import('../../reporters/github');
  writing(path, () => appendFileSync(path, [...githubSummary(run)].join('')));
}
