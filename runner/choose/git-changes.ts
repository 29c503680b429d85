/** Asks git which files differ from a revision: committed, staged, edited, deleted or untracked. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { causeOf, errorCode, UserError } from '../model/user-error';
import { projectPath, statOf } from '../files/paths';

class GitRefusal extends Error {}

function git(folder: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync('git', ['--no-optional-locks', ...args], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error) throw new GitRefusal(errorCode(error) === 'ENOENT' ? 'git is not installed' : causeOf(error));
  if (status !== 0) throw new GitRefusal(stderr.split('\n')[0]?.replace(/^fatal: /, ''));
  return stdout;
}

function answer(folder: string, ...args: string[]): string | undefined {
  try {
    return git(folder, ...args).trim();
  } catch (error) {
    if (error instanceof GitRefusal) return undefined;
    throw error;
  }
}

/** Where the current branch left the revision: what others have added there since is not in this checkout. */
function baseOf(top: string, revision: string): string {
  const commit = revision.startsWith('-')
    ? undefined
    : answer(top, 'rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
  if (commit !== undefined) return answer(top, 'merge-base', commit, 'HEAD') ?? commit;
  if (revision === 'HEAD') throw new GitRefusal('the repository has no commit yet');
  const advice = statOf(revision) ? 'Put paths before --changed.' : 'A shallow clone may have to fetch it.';
  throw new UserError(`--changed: git knows no revision ${revision}. ${advice}`);
}

/** Project paths, from anywhere in the repository; or why git cannot tell. */
export function gitChanges(root: string, revision: string): string[] | string {
  try {
    const top = git(root, 'rev-parse', '--show-toplevel').replace(/\n$/, '');
    if (answer(root, 'check-ignore', '.') !== undefined) throw new GitRefusal('it ignores this folder');
    const edited = git(top, 'diff', '--name-only', '--no-renames', '-z', baseOf(top, revision), '--');
    const added = git(top, 'ls-files', '--others', '--exclude-standard', '-z');
    const names = `${edited}${added}`.split('\0').filter(Boolean);
    return names.map((name) => projectPath(root, join(top, name)));
  } catch (error) {
    if (error instanceof GitRefusal) return `git cannot tell what changed: ${error.message}`;
    throw error;
  }
}
