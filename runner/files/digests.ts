/** Short fingerprints of values and of files, to tell later, or on another machine, whether they are the same. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { statOf } from './paths';

function hash(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 20);
}

export function digestOf(value: unknown): string {
  return hash(JSON.stringify(value));
}

/** Tcl reads CRLF as LF, so a checkout that git has given other line ends is the same source. */
function contentDigest(absolute: string): string | undefined {
  if (!statOf(absolute)?.isFile()) return undefined;
  try {
    const bytes = readFileSync(absolute);
    return hash(
      bytes.includes('\r\n')
        ? Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1')
        : bytes,
    );
  } catch {
    return undefined;
  }
}

/** Reads each file once. Paths are absolute, or relative to the root. */
export class FileDigests {
  private readonly known = new Map<string, string | undefined>();

  constructor(private readonly root: string) {}

  /** Undefined for a file that is missing or cannot be read. */
  of(path: string): string | undefined {
    if (!this.known.has(path)) this.known.set(path, contentDigest(resolve(this.root, path)));
    return this.known.get(path);
  }

  /** When the file was last written, moved or made, as `Date.now` counts. 0 for one that is missing. */
  changedAt(path: string): number {
    return Math.floor(statOf(resolve(this.root, path))?.ctimeMs ?? 0);
  }

  /** True if a run between this time and now may have read other content than `of` tells. */
  changedSince(path: string, time: number): boolean {
    const changedAt = this.changedAt(path);
    // A time yet to come is a file server's clock, and would be "since" for every run.
    return changedAt > time && changedAt <= Date.now();
  }
}
