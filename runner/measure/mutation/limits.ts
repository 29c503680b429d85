/** How much time and memory a mutant may take before it counts as never ending. */
import { readFileSync } from 'node:fs';

/** Linux counts a process's time in hundredths of a second. */
const TICK_MS = 10;

const WATCH_MS = 50;

/** A mutant that computes may be stopped early: time on the processor does not grow when the machine is busy. */
function processorLimit(ownMs: number): number {
  return 250 + 5 * ownMs;
}

function clockLimit(ownMs: number): number {
  return 3000 + 10 * ownMs;
}

/** How long a process has been on a processor, and how long it has waited for one. */
interface Times {
  computed: number;
  queued: number;
}

/** Empty where the system does not tell, and once the process has ended. */
function statistics(pid: number, file: string): string[] {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
  } catch {
    return [];
  }
}

function timesOf(pid: number): Times {
  if (process.platform !== 'linux') return { computed: 0, queued: 0 };
  const [user = 0, system = 0] = statistics(pid, 'stat').slice(11);
  const [, queued = 0] = statistics(pid, 'schedstat');
  return { computed: (Number(user) + Number(system)) * TICK_MS, queued: Number(queued) / 1e6 };
}

/** Calls `expired` once a stretch of a run, such as one test, has gone on too long for the time that it takes unchanged. */
export class Watchdog {
  private readonly timer = setInterval(() => this.check(), WATCH_MS);
  /** The times of each process when the stretch began. */
  private readonly spent = new Map<number, Times>();
  private since = performance.now();
  private isNew = false;
  private isOverdue = false;

  constructor(
    private ownMs: number,
    private readonly expired: (reason: string) => void,
  ) {}

  addProcess(pid: number): void {
    if (!this.spent.has(pid)) this.spent.set(pid, { computed: 0, queued: 0 });
  }

  /** Another stretch has begun. */
  expect(ownMs: number): void {
    this.ownMs = ownMs;
    this.isNew = true;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private check(): void {
    const { ownMs } = this;
    if (this.isNew) {
      this.isNew = this.isOverdue = false;
      this.since = performance.now();
      for (const pid of this.spent.keys()) this.spent.set(pid, timesOf(pid));
    }
    const elapsed = performance.now() - this.since;
    if (elapsed <= processorLimit(ownMs)) return;
    const times = [...this.spent].map(([pid, before]) => ({ before, now: timesOf(pid) }));
    const most = (kind: keyof Times): number =>
      Math.max(0, ...times.map(({ before, now }) => now[kind] - before[kind]));
    const hasComputed = most('computed') > processorLimit(ownMs);
    const limit = hasComputed ? processorLimit(ownMs) : clockLimit(ownMs);
    // A mutant must not pass for detected because a busy machine kept it waiting.
    if (!hasComputed && elapsed - most('queued') <= limit) return;
    // Events may be waiting if this process was itself held up, so they get one more turn to be read.
    if (this.isOverdue)
      this.expired(
        `it ran for more than ${(limit / 1000).toFixed(1)} s, and takes ${Math.ceil(ownMs)} ms unchanged`,
      );
    this.isOverdue = true;
  }
}

/** The words that start a command with no core dump, and with 1 GB more than twice the memory that it needs unchanged. */
export function withLimits(peakKilobytes: number): string[] | undefined {
  if (process.platform === 'win32') return undefined;
  const memory = peakKilobytes > 0 ? `ulimit -v ${2 ** 20 + 2 * peakKilobytes}; ` : '';
  return ['/bin/sh', '-c', `{ ${memory}ulimit -c 0; } 2>/dev/null; exec "$@"`, 'sh'];
}
