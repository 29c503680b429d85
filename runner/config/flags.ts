/** Every setting, once. The command line, `--help`, the keys of `tcl-test.json` and the library's options come from here. */
import { availableParallelism } from 'node:os';
import { GATE_KEYS } from '../model/gate-keys';
import * as read from './readers';
import type { Raw, Value } from './value';

/** `list` may be repeated, and `pairs` may also be an object; `words` is a Tcl list; `optional` has a value or stands alone. */
export type FlagType = 'switch' | 'text' | 'number' | 'list' | 'pairs' | 'words' | 'optional';

export interface Flag<Type extends FlagType = FlagType, T = unknown> {
  /** As commander writes it. */
  usage: string;
  type: Type;
  help: string;
  read(value: Value, surroundings: read.Surroundings): T;
  /** It bears on how one file runs, so a command that reruns the file repeats it. */
  rerun?: true;
}

function flag<Type extends FlagType, T>(
  usage: string,
  type: Type,
  help: string,
  read: Flag<Type, T>['read'],
): Flag<Type, T> {
  return { usage, type, help, read };
}

function rerun<F extends Flag>(row: F): F {
  return { ...row, rerun: true };
}

/** `--no-NAME` is on unless it is given. */
function toggle(usage: string, help: string): Flag<'switch', boolean> {
  return flag(usage, 'switch', help, ({ raw = usage.startsWith('--no-') }) => raw === true);
}

function list(usage: string, help: string): Flag<'list', string[]> {
  return flag(usage, 'list', help, (value) => value.list());
}

/** The first choice is the default. */
function choice<const T extends string>(usage: string, help: string, choices: [T, ...T[]]): Flag<'text', T> {
  return flag(usage, 'text', help, (value) => value.choice(value.text() ?? choices[0], choices));
}

// prettier-ignore
const running = {
  tclsh: rerun(flag('--tclsh <cmd>', 'text',
    'interpreter or host, with its arguments (default: $TCLSH, else tclsh)', read.interpreter)),
  setup: rerun(flag('--setup <file>', 'list',
    'source this at global level before each test file', (value) => value.existing('file'))),
  lib: rerun(flag('--lib <dir>', 'list',
    'put this first on auto_path and the module path', (value) => value.existing('folder'))),
  cwd: rerun(choice('--cwd <where>',
    'run each file in: root (default), file (its own folder) or temp (a fresh one)', ['root', 'file', 'temp'])),
  args: rerun(flag('--args <list>', 'words',
    'a Tcl list, given to each test file or runner as argv; or put the words after --', (value) => value.tclList())),
  infer: rerun(toggle('--no-infer', 'use only the settings given, and work out nothing from the project')),
  runner: rerun(flag('--runner <file>', 'list',
    "start each test file through this script, such as tests/all.tcl (default: the project's own)", (value) => value.existing('file'))),
  env: rerun(flag('--env <name=value>', 'pairs', 'set an environment variable for the tests', read.stubs)),
  provide: rerun(flag('--provide <package=file>', 'pairs',
    'load a package from this script, module or pkgIndex.tcl', (value) => value.packageFiles())),
  importTcltest: rerun(toggle('--import-tcltest', 'load tcltest and import its commands before each test file')),
  jobs: flag('-j, --jobs <n>', 'number',
    'files to run at once (default: the number of cores)', (value) => value.number(availableParallelism(), 1)),
  serial: list('--serial <glob>', 'files that run alone'),
  timeout: rerun(flag('--timeout <seconds>', 'number',
    'limit for one test, and between tests (default: 60; 0 for none)', (value) => value.number(60, 0, false))),
  bail: toggle('--bail', 'stop at the first failure'),
  retries: flag('--retries <n>', 'number',
    'rerun a failing file, and mark what then passes as flaky', (value) => value.number(0, 0)),
  repeat: flag('--repeat <n>', 'number', 'run the tests n times, stopping at a failure', (value) => value.number(1, 1)),
};

// prettier-ignore
const harnesses = {
  failOn: rerun(flag('--fail-on <regex>', 'list', 'fail a file that prints a matching line', read.patterns)),
  passOn: rerun(flag('--pass-on <regex>', 'list',
    'a matching line is a test that passed, named by the group (?<name>…); --fail-on then gives failed tests', read.patterns)),
  skipOn: rerun(flag('--skip-on <regex>', 'list', 'a matching line is a test that was skipped', read.patterns)),
  golden: rerun(flag('--golden <ext>', 'text',
    "compare each file's output with the file of this extension beside it", read.goldenExtension)),
  update: toggle('--update', 'rewrite the --golden files that differ'),
};

// prettier-ignore
const choosing = {
  ignore: list('--ignore <glob>', 'test files to leave out'),
  match: flag('--match <glob>', 'list', 'run only the tests whose names match', (value) => value.testPatterns()),
  skip: flag('--skip <glob>', 'list', 'skip the tests whose names match', (value) => value.testPatterns()),
  constraints: rerun(flag('--constraints <list>', 'list',
    'tcltest constraints to turn on', (value) => value.commaList())),
  failed: toggle('--failed', 'only the files that failed last time'),
  changed: flag('--changed [ref]', 'optional',
    'only the files affected by changes since a git revision (default: HEAD)',
    ({ raw }) => (raw === true ? 'HEAD' : raw ? String(raw) : undefined)),
  shard: flag('--shard <i/n>', 'text',
    'only one part of the suite, such as 2/3; `report` merges the parts', read.shard),
  watch: toggle('--watch', 'rerun the affected files on each save'),
  list: toggle('--list', 'print the test files that would run'),
  listTests: toggle('--list-tests', 'print the tests that would run'),
};

// prettier-ignore
const reports = {
  reporter: flag('--reporter <name[=path]>', 'pairs',
    'REPORTERS', read.reporters),
  out: flag('--out <dir>', 'text',
    'folder for coverage files and the saved run (default: coverage)', (value) => value.path(value.text() ?? 'coverage')),
  min: flag('--min <key=percent,…>', 'pairs', `fail below a figure of: ${GATE_KEYS.join(', ')}`, read.gates),
  minFile: flag('--min-file <key=percent,…>', 'pairs',
    'fail if any one source file is below a figure; keys: statements, lines, branches, procs, options, values, pairs', read.gates),
  diff: flag('--diff <ref>', 'text',
    'also report the coverage of the lines changed since a git revision', (value) => value.text()),
  verbose: toggle('--verbose', 'show each test, and what it prints, as it happens'),
  slowest: flag('--slowest <n>', 'number', 'list the slowest tests', (value) => value.number(0, 0)),
};

// prettier-ignore
const measuring = {
  coverage: rerun(toggle('--no-coverage', 'only run the tests')),
  engine: rerun(choice('--engine <name>', 'probe (counters; default) or trace (Tcl traces; slow)', ['probe', 'trace'])),
  include: list('--include <glob>', 'source files to measure, loaded or not (default: those loaded under the root)'),
  exclude: list('--exclude <glob>', 'source files not to measure'),
  shapes: flag('--shapes <usage>', 'list',
    'a command of yours that takes a script, as in "defproc name args BODY"', read.shapes),
  api: list('--api <glob>', 'commands to audit, by qualified name (default: measured procs with options)'),
  apiSpec: flag('--api-spec <path>', 'text',
    'declared options: usage lines, JSON, or manual pages (a file or a folder)', (value) => value.existing('file or folder').at(0)),
  apiProbe: toggle('--api-probe', 'learn the options of --api commands by calling them with a wrong one'),
  record: flag('--record <what>', 'list', 'also record: calls, variables',
    (value) => [...new Set(value.commaList().map((item) => value.choice(item, ['calls', 'variables'])))]),
};

// prettier-ignore
const hosts = {
  stub: rerun(flag('--stub <name[=result]>', 'pairs', 'replace a command by a recorder that does nothing', read.stubs)),
  stubUnknown: rerun(toggle('--stub-unknown', 'do so for every undefined command')),
  safe: rerun(toggle('--safe', 'run each file in a safe interpreter')),
};

// prettier-ignore
const mutating = {
  mutant: flag('--mutant <id>', 'list',
    'run only this mutant, whatever an earlier run found', (value) => value.commaList()),
  fresh: toggle('--fresh', 'run every mutant again, and keep no result of an earlier run'),
};

/** By the heading that `--help` gives them. */
export const FLAG_GROUPS = {
  Running: running,
  'Choosing tests': choosing,
  Reports: reports,
  Measuring: measuring,
  'Other harnesses': harnesses,
  'Hosts and stubs': hosts,
  Mutants: mutating,
};

export const FLAGS = {
  ...running,
  ...choosing,
  ...reports,
  ...measuring,
  ...harnesses,
  ...hosts,
  ...mutating,
};

export type FlagKey = keyof typeof FLAGS;

export const FLAG_KEYS = Object.keys(FLAGS) as FlagKey[];

export type Given = Partial<Record<FlagKey, Raw>>;

export function flagName(key: FlagKey): string {
  return /--[\w-]+/.exec(FLAGS[key].usage)?.[0] as string;
}
