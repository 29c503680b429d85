/** What a project's build file says: the package's name, and how its tests are started. Nothing in it is run. */
import { basename, dirname, resolve } from 'node:path';
import { isOutside, projectPath, statOf } from '../files/paths';
import { testRecipe, UNKNOWN } from './makefile';
import type { ProjectTree } from './project-tree';
import type { ShellCommand } from './shell-commands';

/** One start of Tcl by a test target. */
export interface TestCommand {
  /** The build file, as a project path. */
  from: string;
  /** A project path. It is absent where the target loops over the files. */
  script?: string;
  args: string[];
  /** Absolute. */
  cwd: string;
  env: Record<string, string>;
  usesWish: boolean;
}

export interface BuiltPackage {
  name: string;
  version?: string;
  from: string;
}

const MAKEFILES = ['GNUmakefile', 'Makefile', 'makefile'];
const FOLDERS = ['', 'tests/', 'test/', 'build/', 'unix/'];
const SCRIPTS = ['test', 'tests', 'runtests', 'run_tests', 'run-tests'].map((name) => `${name}.sh`);

/** These name the Tcl that the project was built against, which need not be the one in use. */
const NOT_PASSED = /^T(?:CL|K)_LIBRARY$/;

export function builtPackage(tree: ProjectTree): BuiltPackage | undefined {
  const patterns: [string, RegExp][] = [
    ['configure.ac', /^AC_INIT\(\s*\[?([\w:+-]+)\]?\s*,\s*\[?(\d[\d.ab]*)?/m],
    ['configure.in', /^AC_INIT\(\s*\[?([\w:+-]+)\]?\s*,\s*\[?(\d[\d.ab]*)?/m],
    ['meson.build', /\bproject\(\s*'([\w:+-]+)'(?:[^)]*?\bversion\s*:\s*'(\d[\d.ab]*)')?/],
  ];
  for (const [from, pattern] of patterns) {
    const [, name, version] = pattern.exec(tree.text(from)) ?? [];
    if (name) return { name, version, from };
  }
  return undefined;
}

/** What `configure` would put into a template, as far as that needs no build. */
export function configured(template: string, tree: ProjectTree): string {
  const { name = UNKNOWN, version = UNKNOWN } = builtPackage(tree) ?? {};
  const known: Record<string, string> = {
    PACKAGE_NAME: name,
    PACKAGE_VERSION: version,
    CYGPATH: 'echo',
    TCLSH_PROG: 'tclsh',
    WISH_PROG: 'wish',
    LD_LIBRARY_PATH_VAR: 'LD_LIBRARY_PATH',
  };
  return template.replace(/@(\w+)@/g, (_, key: string) =>
    /^(?:abs_)?(?:top_)?(?:src|build)dir$/.test(key) ? '.' : (known[key] ?? UNKNOWN),
  );
}

/** A `-load` script that needs the build keeps the packages that it requires, else gives way to the project's own. */
function knownLoad(script: string, tree: ProjectTree): string | undefined {
  const versionless = script.replace(/\bpackage require (?:-exact )?([\w:]+) \ue000/g, 'package require $1');
  if (!versionless.includes(UNKNOWN)) return versionless;
  const name = builtPackage(tree)?.name;
  return name && `package require ${name}`;
}

/** An option goes with its value. */
function knownArgs(args: string[], tree: ProjectTree): string[] {
  return args.flatMap((word, at) => {
    const value = args[at + 1];
    if (!word.startsWith('-') || !value?.includes(UNKNOWN)) return word.includes(UNKNOWN) ? [] : word;
    const script = word === '-load' && knownLoad(value, tree);
    return script ? [word, script] : [];
  });
}

function testCommand(tree: ProjectTree, from: string, { words, cwd, env }: ShellCommand): TestCommand[] {
  const shellAt = words.findIndex((word) => /^(?:tclsh|wish|tclkit)[\w.-]*$/.test(basename(word)));
  if (shellAt > 0 && !/^(?:xvfb-run|timeout|nice|\ue000)/.test(words[0] as string)) return [];
  const scriptAt =
    shellAt + (words[shellAt + 1] === '-encoding' ? 3 : 1) + Number(words[0] === UNKNOWN && shellAt < 0);
  const word = words[scriptAt];
  if (!word || (shellAt < 0 && !/\.(?:tcl|test)$/.test(word)) || !statOf(cwd)) return [];
  const path = projectPath(tree.root, resolve(cwd, word));
  const script = tree.isFile(path) && !isOutside(path) ? path : undefined;
  if (!script && !/[*\ue000]/.test(word)) return [];
  const passed = Object.entries(env).filter(
    ([name, value]) => !NOT_PASSED.test(name) && !value.includes(UNKNOWN) && value !== process.env[name],
  );
  const args = knownArgs(words.slice(scriptAt + 1), tree);
  const usesWish = basename(words[shellAt] ?? '').startsWith('wish');
  return [{ from, script, args, cwd, env: Object.fromEntries(passed), usesWish }];
}

async function fromMakefile(tree: ProjectTree, from: string): Promise<ShellCommand[]> {
  const folder = dirname(resolve(tree.root, from));
  const text = tree.text(from);
  const { lines, env } = testRecipe(from.endsWith('.in') ? configured(text, tree) : text, folder);
  if (lines.length === 0) return [];
  const { shellCommands } = await import('./shell-commands');
  return lines
    .flatMap((line) => shellCommands(line, folder))
    .map((command) => ({ ...command, env: { ...env, ...command.env } }));
}

async function fromScript(tree: ProjectTree, from: string): Promise<ShellCommand[]> {
  const path = resolve(tree.root, from);
  return (await import('./shell-commands')).shellCommands(tree.text(from), dirname(path), path);
}

/** `test('name', tclsh, args: […])`, whose items are strings joined by `+` or `/`. */
function fromMeson(tree: ProjectTree, from: string): ShellCommand[] {
  const { name = UNKNOWN, version = UNKNOWN } = builtPackage(tree) ?? {};
  const known: Record<string, string> = { project_name: name, project_version: version, '/': '/', '+': '' };
  const list = /\btest\(\s*'[^']*'\s*,\s*\w*tcl\w*\s*,[^]*?\bargs\s*:\s*\[((?:'[^']*'|[^\]'])*)\]/.exec(
    tree.text(from),
  );
  const words = (list?.[1]?.match(/(?:'[^']*'|[^,'\s])(?:'[^']*'|[^,'])*/g) ?? []).map((item) =>
    item.replace(
      /'([^']*)'|meson\.(\w+)\(\)|files\(|\)|([/+]|[\w.]+)|\s+/g,
      (_, text?: string, call?: string, other?: string) => {
        if (call?.includes('source')) return tree.root;
        const key = call ?? other;
        return key === undefined ? (text ?? '') : (known[key] ?? UNKNOWN);
      },
    ),
  );
  return words.length > 0 ? [{ words: ['tclsh', ...words], cwd: tree.root, env: {} }] : [];
}

/** `add_test(NAME name COMMAND tclsh … WORKING_DIRECTORY folder)` */
function fromCMake(tree: ProjectTree, from: string): ShellCommand[] {
  const folder = dirname(resolve(tree.root, from));
  const valueOf = (_: string, name: string): string => {
    if (/TCLSH/i.test(name)) return 'tclsh';
    return /^CMAKE_CURRENT_(?:SOURCE|LIST)_DIR$/.test(name)
      ? folder
      : /SOURCE_DIR$/.test(name)
        ? tree.root
        : UNKNOWN;
  };
  return [...tree.code(from).matchAll(/\badd_test\s*\([^()]*?\bCOMMAND\s((?:"[^"]*"|[^)"])*)\)/gi)].map(
    ([, text = '']) => {
      const words = (text.match(/"[^"]*"|\S+/g) ?? []).map((word) =>
        word.replace(/^"|"$/g, '').replace(/\$\{(\w+)\}/g, valueOf),
      );
      const at = words.indexOf('WORKING_DIRECTORY');
      const cwd = at < 0 ? folder : resolve(folder, words.splice(at)[1] ?? '.');
      return { words, cwd, env: {} };
    },
  );
}

/** Those of the first build file whose test target starts Tcl. */
export async function testCommands(tree: ProjectTree): Promise<TestCommand[]> {
  const inFolders = (names: string[], folders = FOLDERS): string[] =>
    folders.flatMap((folder) => names.map((name) => folder + name));
  const readers = [
    [[...inFolders(MAKEFILES), 'Makefile.in'], fromMakefile],
    [['meson.build'], fromMeson],
    [inFolders(['CMakeLists.txt'], FOLDERS.slice(0, 3)), fromCMake],
    [inFolders(SCRIPTS, FOLDERS.slice(0, 3)), fromScript],
  ] as const;
  for (const [paths, read] of readers) {
    for (const from of paths.filter((path) => tree.isFile(path))) {
      const commands = (await read(tree, from)).flatMap((command) => testCommand(tree, from, command));
      if (commands.length > 0) return commands;
    }
  }
  return [];
}
