/** A job: one command run with the agent in it, and the folder through which the two talk. See `agent/core/wire.tcl`. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { AGENT, tclPath } from '../../interp/locations';
import type { Message, Question } from '../../interp/protocol';
import { Decoder } from '../../interp/protocol/decode';
import { toTcl, type TclValue } from '../../interp/syntax/words';
import { Tail } from '../files/tail';
import { removeSoon, type Workspace } from './workspace';

export interface JobOrders {
  root: string;
  /** The test file. With `direct` the interpreter runs it as its own script; with `none` there is no test file. */
  script?: string;
  /** The script's `argv`, which the launcher has to set. */
  args?: string[];
  launch: 'direct' | 'launcher' | 'none';
  setup: string[];
  lib: string[];
  /** Options for tcltest, such as `-match`. */
  select: Record<string, string[]>;
  /** Skip the rest of the file after a failure. */
  bail: boolean;
  /** Ask before `makeFile`, since other test files are running. */
  lockFiles: boolean;
  /** Wait for an answer without sleeping at first. Most come sooner than Tcl's shortest sleep ends. */
  spin?: boolean;
  /** The agent modules to load, with their settings. */
  modules: Record<string, TclValue>;
}

export class Job {
  readonly folder: string;
  /** The environment in which any Tcl loads the agent. */
  readonly env: NodeJS.ProcessEnv;
  /** Where the agent expects both standard streams to go. */
  readonly outputPath: string;
  /** Some of what the agent sent was lost or unreadable. */
  isDamaged = false;
  private readonly log: Tail;
  private readonly decoder = new Decoder();
  private watcher?: fs.FSWatcher;
  private timer?: NodeJS.Timeout;

  constructor(workspace: Workspace, orders: JobOrders) {
    this.folder = workspace.fresh('job');
    this.outputPath = join(this.folder, 'output');
    fs.mkdirSync(this.folder);
    const job = {
      ...orders,
      root: tclPath(orders.root),
      script: orders.script && tclPath(orders.script),
      setup: orders.setup.map(tclPath),
      lib: orders.lib.map(tclPath),
      agent: tclPath(AGENT),
      library: process.env.TCL_LIBRARY || undefined,
    };
    fs.writeFileSync(join(this.folder, 'job'), toTcl(job));
    fs.copyFileSync(join(AGENT, 'core', 'init.tcl'), join(this.folder, 'init.tcl'));
    for (const name of ['bell', 'output']) fs.writeFileSync(join(this.folder, name), '');
    this.log = new Tail(join(this.folder, 'events'));
    this.env = { ...process.env, TCL_LIBRARY: this.folder, TCL_TEST_PROCESS: undefined };
  }

  /** Calls `check` now and then, and at once when an agent is waiting for an answer. */
  watch(check: () => void): void {
    try {
      this.watcher = fs.watch(join(this.folder, 'bell'), check).on('error', () => this.watcher?.close());
    } catch {
      // The system is out of watches, so only the timer is left.
    }
    this.timer = setInterval(check, this.watcher ? 50 : 2);
  }

  /** What has been sent since the last call. */
  *messages(): Iterable<Message> {
    for (const block of this.log.blocks()) {
      // Each line is decoded apart, so that a name kept from one does not hold the whole block in memory.
      for (let start = 0, end; (end = block.indexOf(10, start)) >= 0; start = end + 1) {
        const message = this.decoder.decode(block.toString('utf8', start, end));
        if (message) yield message;
        else this.isDamaged = true;
      }
    }
    if (this.log.isDeleted) this.isDamaged = true;
  }

  answer({ pid, interp, questionId }: Question, value: TclValue): void {
    const path = join(this.folder, `answer-${pid}-${interp}-${questionId}`.replace(/[^\w-]/g, ''));
    fs.writeFileSync(`${path}.new`, toTcl(value));
    fs.renameSync(`${path}.new`, path);
  }

  close(): void {
    this.watcher?.close();
    clearInterval(this.timer);
    this.log.close();
    removeSoon(this.folder);
  }
}
