/** JSON text in pieces, so that a large document is never one string. */

/** Each piece passes through a generator for every level above it, so short members are joined. */
const PIECE_LENGTH = 16 * 1024;

/**
 * Yields `value` as JSON. Each member of the first `depth` levels stands on a line of its own, and what lies
 * deeper is written compactly.
 */
export function* jsonPieces(value: unknown, depth: number, indent = ''): Iterable<string> {
  if (depth === 0 || typeof value !== 'object' || value === null) {
    yield JSON.stringify(value ?? null);
    return;
  }
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  let separator = '';
  let piece = isList ? '[' : '{';
  for (const [key, member] of isList ? value.entries() : Object.entries(value)) {
    if (member === undefined && !isList) continue;
    piece += `${separator}\n${inner}${isList ? '' : `${JSON.stringify(key)}: `}`;
    separator = ',';
    const isWhole = depth === 1 || typeof member !== 'object' || member === null;
    if (isWhole) piece += JSON.stringify(member ?? null);
    if (isWhole && piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
    if (!isWhole) yield* jsonPieces(member, depth - 1, inner);
  }
  yield `${piece}${separator === '' ? '' : `\n${indent}`}${isList ? ']' : '}'}`;
}
