/** How much time and memory a mutant may take before it counts as never ending. */
import { readFileSync } from 'node:fs';

/** Linux counts a process's time in hundredths of a second. */
const TICK_MS = 10;

/** A mutant that computes may be stopped early: time on the processor does not grow when the machine is busy. */
export function processorLimit(ownMs: number): number {
  return 500 + 5 * ownMs;
}

export function clockLimit(ownMs: number): number {
  return 3000 + 10 * ownMs;
}

/** The processor time of one process so far. 0 where the system does not tell, and once it has ended. */
export function processorTime(pid: number): number {
  if (process.platform !== 'linux') return 0;
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12);
    return (Number(user) + Number(system)) * TICK_MS;
  } catch {
    return 0;
  }
}

/** The words that start a command with no core dump, and with 1 GB more than twice the memory that it needs unchanged. */
export function withLimits(peakKilobytes: number): string[] | undefined {
  if (process.platform === 'win32') return undefined;
  const memory = peakKilobytes > 0 ? `ulimit -v ${2 ** 20 + 2 * peakKilobytes}; ` : '';
  return ['/bin/sh', '-c', `{ ${memory}ulimit -c 0; } 2>/dev/null; exec "$@"`, 'sh'];
}
