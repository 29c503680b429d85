/** Standard output or standard error, for text of any length and a reader that may go away. */
import type { Sink } from './reporter';
import { inBlocks } from '../runner/model/content';
import { causeOf, errorCode, UserError } from '../runner/model/user-error';

export type StreamName = 'stdout' | 'stderr';

/** Each write hears of its own failure. Without a listener, Node would also end the process. */
function ignore(): void {}

export class StandardStream implements Sink {
  private readonly stream: NodeJS.WriteStream;
  private failure: Error | undefined;

  constructor(private readonly name: StreamName) {
    this.stream = process[name];
    this.stream.off('error', ignore).on('error', ignore);
  }

  get terminal(): Sink['terminal'] {
    const { isTTY, columns, rows } = this.stream;
    return isTTY && process.env.TERM !== 'dumb' ? { columns: columns || 80, rows: rows || 24 } : undefined;
  }

  write(text: string): void {
    void this.send(text);
  }

  /** Resolves once the system has all of the text. A reader that has had enough, such as `head`, is no error. */
  async writeAll(pieces: Iterable<string>): Promise<void> {
    for (const block of inBlocks(pieces)) {
      await this.send(block);
      if (this.failure) break;
    }
    if (this.failure && !['EPIPE', 'ECONNRESET'].includes(errorCode(this.failure) ?? '')) {
      const stream = this.name === 'stdout' ? 'standard output' : 'standard error';
      throw new UserError(`cannot write to ${stream}: ${causeOf(this.failure)}`);
    }
  }

  private send(block: string | Buffer): Promise<void> {
    return new Promise((resolve) => {
      if (this.failure) return resolve();
      this.stream.write(block, (error) => {
        this.failure ??= error ?? undefined;
        resolve();
      });
    });
  }
}
