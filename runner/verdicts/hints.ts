/** Advice for the failures that come from how a suite was started rather than from its code. */
import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, relative, resolve } from 'node:path';
import { toTcl } from '../../interp/syntax/words';
import type { Launch, TreePackage } from '../config/inferred';
import type { Settings } from '../config/settings';
import { joinedArgs } from '../execute/launch';
import { projectPath } from '../files/paths';
import { builtPackage } from '../infer/build-files';
import { GET_XVFB, isInstalled, NO_DISPLAY, wishFor, withDisplay } from '../infer/display';
import { makesFile } from '../infer/makefile';
import { ANY_NAME, indexedPackages, isFromTemplate, providerOf, unbuiltExtension } from '../infer/packages';
import type { ProjectTree } from '../infer/project-tree';
import { foundElsewhere, lacksTcltest } from '../infer/remedies';
import type { Failure, FileError, FileResult } from '../model/run';

export interface Advice {
  text: string;
  /** What to add to the command. Advice that no flag can follow has none. */
  flags?: string[];
  /** The flags might break the files that pass. */
  suitsOneFile?: boolean;
}

export interface Circumstances {
  file: FileResult;
  launch: Launch;
  settings: Settings;
  tree: ProjectTree;
}

type Rule = (
  message: string,
  circumstances: Circumstances,
  failure: Failure | FileError,
) => Advice | undefined;

const LEAST_FREE_BYTES = 64 * 1024;
const TK_COMMANDS =
  /^invalid command name "(?:::)?(?:wm|winfo|pack|grid|toplevel|frame|canvas|button|label|ttk::\w+)"/;

/** A project path, as it would be typed. */
function typed({ root, here }: Settings, path: string): string {
  return relative(here, resolve(root, path)) || '.';
}

/** A flag replaces its key, so the config's folders have to be named again. */
function libFlags(settings: Settings, folder: string): string[] {
  const configured = settings.rerunFlags.includes('--lib') ? [] : settings.lib;
  return [...configured, folder].flatMap((path) => ['--lib', typed(settings, path)]);
}

function loadingFlags(settings: Settings, { name, version, path, folder }: TreePackage): string[] {
  if (folder !== undefined) return libFlags(settings, folder);
  return ['--provide', `${name}${version ? ` ${version}` : ''}=${typed(settings, path)}`];
}

/** With no room for its records the agent ends the process, and has no room to say why. */
const fullDisk: Rule = (_, { file }, failure) => {
  if (failure !== file.error) return undefined;
  try {
    const { bavail, bsize, blocks } = statfsSync(tmpdir());
    if (blocks === 0 || bavail * bsize > LEAST_FREE_BYTES) return undefined;
  } catch {
    return undefined;
  }
  return { text: `In ${tmpdir()} the disk is full. Temporary files go where TMPDIR says.` };
};

const timeout: Rule = (_, { settings }, failure) => {
  if (!('kind' in failure) || failure.kind !== 'timeout') return undefined;
  const text = 'If it is only slow, raise the limit with --timeout SECONDS; 0 lifts it.';
  return { text, flags: ['--timeout', String(Math.ceil(settings.timeout * 10))] };
};

const display: Rule = (message, { file, launch, settings }, failure) => {
  const command = launch.tclsh ?? settings.tclsh;
  const wish = TK_COMMANDS.test(message) ? wishFor(command) : undefined;
  if (wish) {
    const host = (process.env.DISPLAY ? undefined : withDisplay(wish)) ?? wish;
    return {
      text: 'The file expects Tk to be loaded already, as it is in wish.',
      flags: ['--tclsh', host.join(' ')],
    };
  }
  if (!NO_DISPLAY.test(message) && !(failure === file.error && NO_DISPLAY.test(file.output)))
    return undefined;
  const words = withDisplay(command)?.map((word) =>
    /[\s'"\\]/.test(word) ? `'${word.replaceAll("'", `'"'"'`)}'` : word,
  );
  if (words)
    return { text: 'Tk needs a display, and xvfb-run can give it one.', flags: ['--tclsh', words.join(' ')] };
  return isInstalled('xvfb-run') ? undefined : { text: `Tk needs a display. ${GET_XVFB}` };
};

const workingFolder: Rule = (message, { file, launch, settings }) => {
  const { root, cwd, inferred } = settings;
  const runner = inferred?.runners.get(file.path);
  const own = dirname(resolve(root, runner?.path ?? file.path));
  const from = cwd === 'temp' ? tmpdir() : (launch.cwd ?? (cwd === 'file' ? own : root));
  const beside = foundElsewhere(message, from, own);
  if (beside) {
    const where = `${beside.includes('/') ? 'found from the folder of' : 'beside'} ${runner?.path ?? 'the test file'}`;
    return { text: `${beside} is ${where}.`, flags: ['--cwd', 'file'], suitsOneFile: true };
  }
  const inRoot = foundElsewhere(message, from, root);
  return inRoot
    ? { text: `${inRoot} is in the root.`, flags: ['--cwd', 'root'], suitsOneFile: true }
    : undefined;
};

function buildCommand(tree: ProjectTree): string | undefined {
  const commands = {
    Makefile: 'make',
    configure: './configure && make',
    'configure.ac': 'autoconf && ./configure && make',
    'configure.in': 'autoconf && ./configure && make',
    'meson.build': 'meson setup build && meson compile -C build',
    'CMakeLists.txt': 'cmake -B build && cmake --build build',
  };
  return Object.entries(commands).find(([path]) => tree.isFile(path))?.[1];
}

function notBuilt(what: string, tree: ProjectTree): Advice {
  const command = buildCommand(tree);
  return {
    text: `${what} is not built, and tcl-test builds nothing. Build it first${command ? `: ${command}` : '.'}`,
  };
}

const unbuilt: Rule = (message, { tree }) => {
  const [, how, path = ''] = /couldn't (load|read) (?:file|library) "([^"]*)"/.exec(message) ?? [];
  const name = how === 'load' ? unbuiltExtension(tree) : undefined;
  if (name) return notBuilt(`The extension ${name}`, tree);
  const wanted = projectPath(tree.root, resolve(tree.root, path));
  const isMade =
    how &&
    !tree.isFile(wanted) &&
    (tree.isFile(`${wanted}.in`) || makesFile(tree.text('Makefile'), tree.root, wanted));
  return isMade ? notBuilt(wanted, tree) : undefined;
};

function packageNamed(tree: ProjectTree, name: string): TreePackage | undefined {
  return indexedPackages(tree).find((each) => each.name === name) ?? providerOf(tree, name);
}

const missingPackage: Rule = (message, { settings, tree }) => {
  const [, name, versions = ''] = /can't find package (\S+)(.*)/.exec(message) ?? [];
  if (!name) return undefined;
  const extension = unbuiltExtension(tree);
  if (extension?.toLowerCase() === name.toLowerCase()) return notBuilt(`The extension ${name}`, tree);
  if (isFromTemplate(tree, name)) return notBuilt(`The package ${name}`, tree);
  const found = packageNamed(tree, name);
  if (!found) {
    const isOwn =
      builtPackage(tree)?.name === name ||
      new RegExp(`\\btm\\s+${name.replace(/\W/g, '.')}\\s`).test(tree.text('tbuild.proj'));
    if (isOwn) return notBuilt(`The package ${name}`, tree);
    const missing = versions
      ? `The package ${name} is not in this project, and no installed version of it satisfies${versions}.`
      : `The package ${name} is not in this project.`;
    return { text: `${missing} Install it, or name the folder that holds it with --lib DIR.` };
  }
  const { path, folder } = found;
  const wasOffered = settings.inferred?.packages.some((each) => each.path === path && each.name === name);
  if (wasOffered || (folder !== undefined && settings.lib.includes(resolve(settings.root, folder))))
    return {
      text: `${path} has the package ${name}, but not${versions ? ` in the version${versions}` : ' for this interpreter'}.`,
    };
  const text =
    folder === undefined
      ? `${path} provides the package ${name}, but no pkgIndex.tcl lists it.`
      : `The package ${name} is in ${folder === '.' ? 'the root' : folder}.`;
  return { text, flags: loadingFlags(settings, found) };
};

const missingTcltest: Rule = (message, { file, launch, settings }) =>
  lacksTcltest(message, file) && !launch.importTcltest && !settings.importTcltest
    ? { text: 'The file expects tcltest to be loaded and imported already.', flags: ['--import-tcltest'] }
    : undefined;

/** The package, or failing that the script, that defines a command. */
function loadScriptFor(command: string, { tree, settings }: Circumstances): [string, string[]] | undefined {
  const [head = '', ...rest] = command.replace(/^::/, '').split('::');
  const packages = indexedPackages(tree).filter(({ name }) => name !== ANY_NAME);
  const found =
    packages.find(({ name }) => name.toLowerCase() === head.toLowerCase()) ??
    providerOf(tree, head) ??
    (packages.length === 1 ? packages[0] : undefined);
  if (found) {
    const isAtHand =
      settings.inferred?.packages.some(({ name }) => name === found.name) ||
      settings.lib.includes(resolve(settings.root, found.folder ?? '/'));
    return [`package require ${found.name}`, isAtHand ? [] : loadingFlags(settings, found)];
  }
  const definition = new RegExp(
    `\\b(?:proc|create)\\s+(?:\\S*::)?${(rest.at(-1) ?? head).replace(/\W/g, '.')}\\s`,
  );
  const script = tree.files.find((path) => path.endsWith('.tcl') && definition.test(tree.text(path)));
  return script ? [toTcl(['source', resolve(tree.root, script)]), []] : undefined;
}

const missingLoad: Rule = (message, circumstances) => {
  const { file, launch, settings, tree } = circumstances;
  const command = /invalid command name "([^".][^"]*)"/.exec(message)?.[1];
  const scripts = [file.path, ...file.loaded].map((path) => tree.code(path));
  const args = joinedArgs(launch.args ?? [], settings);
  if (!command || !scripts.some((code) => code.includes('loadTestedCommands'))) return undefined;
  if (
    args.some((word) => word.startsWith('-load')) ||
    scripts.some((code) => /\s-load(?:file)?\s|\bload(?:Script|File)\s/.test(code))
  )
    return undefined;
  const extension = unbuiltExtension(tree);
  if (extension) return notBuilt(`The extension ${extension}`, tree);
  const text = 'The file calls loadTestedCommands, and tcltest was given no -load script.';
  const [script, flags = []] = loadScriptFor(command, circumstances) ?? [];
  if (!script) return { text: `${text} Give one with --args '-load {SCRIPT}'.` };
  const words = /[{}\\]/.test(script) ? toTcl(['-load', script]) : `-load {${script}}`;
  return { text, flags: [...flags, '--args', `${toTcl(settings.args)} ${words}`.trim()] };
};

const otherTcl: Rule = (message) => {
  const wanted = /^version conflict for package "Tcl": have \S+ need (?:exactly )?(\d+)(?:\.(\d+))?/.exec(
    message,
  );
  if (!wanted) return undefined;
  const tclsh = `tclsh${wanted[1]}.${wanted[2] ?? 0}`;
  const text = 'Name an interpreter of that version with --tclsh or $TCLSH.';
  return isInstalled(tclsh) ? { text, flags: ['--tclsh', tclsh] } : { text };
};

const expectsDebug: Rule = (message) =>
  /^can't import command "debug"/.test(message)
    ? { text: 'Expect has a `debug` of its own. Write `namespace import -force ::tcltest::*`.' }
    : undefined;

const readOnlyFolder: Rule = (_, { settings }, { stack = '' }) =>
  settings.cwd !== 'temp' &&
  /: (permission denied|read-only file system)\n[^]*\(procedure "[\w:]*make(File|Directory)"/.test(stack)
    ? {
        text: 'tcltest makes its files in the working folder, so each test file needs one that it may write in.',
        flags: ['--cwd', 'temp'],
      }
    : undefined;

const earlierTests: Rule = (message, { file, settings, tree }, failure) => {
  const missing = /^(?:invalid command name|can't read) "(?:::)?([^"(]+)/.exec(message)?.[1];
  if (!missing || (settings.match.length === 0 && !settings.places)) return undefined;
  const at = file.tests.findIndex((test) => test.failure === failure);
  const before = file.tests.slice(0, Math.max(0, at));
  const statuses = new Set(before.map(({ status }) => status));
  return statuses.has('skipped') && !statuses.has('failed') && tree.code(file.path).includes(missing)
    ? {
        text: `Tests before this one were left out, and ${missing} may come from one of them.`,
        flags: [],
        suitsOneFile: true,
      }
    : undefined;
};

/** The first that has advice wins. */
const RULES = [
  fullDisk,
  timeout,
  display,
  workingFolder,
  unbuilt,
  missingPackage,
  missingTcltest,
  missingLoad,
  otherTcl,
  expectsDebug,
  readOnlyFolder,
  earlierTests,
];

export function adviceFor(failure: Failure | FileError, circumstances: Circumstances): Advice | undefined {
  for (const rule of RULES) {
    const advice = rule(failure.message, circumstances, failure);
    if (advice) return advice;
  }
  return undefined;
}
