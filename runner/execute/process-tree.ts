/** Signals a process together with everything that it has started. */
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { IS_WINDOWS } from '../files/system-paths';

/** Whether a process is started as the leader of a group, which can then be signalled as one. */
export const HAS_GROUPS = !IS_WINDOWS;

/** A parent that waits in `vfork` for a stopped child never stops itself. */
const STOP_PATIENCE_MS = 2000;

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

/** A process heeds SIGSTOP only after the write that it is in. So on Linux, this waits until all have stopped. */
export function signalGroup(leader: number, signal: NodeJS.Signals): void {
  if (!HAS_GROUPS) return;
  send(-leader, signal);
  if (signal !== 'SIGSTOP') return;
  const deadline = performance.now() + STOP_PATIENCE_MS;
  while (groupStates(leader).some((state) => !'TtZX'.includes(state)) && performance.now() < deadline)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

/** One file of each process, on a system that has Linux's /proc. */
function* processFiles(name: string): Iterable<[pid: number, content: string]> {
  if (process.platform !== 'linux') return;
  for (const entry of readdirSync('/proc')) {
    if (!/^\d+$/.test(entry)) continue;
    try {
      yield [Number(entry), readFileSync(`/proc/${entry}/${name}`, 'latin1')];
    } catch {
      // It has ended, or is another user's.
    }
  }
}

function processes(): { pid: number; state: string; parent: number; group: number }[] {
  return [...processFiles('stat')].map(([pid, stat]) => {
    const [, state = '', parent, group] = stat.slice(stat.lastIndexOf(')')).split(' ');
    return { pid, state, parent: Number(parent), group: Number(group) };
  });
}

function descendants(root: number): number[] {
  const all = processes();
  const found = new Set([root]);
  for (const ancestor of found) for (const { pid, parent } of all) if (parent === ancestor) found.add(pid);
  return [...found];
}

function groupStates(leader: number): string[] {
  return processes().flatMap(({ group, state }) => (group === leader ? state : []));
}

/** On Linux, whether a process of this group is left that is no zombie. */
export function isGroupRunning(leader: number): boolean {
  return groupStates(leader).some((state) => state !== 'Z');
}

/**
 * The running Tcl processes of a job, by the file that each agent leaves in the job's folder. The file of one that has
 * been killed is removed. Windows soon gives its id to another process, so there this has to be called often.
 */
export function markedProcesses(folder: string): number[] {
  const running: number[] = [];
  try {
    for (const name of readdirSync(folder)) {
      const pid = Number(/^process-(\d+)$/.exec(name)?.[1]);
      if (pid && isRunning(pid)) running.push(pid);
      else if (pid) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // A test has removed the folder.
  }
  return running;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Wine's taskkill has no /T, and a locked-down system may have no taskkill. */
function killWindowsTree(root: number): void {
  const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  const { status } = spawnSync(taskkill, ['/pid', String(root), '/T', '/F'], { windowsHide: true });
  if (status !== 0) send(root, 'SIGKILL');
}

/** Kills what has left its process group, as a daemon does. It is known by a variable that names the folder. */
export function killStrays(folder: string): void {
  if (IS_WINDOWS) return markedProcesses(folder).forEach(killWindowsTree);
  const path = Buffer.from(folder).toString('latin1');
  const marks = [`TCL_LIBRARY=${path}/`, `TCL_LIBRARY=${path}\0`, `TCL_TEST_AGENT=${path}/`];
  for (const [pid, environment] of processFiles('environ')) {
    if (marks.some((mark) => environment.includes(mark))) send(pid, 'SIGKILL');
  }
}

/** Asks a job's process and its descendants to end. Windows has no way to ask, so there they are killed. */
export function terminateTree(root: number, folder: string): void {
  if (IS_WINDOWS) return [root, ...markedProcesses(folder)].forEach(killWindowsTree);
  for (const pid of descendants(root)) send(pid, 'SIGTERM');
}

export function killTree(leader: number): void {
  if (IS_WINDOWS) return killWindowsTree(leader);
  signalGroup(leader, 'SIGSTOP');
  for (const pid of descendants(leader)) send(pid, 'SIGKILL');
  signalGroup(leader, 'SIGKILL');
}
