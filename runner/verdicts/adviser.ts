/** Puts each hint on the failure that it is about, with a command that follows it. */
import { relative, resolve } from 'node:path';
import type { Launch } from '../config/inferred';
import type { Settings } from '../config/settings';
import { ProjectTree } from '../infer/project-tree';
import { fileFailed, type Failure, type FileError, type FileResult } from '../model/run';
import { adviceFor, type Advice } from './hints';

export interface Advising {
  /** The paths that the run was given. */
  typedPaths: string[];
  /** What to type for a run of this program with these arguments. */
  commandLine(args: string[]): Promise<string>;
}

/** A flag that takes one value, which a hint's replaces. */
const SINGLE = new Set(['--cwd', '--tclsh', '--timeout', '--args']);

export class Adviser {
  private readonly tree: ProjectTree;
  private readonly given: { file: FileResult; failure: Failure | FileError; advice: Advice }[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly advising: Advising,
  ) {
    this.tree = new ProjectTree(settings.root);
  }

  async advise(file: FileResult, launch: Launch): Promise<void> {
    const { settings, tree } = this;
    const failures = [
      ...(file.error ? [file.error] : []),
      ...file.tests.flatMap(({ failure, status, name }) =>
        status === 'failed' && name !== file.error?.test ? (failure ?? []) : [],
      ),
    ];
    const known = new Map<string, Advice | undefined>();
    for (const failure of failures.slice(0, 200)) {
      const { message } = failure;
      if (!known.has(message)) known.set(message, adviceFor(failure, { file, launch, settings, tree }));
      const advice = known.get(message);
      if (!advice || failure.hint !== undefined) continue;
      const path = relative(settings.here, resolve(settings.root, file.path));
      failure.hint = await this.worded(advice, [path.startsWith('-') ? `./${path}` : path]);
      this.given.push({ file, failure, advice });
    }
    const hint = failures.find((failure) => failure.hint !== undefined)?.hint;
    if (hint) file.hint = hint;
  }

  /** Where one piece of advice answers every failing file, its command is for the whole run. */
  async join(files: FileResult[]): Promise<void> {
    const [first] = this.given;
    const keyOf = ({ flags }: Advice): string => JSON.stringify(flags);
    const failing = files.filter(fileFailed);
    if (
      !first?.advice.flags ||
      files.length < 2 ||
      (first.advice.suitsOneFile && failing.length < files.length)
    )
      return;
    const same = this.given.filter(({ advice }) => keyOf(advice) === keyOf(first.advice));
    if (!failing.every((file) => same.some((each) => each.file === file))) return;
    for (const { file, failure, advice } of same) {
      const isFirst = file.hint === failure.hint;
      failure.hint = await this.worded(advice, this.advising.typedPaths);
      if (isFirst) file.hint = failure.hint;
    }
  }

  private async worded({ text, flags }: Advice, paths: string[]): Promise<string> {
    if (!flags) return text;
    const { rerunFlags } = this.settings;
    const isReplaced = (word = ''): boolean => SINGLE.has(word) && flags.includes(word);
    const kept = rerunFlags.filter((word, at) => !isReplaced(word) && !isReplaced(rerunFlags[at - 1]));
    return `${text} Try: ${await this.advising.commandLine([...paths, ...kept, ...flags])}`;
  }
}
