/** The steps of inference, in order. Each leaves alone what a flag or the config has settled. */
import { basename, dirname, posix, relative, resolve } from 'node:path';
import { someOf } from '../choose/affected';
import { hasTestName, type Found } from '../choose/find-tests';
import type { FlagKey } from '../config/flags';
import type { Inferred, Launch } from '../config/inferred';
import type { Settings } from '../config/settings';
import { projectPath, statOf } from '../files/paths';
import { testCommands, type TestCommand } from './build-files';
import { GET_XVFB, lacksDisplay, wishFor, withDisplay } from './display';
import { lookAlikes, testsByContent } from './look-alikes';
import { folderName, Notes, passedWords } from './notes';
import { treePackages, unbuiltExtension } from './packages';
import { ProjectTree } from './project-tree';
import { harnessCandidate, runnerCandidates, SURELY_A_RUNNER, surveyRunner } from './runners';
import type { Survey, Surveyor } from './survey';
import { assumesTcltest, mentionsTests, needsTk, startsWish } from './test-text';
import { leaningTo } from './working-folder';

export interface InferenceRequest {
  settings: Settings;
  found: Found;
  /** The key by which the config says how files run. */
  configuredBy?: FlagKey;
  signal?: AbortSignal;
}

const MOST_HELPERS = 50;

function isWithin(folder: string, path: string): boolean {
  return folder === '.' || path.startsWith(`${folder}/`);
}

export class Inference {
  private readonly settings: Settings;
  private readonly tree: ProjectTree;
  private readonly notes = new Notes();
  private readonly files: Set<string>;
  private commands: TestCommand[] = [];

  /** What it finds goes into `inferred`. */
  constructor(
    private readonly request: InferenceRequest,
    private readonly inferred: Inferred,
  ) {
    this.settings = request.settings;
    this.tree = new ProjectTree(this.settings.root);
    this.files = new Set([...request.found.named, ...request.found.searched.keys()]);
  }

  async run(): Promise<{ files: string[]; notes: string[] }> {
    const { infer, safe, runner, root, tclsh } = this.settings;
    const isPlainTcl = !safe && /^(?:tclsh|wish|tclkit)/i.test(basename(tclsh.at(-1) ?? ''));
    const isTcl = isPlainTcl && ![...this.files].some((path) => path.endsWith('.exp'));
    const isFree = infer && isTcl && !this.request.configuredBy;
    this.inferred.mends = infer && isTcl;
    if (isFree) {
      this.commands = await testCommands(this.tree);
      this.sortOutLookAlikes();
      this.nameOtherFolder();
    }
    let runners = runner.map((path) => projectPath(root, path));
    if (infer && isTcl && runners.length === 0) runners = this.likelyRunners();
    const harness = isFree && runners.length === 0 ? this.likelyHarness() : undefined;
    if (infer && isTcl) this.findPackages(harness ? [harness] : runners);
    await (harness ? this.useHarness(harness) : this.useRunners(runners));
    if (isFree && this.files.size === 0) this.findTestsByContent();
    if (isFree) this.startDirectFiles();
    else if (infer) this.runGoldenFilesInPlace();
    if (isFree) this.provideDisplay();
    return { files: [...this.files], notes: this.notes.lines };
  }

  private isGiven(...keys: FlagKey[]): boolean {
    return keys.some((key) => this.settings.given.includes(key));
  }

  private adjust(path: string, launch: Launch): void {
    this.inferred.launches.set(path, { ...this.inferred.launches.get(path), ...launch });
  }

  private leaveOut(paths: string[], why: string): void {
    for (const path of paths) this.files.delete(path);
    this.inferred.notSource.push(...paths);
    this.notes.leaveOut(paths, why);
  }

  private sortOutLookAlikes(): void {
    const { searched } = this.request.found;
    const inFolders = [...searched].flatMap(([path, folder]) => (folder === undefined ? [] : path));
    const within = (path: string): string => posix.relative(searched.get(path) as string, path);
    this.inferred.lookAlikes = lookAlikes(this.tree, inFolders, within);
    this.leaveOut(this.inferred.lookAlikes, "as demos, helpers or other projects' tests");
  }

  private nameOtherFolder(): void {
    const { isDefault, folders } = this.request.found;
    if (!isDefault || folders.at(-1) !== 'tests' || !statOf(resolve(this.settings.root, 'test'))) return;
    if (this.tree.files.some((path) => path.startsWith('test/') && hasTestName(path)))
      this.notes.say('test/ has test files too, and only tests/ was searched. For both: tcl-test tests test');
  }

  private findTestsByContent(): void {
    const { folders, isIgnored } = this.request.found;
    const { notSource } = this.inferred;
    const paths = testsByContent(this.tree).filter(
      (path) =>
        folders.some((folder) => isWithin(folder, path)) && !isIgnored(path) && !notSource.includes(path),
    );
    for (const path of paths) this.files.add(path);
    if (paths.length > 0) this.notes.infer(`the tests in ${someOf(paths)}, from their text`);
  }

  private get hasTcltest(): boolean {
    return [...this.files].some((path) => /tcltest|\s-body\s/.test(this.tree.text(path)));
  }

  private likelyHarness(): string | undefined {
    const tests = [...this.files];
    if (!tests.some(hasTestName) || this.hasTcltest || this.isGiven('setup', 'golden')) return undefined;
    return harnessCandidate(this.tree, tests, this.commands);
  }

  private likelyRunners(): string[] {
    const { configuredBy, found } = this.request;
    const { tree, files } = this;
    const unused = configuredBy
      ? `tcl-test.json has "${configuredBy}"`
      : this.isGiven('setup') && '--setup is given';
    if (unused) {
      const runner = ['tests/all.tcl', 'test/all.tcl', 'all.tcl'].find(
        (path) => tree.isFile(path) && !files.has(path),
      );
      if (runner)
        this.notes.say(
          `${runner} is not used, since ${unused}: what it sets or skips does not hold here. To use it, add --runner ${runner}`,
        );
      return [];
    }
    if (this.isGiven('passOn', 'skipOn', 'golden')) return [];
    const candidates = runnerCandidates(tree, [...files], this.commands, this.hasTcltest);
    // A runner that is named runs whole, as any script does.
    return [...files].every((path) => candidates.includes(path)) && found.named.size > 0
      ? []
      : candidates.filter((path) => !found.named.has(path));
  }

  private findPackages(runners: string[]): void {
    const { tree, settings } = this;
    if (this.request.configuredBy && settings.configured.includes('lib')) return;
    const folders = new Set([...this.files].map((path) => posix.dirname(path)));
    const helpers = tree.files.filter(
      (path) => path.endsWith('.tcl') && folders.has(posix.dirname(path)) && /test/i.test(path),
    );
    const code = [...this.files, ...runners, ...helpers.slice(0, MOST_HELPERS)].map((path) =>
      tree.text(path),
    );
    const passed = [...settings.args, ...this.commands.flatMap(({ args }) => args)];
    const { all, wanted, others } = treePackages(tree, [...code, ...passed]);
    this.inferred.packages = all.map((each) => (wanted.includes(each) ? { ...each, isWanted: true } : each));
    this.inferred.prefersPackages = !this.request.configuredBy;
    const unsettled = wanted.filter(
      ({ name, folder = '' }) =>
        !settings.provide.some((given) => given.name === name) &&
        !settings.lib.some((lib) => isWithin(projectPath(settings.root, lib) || '.', `${folder}/`)),
    );
    if (unsettled.length > 0 && !this.request.configuredBy) {
      const names = someOf(unsettled.map(({ name }) => name));
      const places = someOf([...new Set(unsettled.map(({ path }) => path))]);
      this.notes.infer(`the package${unsettled.length > 1 ? 's' : ''} ${names} from ${places}`);
    }
    const needsBuild =
      others.length > 0 ||
      /\bload(?:TestedCommands|\s)/.test(
        [...code, ...passed, ...wanted.map(({ path }) => tree.text(path))].join(),
      );
    const unbuilt = needsBuild ? unbuiltExtension(tree) : undefined;
    if (unbuilt)
      this.notes.say(
        `The extension ${unbuilt} is not built in this tree, and tcl-test builds nothing. Tests that load it will fail, or get an installed copy.`,
      );
  }

  /** What the build file passes to this script, and a display if the script itself needs one. */
  private launchFromBuild(script: string, command: TestCommand | undefined): Launch {
    const { root, tclsh } = this.settings;
    const launch: Launch = command ? { args: command.args, env: command.env } : {};
    if (command && !this.isGiven('cwd')) Object.assign(launch, { cwd: command.cwd, isCwdStated: true });
    const passed = passedWords(root, launch);
    if (passed) this.notes.infer(`${passed} from ${command?.from}`);
    const wantsWish = command?.usesWish || startsWish(this.tree.text(script));
    const wish = wantsWish && this.settings.infer && !this.isGiven('tclsh') ? wishFor(tclsh) : undefined;
    if (wish) this.notes.infer(`wish from ${command?.usesWish ? command.from : script}`);
    return wish ? { ...launch, tclsh: wish } : launch;
  }

  /** The command with a display, if the script needs one and can be given it. */
  private displayFor(script: string, launch: Launch): Launch {
    const { settings } = this;
    if (!settings.infer || this.isGiven('tclsh') || !lacksDisplay(settings)) return {};
    const command = launch.tclsh ?? settings.tclsh;
    const isWish = basename(command[0] ?? '').startsWith('wish');
    if (
      command[0] === 'xvfb-run' ||
      (!isWish && !(this.tree.text(script).includes('package') && needsTk(this.tree.code(script))))
    )
      return {};
    const tclsh = withDisplay(command);
    if (tclsh) this.notes.infer('xvfb-run, since the tests use Tk and there is no display');
    else this.notes.say(`The tests use Tk, and there is no display. ${GET_XVFB}`);
    return tclsh ? { tclsh } : {};
  }

  private provideDisplay(): void {
    const { runners, launches } = this.inferred;
    for (const path of this.files) {
      const display = this.displayFor(path, { ...runners.get(path)?.launch, ...launches.get(path) });
      if (display.tclsh) this.adjust(path, display);
    }
  }

  private async surveying<T>(use: (surveyor: Surveyor) => Promise<T>): Promise<T> {
    const { inWorkspace } = await import('../execute/run-tests');
    const settings = { ...this.settings, inferred: this.inferred };
    const { tree, request } = this;
    return inWorkspace(true, (workspace) => use({ settings, tree, workspace, signal: request.signal }));
  }

  /**
   * Files that a harness sources may only register their tests, or count failures for it to report. So the verdict is
   * the harness's, and it runs as one test file. Files that it starts as processes stand alone, and run so.
   */
  private async useHarness(path: string): Promise<void> {
    const { named, searched, isDefault } = this.request.found;
    const folder = posix.dirname(path);
    const inFolder = [...this.files].filter((file) => isWithin(folder, file));
    const territory = inFolder.length > 0 ? inFolder : [...this.files];
    const command = this.commands.find(({ script }) => script === path);
    const given = { ...this.launchFromBuild(path, command), harnessOf: territory };
    const { runner, result, hasSourced } = await this.surveying((surveyor) =>
      surveyRunner(surveyor, path, { ...given, ...this.displayFor(path, given) }, territory),
    );
    const unnamed = territory.filter((file) => !named.has(file));
    if (!hasSourced) {
      const missed = unnamed.filter((file) => !runner.files.includes(file));
      if (!result.error && runner.files.length > 0) this.leaveOut(missed, `which ${path} does not run`);
    } else if (isDefault || [...searched.values()].some((each) => each && isWithin(each, path))) {
      for (const file of unnamed) this.files.delete(file);
      this.files.add(path);
      this.inferred.notSource.push(...unnamed);
      this.adjust(path, runner.launch);
      this.notes.infer(`the harness ${path}, which runs its files as one`);
    } else if (runner.files.some((file) => this.files.has(file))) {
      this.notes.say(
        `${path} is the harness of these files, and without it they may check nothing. Try: tcl-test ${relative(this.settings.here, resolve(this.settings.root, path))}`,
      );
    }
  }

  private async useRunners(paths: string[]): Promise<void> {
    if (paths.length === 0) return;
    const { request } = this;
    /** The files that a runner might have been expected to run, and does not. */
    const unreached = new Map<string, string>();
    // An earlier runner that became a test file, as one that fails does, has a launch. No later one can leave it out.
    const isOpen = (file: string): boolean =>
      ![this.inferred.runners, this.inferred.launches, unreached].some((settled) => settled.has(file));
    await this.surveying(async (surveyor) => {
      for (const path of paths) {
        const command = this.commands.find(({ script }) => script === path);
        const folder = posix.dirname(path);
        const hasOwnFolder = [...this.files, ...unreached.keys()].some((file) => isWithin(folder, file));
        const territory = [...this.files].filter(
          (file) => file !== path && (!hasOwnFolder || isWithin(folder, file)),
        );
        const open = territory.filter(isOpen);
        const isCalledFor = this.isGiven('runner') || (command !== undefined && request.found.isDefault);
        const isFirst = this.inferred.runners.size === 0 && request.found.folders.length > 0;
        if (request.signal?.aborted || (open.length === 0 && !isCalledFor && !isFirst)) continue;
        const launch = this.launchFromBuild(path, command);
        const survey = await surveyRunner(
          surveyor,
          path,
          { ...launch, ...this.displayFor(path, launch) },
          territory,
        );
        // A runner that reaches out of its folder speaks for the whole project.
        const reachesOut = survey.runner.files.some((file) => !isWithin(folder, file));
        const expected = reachesOut ? [...this.files].filter((file) => file !== path && isOpen(file)) : open;
        for (const file of this.adopt(survey, expected, command)) unreached.set(file, path);
      }
    });
    for (const runner of new Set(unreached.values())) {
      const left = [...unreached].flatMap(([file, by]) =>
        by === runner && !this.inferred.runners.has(file) ? file : [],
      );
      const isBroken = this.inferred.launches.get(runner)?.isBrokenRunner;
      this.leaveOut(left, `which ${runner} ${isBroken ? 'does not get as far as' : 'does not run'}`);
    }
  }

  /** Puts the runner in charge of its files. Returns those of `open` that it would leave out. */
  private adopt(
    { runner, result, folders, builds }: Survey,
    open: string[],
    command?: TestCommand,
  ): string[] {
    const { found } = this.request;
    const { isDefault, isIgnored } = found;
    const { path, launch, files, hasOwnTests } = runner;
    const { runners, notSource } = this.inferred;
    const isSure =
      this.isGiven('runner') || command !== undefined || SURELY_A_RUNNER.test(posix.basename(path));
    const isChosen = (file: string): boolean =>
      this.files.has(file) ||
      (!isIgnored(file) && (isDefault || found.folders.some((folder) => isWithin(folder, file))));
    const missed = open.filter((file) => !files.includes(file) && !found.named.has(file));
    const where =
      launch.cwd && launch.cwd !== this.settings.root
        ? `, started in ${folderName(this.settings.root, launch.cwd)}`
        : '';

    // With its files passed over it may fail for want of them, and so never have come to the rest.
    const isBroken =
      result.error !== undefined &&
      (files.length === 0 || (result.error.kind !== 'exit' && missed.length > 0));
    if (isBroken || (files.length === 0 && hasOwnTests)) {
      const isWanted =
        (isSure || this.files.size === 0) && (isDefault || isChosen(path) || missed.length > 0);
      if (!isWanted) {
        if (isBroken) this.notes.say(`${path} is not used, since it fails: ${result.error?.message}`);
        return [];
      }
      this.files.add(path);
      this.adjust(path, { ...launch, isBrokenRunner: isBroken });
      this.notes.infer(
        isBroken
          ? `the runner ${path}${where}, which fails before it has come to every file`
          : `the tests in ${path}${where}`,
      );
      return isBroken ? missed : [];
    }
    if (
      files.length === 0 &&
      !open.some((file) => folders.includes(posix.dirname(file).replace(/^\.$/, '')))
    ) {
      if (isSure && open.length > 0)
        this.notes.say(`${path} is not used, since it runs none of the test files.`);
      return [];
    }

    const own = [...files, ...(hasOwnTests ? [path] : [])].filter(
      (file) => isChosen(file) && !runners.has(file),
    );
    notSource.push(path, ...files);
    if (!hasOwnTests) this.files.delete(path);
    for (const file of own) {
      this.files.add(file);
      runners.set(file, runner);
    }
    // A folder that was named, and that the runner has nothing in, is run as it is.
    const isPassedBy = isDefault || own.length > 0;
    if (!isPassedBy) return [];
    if (!this.isGiven('runner')) this.notes.infer(`the runner ${path}${where}`);
    for (const option of runner.unknownOptions)
      this.notes.say(
        `${path} gives tcltest the option ${option}, which this version lacks. It is passed over.`,
      );
    for (const build of builds)
      this.notes.say(
        `${path} would run \`${build}\`. That is passed over, since tcl-test builds and installs nothing.`,
      );
    return missed;
  }

  private get directFiles(): string[] {
    return [...this.files].filter(
      (path) => !this.inferred.runners.has(path) && !this.inferred.launches.has(path),
    );
  }

  private runGoldenFilesInPlace(): void {
    const { golden, root } = this.settings;
    if (golden === undefined || this.isGiven('cwd') || this.request.configuredBy) return;
    for (const path of this.files)
      this.adjust(path, { cwd: dirname(resolve(root, path)), isCwdStated: true });
    this.notes.infer('--cwd file, as is usual with --golden');
  }

  private startDirectFiles(): void {
    const { tree, settings, commands } = this;
    const { root } = settings;
    const forAll = commands.find(
      ({ script }) => script === undefined || (this.files.has(script) && mentionsTests(tree.text(script))),
    );
    const mayImport = !this.isGiven('importTcltest', 'setup', 'passOn', 'skipOn', 'golden');
    const inPlace: string[] = [];
    const importing: string[] = [];
    for (const path of this.directFiles) {
      const launch = this.launchFromBuild(path, commands.find(({ script }) => script === path) ?? forAll);
      const folder = dirname(resolve(root, path));
      const code = tree.code(path);
      if (!launch.cwd && !this.isGiven('cwd') && leaningTo(folder, root, code) > 0) {
        launch.cwd = folder;
        inPlace.push(path);
      }
      if (mayImport && assumesTcltest(code)) {
        launch.importTcltest = true;
        importing.push(path);
      }
      this.adjust(path, launch);
    }
    if (inPlace.length > 0) this.notes.infer(`--cwd file for ${someOf(inPlace)}, from relative paths`);
    if (importing.length > 0)
      this.notes.infer(`--import-tcltest for ${someOf(importing)}, where nothing loads it`);
    this.runGoldenFilesInPlace();
  }
}
