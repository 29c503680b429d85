/** Parses JSON that a person wrote, such as a config or a spec. */

export class JsonError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function complaint(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Node gives no position for a token that it did not expect. It ends the shortest start of the text that has one. */
function unexpectedAt(text: string): number {
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (complaint(text.slice(0, middle + 1))?.startsWith('Unexpected token')) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const cause = message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*is not valid JSON$/s, '');
    throw new JsonError(
      cause.replace(/\s/g, ' '),
      lineAt(text, position === undefined ? unexpectedAt(text) : Number(position)),
    );
  }
}
