/** Follows a file that other processes append to, a block of whole lines at a time. */
import * as fs from 'node:fs';

const BLOCK_BYTES = 1024 * 1024;
const NEWLINE = 10;

export class Tail {
  /** Open for appending as well, so that it can be a child's standard output. */
  readonly descriptor: number;
  /** How far the file has been read. */
  position = 0;
  private unfinished: Buffer = Buffer.alloc(0);

  /** A line longer than `longestLine` is handed on in parts. */
  constructor(
    path: string,
    private readonly longestLine = Infinity,
  ) {
    this.descriptor = fs.openSync(path, 'a+', 0o600);
  }

  get size(): number {
    return fs.fstatSync(this.descriptor).size;
  }

  get isDeleted(): boolean {
    return fs.fstatSync(this.descriptor).nlink === 0;
  }

  slice(start: number, end: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(end - start, 0));
    return bytes.subarray(0, fs.readSync(this.descriptor, bytes, 0, bytes.length, start));
  }

  /** What has been added since the last call. With `toTheEnd`, a last line without its newline too. */
  *blocks(toTheEnd = false): Iterable<Buffer> {
    const { size } = this;
    // Opening /dev/stdout for writing empties the file.
    if (size < this.position) this.position = 0;
    while (this.position < size) {
      const added = this.slice(this.position, Math.min(size, this.position + BLOCK_BYTES));
      if (added.length === 0) break;
      this.position += added.length;
      const bytes = this.unfinished.length > 0 ? Buffer.concat([this.unfinished, added]) : added;
      const lineEnd = bytes.lastIndexOf(NEWLINE) + 1;
      const end = bytes.length - lineEnd > this.longestLine ? bytes.length : lineEnd;
      this.unfinished = bytes.subarray(end);
      if (end > 0) yield bytes.subarray(0, end);
    }
    if (toTheEnd && this.unfinished.length > 0) {
      yield this.unfinished;
      this.unfinished = Buffer.alloc(0);
    }
  }

  /** Gives back the disk space. Whatever has not been read is lost. */
  empty(): void {
    fs.ftruncateSync(this.descriptor);
    this.position = 0;
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
