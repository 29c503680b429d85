/** Where the log of `tcl-test trace` goes. It is written as it comes, so that it can be followed and survives a kill. */
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { writing } from '../../runner/files/atomic-write';
import { errorCode, UserError } from '../../runner/model/user-error';
import { statOf } from '../../runner/files/paths';
import { inTheWay } from '../../runner/files/own-files';

const STANDARD = { stdout: 1, stderr: 2 };

/** Whether a file is empty, or begins as one of our logs does. */
function isReplaceable(path: string, openings: string[]): boolean {
  const descriptor = fs.openSync(path, 'r');
  const bytes = Buffer.alloc(100);
  const start = bytes.toString('utf8', 0, fs.readSync(descriptor, bytes));
  fs.closeSync(descriptor);
  return start === '' || openings.some((opening) => start.startsWith(opening));
}

export class LogFile {
  private text = '';
  private isGone = false;

  private constructor(
    private readonly descriptor: number,
    private readonly name: string,
  ) {}

  static standard(stream: keyof typeof STANDARD): LogFile {
    return new LogFile(STANDARD[stream], stream);
  }

  /** `openings` are the ways in which an earlier log may begin. No other file is replaced. */
  static open(path: string, openings: string[]): LogFile {
    return writing(path, () => {
      if (statOf(path)?.isFile() && !isReplaceable(path, openings)) throw new UserError(inTheWay(path));
      fs.mkdirSync(dirname(path), { recursive: true });
      return new LogFile(fs.openSync(path, 'w'), path);
    });
  }

  add(text: string): void {
    this.text += text;
  }

  /** Returns once the system has the text. A reader that has had enough, such as `head`, is no error. */
  flush(): void {
    const bytes = Buffer.from(this.text);
    this.text = '';
    writing(this.name, () => {
      for (let at = 0; at < bytes.length && !this.isGone;) {
        try {
          at += fs.writeSync(this.descriptor, bytes, at);
        } catch (error) {
          if (errorCode(error) === 'EPIPE') this.isGone = true;
          // The script shares the stream, and may have made it non-blocking.
          else if (errorCode(error) === 'EAGAIN')
            Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
          else throw error;
        }
      }
    });
  }
}
