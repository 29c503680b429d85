/** Asks git what differs from a revision: committed, staged, edited, deleted or untracked. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { causeOf, errorCode, UserError } from '../model/user-error';
import { projectPath, statOf } from '../files/paths';

export class GitRefusal extends Error {}

export function git(folder: string, args: string[], env?: NodeJS.ProcessEnv): string {
  const { status, stdout, stderr, error } = spawnSync('git', ['--no-optional-locks', ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (error) throw new GitRefusal(errorCode(error) === 'ENOENT' ? 'git is not installed' : causeOf(error));
  if (status !== 0) throw new GitRefusal(stderr.split('\n')[0]?.replace(/^fatal: /, ''));
  return stdout;
}

function answer(folder: string, ...args: string[]): string | undefined {
  try {
    return git(folder, args).trim();
  } catch (error) {
    if (error instanceof GitRefusal) return undefined;
    throw error;
  }
}

function commitOf(top: string, revision: string): string | undefined {
  return answer(top, 'rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
}

/** The command that brings a revision that this clone lacks, with the history that leads to it. */
function fetchCommand(top: string, revision: string, isShallow: boolean): string {
  const remotes = answer(top, 'remote')?.split('\n').filter(Boolean) ?? [];
  const named = remotes.find((name) => revision.startsWith(`${name}/`));
  const remote = named ?? (remotes.includes('origin') ? 'origin' : (remotes[0] ?? 'origin'));
  const name = revision.slice(named ? named.length + 1 : 0).replace(/[~^].*/, '');
  let wanted = ` ${name}:${named ? `refs/remotes/${named}/` : ''}${name}`;
  if (/^[0-9a-f]{40}$/.test(name)) wanted = ` ${name}`;
  else if (
    /^([0-9a-f]{7,}|@)$/.test(name) ||
    answer(top, 'rev-parse', '--verify', '--quiet', revision.replace(/[~^].*/, ''))
  )
    wanted = '';
  return `git fetch ${isShallow ? '--unshallow ' : ''}${remote}${wanted}`;
}

/** For a name that is no revision: the remote's branch of that name, or the main branch under its other usual name. */
function likelyBranch(top: string, revision: string): string | undefined {
  const swapped = revision.replace(/(?<=^|\/)(main|master)$/, (name) =>
    name === 'main' ? 'master' : 'main',
  );
  return [`origin/${revision}`, swapped].find((name) => commitOf(top, name));
}

/** Where the current branch left the revision: what others have added there since is not in this checkout. */
export function baseOf(top: string, revision: string, flag: '--changed' | '--diff'): string {
  if (revision.startsWith('-')) throw new UserError(`${flag}: git knows no revision ${revision}.`);
  const commit = commitOf(top, revision);
  const base = commit && answer(top, 'merge-base', commit, 'HEAD');
  if (base) return base;
  if (revision === 'HEAD') throw new GitRefusal('the repository has no commit yet');
  const isShallow = answer(top, 'rev-parse', '--is-shallow-repository') === 'true';
  // Too many files only make --changed slower. Too many lines would make the figure of --diff untrue.
  if (commit && (!isShallow || flag === '--changed')) return commit;
  const fetch = fetchCommand(top, revision, isShallow);
  if (commit)
    throw new UserError(
      `${flag}: this shallow clone does not reach back to where it left ${revision}. Run: ${fetch}`,
    );
  let advice = answer(top, 'remote') ? ` If it is not fetched yet, run: ${fetch}` : '';
  if (isShallow) advice = ` This is a shallow clone. Run: ${fetch}`;
  const likely = likelyBranch(top, revision);
  if (likely) advice = ` Did you mean ${likely}?${advice}`;
  if (flag === '--changed' && statOf(revision)) advice = ' Put paths before --changed.';
  throw new UserError(`${flag}: git knows no revision ${revision}.${advice}`);
}

/** The folder of the repository that tracks the root. */
export function repositoryOf(root: string): string {
  const top = git(root, ['rev-parse', '--show-toplevel']).replace(/\n$/, '');
  if (answer(root, 'check-ignore', '.') !== undefined) throw new GitRefusal('it ignores this folder');
  return top;
}

export function untrackedFiles(top: string): string[] {
  return git(top, ['ls-files', '--others', '--exclude-standard', '-z']).split('\0').filter(Boolean);
}

/** Project paths, from anywhere in the repository; or why git cannot tell. */
export function gitChanges(root: string, revision: string): string[] | string {
  try {
    const top = repositoryOf(root);
    const base = baseOf(top, revision, '--changed');
    const edited = git(top, ['diff', '--name-only', '--no-renames', '-z', base, '--']).split('\0');
    return [...edited.filter(Boolean), ...untrackedFiles(top)].map((name) =>
      projectPath(root, join(top, name)),
    );
  } catch (error) {
    if (error instanceof GitRefusal) return `git cannot tell what changed: ${error.message}`;
    throw error;
  }
}
