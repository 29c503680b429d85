/** Answers the agent in a project's runner: which test files are to run. See `interp/agent/runners/runner.tcl`. */
import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { AgentEvent, MessageOf, Question } from '../../interp/protocol';
import type { TclValue } from '../../interp/syntax/words';
import { isOutside, projectPath } from '../files/paths';

const BUILD_TOOLS =
  /^(?:[bgn]?make|cmake|ninja|meson|configure|auto(?:re)?conf|critcl|tbuild|teacup|cargo|apt(?:-get)?|sudo|doas)$/;
const BUILD_SCRIPTS = /^(?:build|make|install(?:er)?)\.(?:tcl|sh)$/;

const SHELL = /^(?:tclsh|wish|tclkit|sh$|bash$)/;
const PREFIX = /^(?:-|\w+=|\d+$|(?:env|nice|time|timeout|exec)$)/;

/** The program and its first argument, if these words would build or install something. */
function buildIn(words: string[]): string | undefined {
  const rest = words.slice(words.findIndex((word) => !PREFIX.test(word) && !PREFIX.test(basename(word))));
  const [program = '', next = ''] = rest.map((word) => basename(word));
  if (SHELL.test(program) && next === '-c')
    return (rest[2] ?? '')
      .split(/[;&|\n]/)
      .map((command) => buildIn(command.trim().split(/\s+/)))
      .find(Boolean);
  const isBuild = BUILD_TOOLS.test(program) || BUILD_SCRIPTS.test(SHELL.test(program) ? next : program);
  return isBuild ? `${program} ${next.replace(/^\d?[<>].*/s, '')}`.trim() : undefined;
}

/** How a runner comes to a file: it sources it, or starts a process on it. */
export type Way = 'source' | 'process';

/** Paths are project paths. */
export interface GatePolicy {
  /** The runner's own path. */
  runner: string;
  /** `isListed`: tcltest has matched it. */
  isTestFile(path: string, isListed: boolean): boolean;
  /** The runner is about to run a test file. False passes it over. `interpreter` is the one that would run it. */
  admits(path: string, way: Way, interpreter: string): boolean;
  /** Whether a file that tcltest has matched stays on its list. With no `way`, the runner's own loop comes next. */
  keepsListed(path: string, way: Way | undefined, interpreter: string): boolean;
  listed?(folder: string): void;
}

/** One test file's turn. */
export interface Turn {
  path: string;
  way: Way;
  pid: number;
  /** How much had been printed before it. */
  outputStart: number;
  startedAt: number;
  end?: MessageOf<'runner-file-end'> & { at: number };
  states: MessageOf<'runner-state'>[];
}

export class RunnerGate {
  readonly turns: Turn[] = [];
  /** The commands that would have built or installed something. */
  readonly builds = new Set<string>();
  /** The runner came to source itself, as `runAllTests` does from the folder above its own. */
  hasRecursed = false;
  private readonly listedFiles = new Set<string>();
  private listedFolders = 0;

  constructor(
    private readonly root: string,
    private readonly policy: GatePolicy,
  ) {}

  /** The turn that has begun and not ended. */
  get open(): Turn | undefined {
    const last = this.turns.at(-1);
    return last?.end ? undefined : last;
  }

  /** Undefined for a question that is another module's. */
  answer(question: Question): TclValue | undefined {
    if (question.type === 'runner-file') return this.decide(question);
    if (question.type === 'runner-listing') return this.filter(question);
    return question.type === 'runner-exec' ? this.passesOver(question) : undefined;
  }

  /** False for an event that is another module's. */
  accept(event: AgentEvent): boolean {
    if (event.type !== 'runner-file-end' && event.type !== 'runner-state') return false;
    const turn = this.turns.findLast(({ pid, end }) => pid === event.pid && !end);
    if (event.type === 'runner-state') turn?.states.push(event);
    else if (turn) turn.end = { ...event, at: performance.now() };
    return true;
  }

  /** A test file may run others, and those are its own business. */
  private isWithinFile({ pid }: Question): boolean {
    const { open } = this;
    return open !== undefined && (open.way === 'source' || open.pid === pid);
  }

  private pathOf(absolute: string): string {
    const path = projectPath(this.root, absolute);
    try {
      return isOutside(path)
        ? projectPath(this.root, join(realpathSync(dirname(absolute)), basename(absolute)))
        : path;
    } catch {
      return path;
    }
  }

  private isTestFile(path: string): boolean {
    return path !== this.policy.runner && this.policy.isTestFile(path, this.listedFiles.has(path));
  }

  private decide(question: MessageOf<'runner-file'>): string {
    const { pid, interp, by: way, outputSize: outputStart = 0 } = question;
    if (this.isWithinFile(question)) return 'pass';
    const path = this.pathOf(question.path);
    if (path === this.policy.runner && this.listedFolders > 0 && way === 'source') {
      this.hasRecursed = true;
      return 'stop';
    }
    if (!this.isTestFile(path)) return 'pass';
    if (!this.policy.admits(path, way, `${pid} ${interp}`)) return 'skip';
    this.turns.push({ path, way, pid, outputStart, startedAt: performance.now(), states: [] });
    return 'run';
  }

  private filter(question: MessageOf<'runner-listing'>): number[] {
    const { pid, interp, by, folder, paths } = question;
    if (this.isWithinFile(question)) return [...paths.keys()];
    this.listedFolders++;
    this.policy.listed?.(this.pathOf(folder));
    return paths.flatMap((absolute, index) => {
      const path = this.pathOf(absolute);
      this.listedFiles.add(path);
      if (!this.isTestFile(path)) return index;
      return this.policy.keepsListed(path, by === 'runner' ? undefined : by, `${pid} ${interp}`) ? index : [];
    });
  }

  private passesOver(question: MessageOf<'runner-exec'>): boolean {
    if (this.open) return false;
    const build = buildIn(question.words.map(({ word }) => word));
    if (build) this.builds.add(build);
    // A test file at the end of a pipe is asked about by its own process, since its runner may look for its pid.
    if (build || question.by === 'open') return build !== undefined;
    const words = question.words.slice(question.words.findIndex(({ word }) => !word.startsWith('-')));
    const script = words[SHELL.test(basename(words[0]?.word ?? '')) ? 1 : 0];
    const path = script && this.pathOf(script.path);
    return path !== undefined && this.isTestFile(path) && !this.policy.keepsListed(path, 'process', '');
  }
}
