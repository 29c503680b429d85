/**
 * A named pipe between a test and the file that keeps its output. A script that opens `/dev/stdout` for writing
 * would empty a plain file, and cannot open the sockets that Node offers as pipes.
 */
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import type { Workspace } from './workspace';

/** As `OutputSize` writes it, in `agent/core/wire.tcl`. It is one write, so it comes in one read. */
const MARK = Buffer.from('\0tcl-test-');
const MADE_AT_ONCE = 32;
/** A pipe holds 64 KB. One that is half full when it is looked at is read as it fills from then on. */
const BUSY_BYTES = 32 * 1024;

/** Larger than any pipe. */
const buffer = Buffer.allocUnsafeSlow(1024 * 1024);
const stocks = new WeakMap<Workspace, string[]>();

/** Node cannot make a named pipe, and starting `mkfifo` takes time, so many are made at once. */
function takePipe(workspace: Workspace): string | undefined {
  if (!stocks.get(workspace)?.length) {
    const folder = workspace.fresh('pipes');
    const paths = Array.from({ length: MADE_AT_ONCE }, (_, index) => join(folder, String(index)));
    fs.mkdirSync(folder);
    const env = { PATH: `/usr/bin:/bin:${process.env.PATH}` };
    try {
      execFileSync('mkfifo', paths, { env, stdio: 'ignore' });
    } catch {
      return undefined;
    }
    stocks.set(workspace, paths);
  }
  return stocks.get(workspace)?.pop();
}

export interface PipeSink {
  write(bytes: Buffer): void;
  /** The agent marked this point of the output. */
  mark?(name: number): void;
}

export class OutputPipe {
  /** For a child's standard output. */
  readonly descriptor: number;
  private readonly reading: number;
  private socket?: Socket;
  private fault?: unknown;

  /** Undefined where the system has no named pipes. */
  static open(workspace: Workspace, path: string, sink: PipeSink): OutputPipe | undefined {
    const pipe = process.platform === 'win32' ? undefined : takePipe(workspace);
    if (pipe === undefined) return undefined;
    fs.renameSync(pipe, path);
    return new OutputPipe(path, sink);
  }

  private constructor(
    private readonly path: string,
    private readonly sink: PipeSink,
  ) {
    this.reading = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    this.descriptor = fs.openSync(path, fs.constants.O_WRONLY);
  }

  /** Hands on all that has been written so far. */
  drain(): void {
    if (this.fault) throw this.fault;
    let length = 0;
    try {
      length = fs.readSync(this.reading, buffer);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
    }
    this.take(length);
    if (length >= BUSY_BYTES) this.follow();
  }

  /** Reads whenever there is something to read. That wakes the runner for each line, so it is not the default. */
  follow(): void {
    const callback = (length: number): boolean => {
      try {
        this.take(length);
      } catch (error) {
        this.fault ??= error;
      }
      return true;
    };
    const options = { fd: this.reading, readable: true, writable: false, onread: { buffer, callback } };
    this.socket ??= new Socket(options).on('error', (error) => (this.fault ??= error));
  }

  close(): void {
    fs.rmSync(this.path, { force: true });
    fs.closeSync(this.descriptor);
    if (this.socket) this.socket.destroy();
    else fs.closeSync(this.reading);
  }

  private take(length: number): void {
    const bytes = buffer.subarray(0, length);
    let from = 0;
    for (let at, end; (at = bytes.indexOf(MARK, from)) >= 0 && (end = bytes.indexOf(0, at + 1)) >= 0;) {
      if (at > from) this.sink.write(bytes.subarray(from, at));
      this.sink.mark?.(-Number(bytes.toString('latin1', at + MARK.length, end)));
      from = end + 1;
    }
    if (from < length) this.sink.write(bytes.subarray(from));
  }
}
