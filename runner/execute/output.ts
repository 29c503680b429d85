/** What a test file prints, on both streams. It waits on disk, and a report keeps its start and its end. */
import { writeSync } from 'node:fs';
import { join } from 'node:path';
import { Tail } from '../files/tail';
import type { Job } from './job';
import { OutputPipe } from './output-pipe';
import { printedText } from './printed-text';
import type { Workspace } from './workspace';

/** How much of a file's output, or of one test's, a report holds: half from the start and half from the end. */
const KEPT_BYTES = 64 * 1024;
/** How much output may wait on disk before it is read and thrown away. */
const DISK_BYTES = 64 * 1024 * 1024;
/** A longer line is read in parts. */
const LINE_BYTES = 1024 * 1024;

export class Output {
  private readonly log: Tail;
  private readonly pipe?: OutputPipe;
  /** The size of the output at each of the agent's marks. */
  private readonly marks = new Map<number, number>();
  /** The start of the output, and how much of it there was, once the file has been emptied. */
  private dropped?: { head: Buffer; tail: Buffer; bytes: number };
  private shown = 0;

  constructor(workspace: Workspace, { folder, outputPath }: Pick<Job, 'folder' | 'outputPath'>) {
    this.log = new Tail(outputPath, LINE_BYTES);
    this.pipe = OutputPipe.open(workspace, join(folder, 'pipe'), {
      write: (bytes) => this.append(bytes),
      mark: (name) => this.marks.set(name, this.size),
    });
  }

  /** For the child's standard output and error. */
  get descriptor(): number {
    return (this.pipe ?? this.log).descriptor;
  }

  get size(): number {
    return this.log.size;
  }

  get isFull(): boolean {
    return this.size > DISK_BYTES;
  }

  private append(bytes: Buffer): void {
    for (let written = 0; written < bytes.length;) written += writeSync(this.log.descriptor, bytes, written);
  }

  /** Takes in all that has been printed so far. */
  catchUp(): void {
    this.pipe?.drain();
  }

  /** The whole lines that have come since the last call, in blocks. */
  *newText(isOver: boolean): Iterable<string> {
    for (const block of this.log.blocks(isOver)) yield printedText(block);
  }

  /** What has been printed since the last call, up to a position that the agent gave. */
  unshown(position: number): string {
    const end = this.offsetOf(position);
    if (end <= this.shown) return '';
    const text = this.between(this.shown, end);
    this.shown = end;
    return text;
  }

  /** The same bytes, all of them, for passing on. */
  unshownBytes(): Buffer {
    const bytes = this.log.slice(this.shown, this.size);
    this.shown += bytes.length;
    return bytes;
  }

  /** Frees the disk. The writers must be stopped, and what they wrote read. */
  drop(): void {
    const { size } = this;
    const head = this.dropped?.head ?? this.log.slice(0, KEPT_BYTES / 2);
    this.dropped = {
      head,
      tail: this.log.slice(size - KEPT_BYTES / 2, size),
      bytes: (this.dropped?.bytes ?? 0) + size,
    };
    this.log.empty();
    this.shown = 0;
  }

  /** The text between two positions that the agent gave. */
  between(startPosition: number, endPosition: number): string {
    const [start, end] = [this.offsetOf(startPosition), this.offsetOf(endPosition)];
    const from = start <= end ? start : 0;
    if (!(end - from > KEPT_BYTES)) return printedText(this.log.slice(from || 0, end || 0));
    return abridge(
      this.log.slice(from, from + KEPT_BYTES / 2),
      this.log.slice(end - KEPT_BYTES / 2, end),
      end - from,
    );
  }

  /** As a report keeps it. */
  abridged(): string {
    const { size, dropped } = this;
    if (!dropped) return this.between(0, size);
    const tail = Buffer.concat([dropped.tail, this.log.slice(Math.max(size - KEPT_BYTES / 2, 0), size)]);
    return abridge(dropped.head, tail.subarray(-KEPT_BYTES / 2), dropped.bytes + size);
  }

  /** Undefined if there was too much to keep. */
  everything(): Buffer | undefined {
    return this.dropped ? undefined : this.log.slice(0, this.size);
  }

  close(): void {
    this.pipe?.close();
    this.log.close();
  }

  /** A position is an offset or, if negative, the name of a mark. */
  private offsetOf(position: number): number {
    if (!(position < 0)) return position;
    if (!this.marks.has(position)) this.catchUp();
    return this.marks.get(position) ?? 0;
  }
}

function abridge(head: Buffer, tail: Buffer, bytes: number): string {
  return `${printedText(head)}\n… ${bytes - head.length - tail.length} bytes left out …\n${printedText(tail)}`;
}
