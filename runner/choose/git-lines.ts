/** Asks git which lines of the working tree are new or changed since a revision. */
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { projectPath, statOf } from '../files/paths';
import type { Hunk } from '../model/changes';
import { UserError } from '../model/user-error';
import { baseOf, git, GitRefusal, repositoryOf, untrackedFiles } from './git-changes';

/** How many paths go on one command line. Windows allows it 32,767 characters. */
const BATCH = 100;

/** Whatever the user's git config says, the patch has this form. A change of line ends alone is none to Tcl. */
const PATCH = [
  ...['--unified=0', '--inter-hunk-context=0', '--find-renames', '--text', '--ignore-cr-at-eol'],
  ...['--no-color', '--no-ext-diff', '--no-textconv', '--src-prefix=a/', '--dst-prefix=b/'],
];

export interface ChangedLines {
  base: string;
  /** By project path. A file that was only moved, or only lost lines, has no entry. */
  files: Map<string, Hunk[]>;
}

function asDiffError<T>(ask: () => T): T {
  try {
    return ask();
  } catch (error) {
    if (!(error instanceof GitRefusal)) throw error;
    throw new UserError(`--diff: git cannot tell what changed: ${error.message}`);
  }
}

/** Throws a UserError that says what to fetch, if git cannot compare with the revision. */
export function checkRevision(root: string, revision: string): void {
  asDiffError(() => baseOf(repositoryOf(root), revision, '--diff'));
}

/**
 * git sees that a file was moved only if both names are in its index. So the untracked files are added to a copy of
 * the index, with a store of objects to go with it, and the repository stays as it is.
 */
function withUntracked<T>(top: string, names: string[], use: (env?: NodeJS.ProcessEnv) => T): T {
  if (names.length === 0) return use();
  const gitPath = (name: string): string =>
    resolve(top, git(top, ['rev-parse', '--git-path', name]).replace(/\n$/, ''));
  const scratch = mkdtempSync(join(tmpdir(), 'tcl-test-diff-'));
  try {
    const env = {
      GIT_INDEX_FILE: join(scratch, 'index'),
      GIT_OBJECT_DIRECTORY: join(scratch, 'objects'),
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(gitPath('objects')),
    };
    mkdirSync(env.GIT_OBJECT_DIRECTORY);
    const index = gitPath('index');
    const stats = statOf(index);
    if (stats) {
      copyFileSync(index, env.GIT_INDEX_FILE);
      // git rereads the files that are as new as the index, since they may have changed unseen.
      utimesSync(env.GIT_INDEX_FILE, stats.atime, stats.mtime);
    }
    const add = ['--literal-pathspecs', '-c', 'core.splitIndex=false', 'add', '--intent-to-add', '--'];
    for (let at = 0; at < names.length; at += BATCH) git(top, [...add, ...names.slice(at, at + BATCH)], env);
    return use(env);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function hunksOf(patch: string): Hunk[] {
  return patch.split(/\n(?=@@ )/).flatMap((part) => {
    const [, first, count = '1'] = /^@@ -[\d,]+ \+(\d+)(?:,(\d+))? @@/.exec(part) ?? [];
    if (first === undefined || count === '0') return [];
    const removed = part.split('\n').flatMap((line) => (line.startsWith('-') ? line.slice(1) : []));
    return { first: Number(first), last: Number(first) + Number(count) - 1, removed: removed.join('\n') };
  });
}

/** For each file that is there now and differs: its name, after its former name if it was moved. */
function differingFiles(top: string, base: string, env?: NodeJS.ProcessEnv): string[][] {
  const fields = git(top, ['diff', '--name-status', '--find-renames', '-z', base, '--'], env).split('\0');
  const files: string[][] = [];
  for (let at = 0, status; (status = fields[at++]);) {
    const names = fields.slice(at, (at += /^[RC]/.test(status) ? 2 : 1));
    if (status !== 'D') files.push(status.startsWith('C') ? names.slice(1) : names);
  }
  return files;
}

/** Committed, staged, edited and untracked lines alike. `isWanted` takes a project path. Throws a UserError. */
export function changedLines(
  root: string,
  revision: string,
  isWanted: (path: string) => boolean,
): ChangedLines {
  return asDiffError(() => {
    const top = repositoryOf(root);
    const base = baseOf(top, revision, '--diff');
    const pathOf = (name: string): string => projectPath(root, join(top, name));
    const untracked = untrackedFiles(top).filter((name) => isWanted(pathOf(name)));
    return withUntracked(top, untracked, (env) => {
      const files = new Map<string, Hunk[]>();
      for (const names of differingFiles(top, base, env)) {
        const path = pathOf(names.at(-1) as string);
        if (!isWanted(path)) continue;
        const hunks = hunksOf(git(top, ['--literal-pathspecs', 'diff', ...PATCH, base, '--', ...names], env));
        if (hunks.length > 0) files.set(path, hunks);
      }
      return { base, files };
    });
  });
}
