/** Advice for the failures that come from how a suite was started rather than from its code. */
import { readFileSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { FileResult } from '../model/run';
import { projectPath, statOf, walk } from '../files/paths';
import type { Settings } from '../config/settings';

/** How many files are looked at in the search for a package. */
const SEARCH_LIMIT = 20_000;
const SEARCHED_BYTES = 4 * 2 ** 20;
const LEAST_FREE_BYTES = 64 * 1024;

function workingFolderHint(missing: string, testFile: string, { root, cwd }: Settings): string | undefined {
  const name = isAbsolute(missing) && cwd === 'root' ? relative(root, missing) : missing;
  if (isAbsolute(name)) return undefined;
  if (cwd !== 'file' && statOf(join(dirname(testFile), name))) {
    return `${name} is ${name.includes('/') ? 'found from the folder of' : 'beside'} the test file. Run each file from its own folder with --cwd file.`;
  }
  if (cwd !== 'root' && statOf(join(root, name)))
    return `${name} is in the root. Run each file from there with --cwd root.`;
  return undefined;
}

/** Where in the project a package is, and what Tcl needs to find it there. */
function packageHint(root: string, name: string): string {
  const module = `/${name.replaceAll('::', '/')}-`;
  const says = (path: string, words: string): boolean =>
    (statOf(path)?.size ?? Infinity) < SEARCHED_BYTES &&
    `${readFileSync(path, 'latin1').replace(/\s+/g, ' ')} `.includes(`${words} ${name} `);
  const onPath = (folder: string): string =>
    `The package ${name} is in ${folder || '.'}. Put it on the search path with --lib ${folder || '.'}`;
  const scripts: string[] = [];
  let looked = 0;
  try {
    for (const path of walk(root)) {
      if (++looked > SEARCH_LIMIT) break;
      const relativePath = `/${projectPath(root, path)}`;
      if (path.endsWith('.tm') && relativePath.includes(module))
        return onPath(relativePath.slice(1, relativePath.lastIndexOf(module)));
      if (basename(path) === 'pkgIndex.tcl' && says(path, 'ifneeded'))
        return onPath(projectPath(root, dirname(path)));
      if (basename(path) === `${name.split('::').at(-1)}.tcl`) scripts.push(path);
    }
    const provider = scripts.find((path) => says(path, 'package provide'));
    if (provider) {
      return `${projectPath(root, provider)} provides the package ${name}, but no pkgIndex.tcl lists it. Build the project or run pkg_mkIndex, then name that folder with --lib.`;
    }
  } catch {
    // Without the search, the hint is only less exact.
  }
  return `Install the package ${name}, or name the folder that holds it with --lib DIR.`;
}

/** With no room for its records the agent ends the process, and has no room to say why. */
function fullDiskHint(): string | undefined {
  try {
    const { bavail, bsize, blocks } = statfsSync(tmpdir());
    if (blocks === 0 || bavail * bsize > LEAST_FREE_BYTES) return undefined;
  } catch {
    return undefined;
  }
  return `In ${tmpdir()} the disk is full. Temporary files go where TMPDIR says.`;
}

export function hintFor(
  { path, error, tests }: Pick<FileResult, 'path' | 'error' | 'tests'>,
  settings: Settings,
): string | undefined {
  const { root, cwd } = settings;
  const diskHint = error && fullDiskHint();
  if (diskHint) return diskHint;
  if (error?.kind === 'timeout')
    return 'If it is only slow, raise the limit with --timeout SECONDS; 0 lifts it.';
  for (const message of new Set([error?.message, ...tests.map(({ failure }) => failure?.message)])) {
    if (message === undefined) continue;
    const missing =
      /couldn't (?:read file|open|load (?:file|library)|change working directory to) "(.*?)": .*no such file/i.exec(
        message,
      )?.[1];
    const hint = missing && workingFolderHint(missing, resolve(root, path), settings);
    if (hint) return hint;
    const wanted = /can't find package (\S+)/.exec(message)?.[1];
    if (wanted) return packageHint(root, wanted);
    if (message.startsWith('version conflict for package "Tcl"'))
      return 'Name an interpreter of that version with --tclsh or $TCLSH.';
    if (/^can't import command "debug"/.test(message))
      return 'Expect has a `debug` of its own. Write `namespace import -force ::tcltest::*`.';
    if (/^invalid command name "(::)?(tcltest::\w+|test|testConstraint)"/.test(message)) {
      return 'The file expects tcltest to be loaded and imported already. Do that in a file given to --setup.';
    }
  }
  const cannotMake =
    /: (permission denied|read-only file system)\n[^]*\(procedure "[\w:]*make(File|Directory)"/;
  if (
    cwd !== 'temp' &&
    [error, ...tests.map(({ failure }) => failure)].some((each) => cannotMake.test(each?.stack ?? ''))
  )
    return 'tcltest makes its files in the working folder. Give each test file one that it may write in with --cwd temp.';
  return undefined;
}
