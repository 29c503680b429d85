/** Text of any length, on its way to a file or a stream. */

/** A large file comes in pieces, so that it is never all in memory. */
export type Content = string | Buffer | Iterable<string | Buffer>;

const BLOCK_LENGTH = 64 * 1024;

/** Joins small pieces, so that each write is worth its system call. */
export function* inBlocks(content: Content): Iterable<string | Buffer> {
  let block = '';
  for (const piece of typeof content === 'string' || Buffer.isBuffer(content) ? [content] : content) {
    if (typeof piece === 'string') block += piece;
    if (block !== '' && (block.length >= BLOCK_LENGTH || typeof piece !== 'string')) {
      yield block;
      block = '';
    }
    if (typeof piece !== 'string') yield piece;
  }
  if (block !== '') yield block;
}
