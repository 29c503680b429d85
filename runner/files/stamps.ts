/**
 * Tells from a file's inode, size and times that it has not changed. That works only once the file has been still for
 * longer than a tick of its clock: until then, a further write might leave the times as they are.
 */
import { statfsSync, statSync } from 'node:fs';
import { statOf } from './paths';
import { IS_WINDOWS } from './system-paths';

/** The coarsest clock of a file system ticks every two seconds. */
const SETTLED_MS = 2500;
/** A file server's clock may be behind ours. */
const SETTLED_ELSEWHERE_MS = 3_600_000;
/** What Linux calls ext4, XFS, Btrfs, ZFS, tmpfs and overlayfs. */
const LOCAL_SYSTEMS = [0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0x01021994, 0x794c7630];
const NEVER = Number.MAX_SAFE_INTEGER;

/** Undefined for a file that is missing, or too new. */
export function stampOf(path: string): string | undefined {
  const stat = statOf(path);
  if (!stat || Date.now() - Math.max(stat.ctimeMs, stat.mtimeMs) < SETTLED_MS) return undefined;
  return `${stat.ino} ${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}`;
}

/**
 * The same as Tcl's `file stat` gives it, in whole seconds. A file with none gets one at the second `until`. On Windows
 * none ever does: Tcl's `ctime` is there the time of creation, and a program can set the other back.
 */
export function tclStampOf(path: string): { stamp?: string; until: number } {
  try {
    const stat = statSync(path, { bigint: true });
    if (IS_WINDOWS || !stat.isFile()) return { until: NEVER };
    const isLocal = process.platform === 'linux' && LOCAL_SYSTEMS.includes(statfsSync(path).type);
    const settledMs = Number(stat.ctimeMs) + (isLocal ? SETTLED_MS : SETTLED_ELSEWHERE_MS);
    const until = Math.ceil(settledMs / 1000);
    if (Date.now() < settledMs) return { until };
    const fields = [stat.dev, stat.ino, stat.size, stat.mtimeMs / 1000n, stat.ctimeMs / 1000n];
    return { stamp: fields.map((field) => BigInt.asIntN(64, field)).join(' '), until };
  } catch {
    return { until: NEVER };
  }
}
