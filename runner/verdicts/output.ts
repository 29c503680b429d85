/** What a test file prints: kept in part for the report, and read in full for `--fail-on` and for TAP. */
import { Tail } from '../files/tail';

/** How much of a file's output, or of one test's, a report holds: half from the start and half from the end. */
const KEPT_BYTES = 64 * 1024;
/** How much output may wait on disk before it is read and thrown away. */
const DISK_BYTES = 64 * 1024 * 1024;
/** `--fail-on` sees a longer line in parts. */
const LINE_BYTES = 1024 * 1024;
/** How much TAP a script may print. */
export const TAP_BYTES = 64 * 1024 * 1024;

const TAP_LINE = /^[ \t]*(?:(?:not )?ok\b|\d+\.\.\d+|TAP version \d|Bail out!|# Subtest)/m;

export class Output {
  /** The first line that a `--fail-on` pattern matched. */
  match?: { line: string; pattern: RegExp };
  /** The lines that may be TAP. Undefined once there are too many. */
  tap: string[] | undefined = [];
  /** Goes up with each line of TAP. */
  progress = 0;
  private readonly log: Tail;
  private tapBytes = 0;
  private followsTap = false;
  /** The start of the output, and how much of it there was, once the file has been emptied. */
  private dropped?: { head: Buffer; tail: Buffer; bytes: number };

  constructor(
    path: string,
    private readonly failOn: RegExp[],
  ) {
    this.log = new Tail(path, LINE_BYTES);
  }

  get descriptor(): number {
    return this.log.descriptor;
  }

  get size(): number {
    return this.log.size;
  }

  get isFull(): boolean {
    return this.size > DISK_BYTES;
  }

  /** Reads what has been printed since the last call. */
  scan(mayBeTap: boolean, isOver = false): void {
    if (!mayBeTap && (this.failOn.length === 0 || this.match)) return;
    for (const block of this.log.blocks(isOver)) {
      const text = block.toString();
      const hasTap = mayBeTap && (this.followsTap || TAP_LINE.test(text));
      if (!hasTap && (this.failOn.length === 0 || this.match)) continue;
      for (const line of text.replace(/\r?\n$/, '').split(/\r?\n/)) {
        if (hasTap) this.keepTap(line);
        const pattern = this.match ? undefined : this.failOn.find((candidate) => candidate.test(line));
        if (pattern) this.match = { line, pattern };
      }
    }
  }

  /** Frees the disk. The writers must be stopped, and what they wrote scanned. */
  drop(): void {
    const { size } = this;
    const head = this.dropped?.head ?? this.log.slice(0, KEPT_BYTES / 2);
    this.dropped = {
      head,
      tail: this.log.slice(size - KEPT_BYTES / 2, size),
      bytes: (this.dropped?.bytes ?? 0) + size,
    };
    this.log.empty();
  }

  /** The text between two offsets that the agent gave. */
  between(start: number, end: number): string {
    const from = start <= end ? start : 0;
    if (!(end - from > KEPT_BYTES)) return this.log.slice(from || 0, end || 0).toString();
    return abridge(
      this.log.slice(from, from + KEPT_BYTES / 2),
      this.log.slice(end - KEPT_BYTES / 2, end),
      end - from,
    );
  }

  whole(): string {
    const { size, dropped } = this;
    if (!dropped) return this.between(0, size);
    const tail = Buffer.concat([dropped.tail, this.log.slice(Math.max(size - KEPT_BYTES / 2, 0), size)]);
    return abridge(dropped.head, tail.subarray(-KEPT_BYTES / 2), dropped.bytes + size);
  }

  close(): void {
    this.log.close();
  }

  /** Keeps TAP, and the comments and indented lines that explain it. */
  private keepTap(line: string): void {
    const isTap = TAP_LINE.test(line);
    this.followsTap = isTap || (this.followsTap && /^(#|\s)/.test(line));
    if (!this.followsTap) return;
    this.tapBytes += line.length + 32;
    if (this.tapBytes > TAP_BYTES) this.tap = undefined;
    else if (isTap) this.progress++;
    this.tap?.push(line);
  }
}

function abridge(head: Buffer, tail: Buffer, bytes: number): string {
  return `${head.toString()}\n… ${bytes - head.length - tail.length} bytes left out …\n${tail.toString()}`;
}
