/** Finds the statement that a place in a source file belongs to. */
import type { Range } from './coverage';

type Position = Range['start'];

export function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.column < b.column);
}

export class StatementFinder<Statement extends { range: Range }> {
  /** For each statement, the index of the one around it, or -1. */
  private readonly parents: number[] = [];

  /** `statements` are in source order. */
  constructor(private readonly statements: Statement[]) {
    for (const [index, { range }] of statements.entries())
      this.parents.push(this.outwards(index - 1, range.start));
  }

  /** The innermost statement that holds the position. */
  around(position: Position): Statement | undefined {
    let [low, high] = [-1, this.statements.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (isBefore(position, (this.statements[middle] as Statement).range.start)) high = middle;
      else low = middle;
    }
    return this.statements[this.outwards(low, position)];
  }

  private outwards(from: number, position: Position): number {
    let index = from;
    while (index >= 0 && !isBefore(position, (this.statements[index] as Statement).range.end))
      index = this.parents[index] as number;
    return index;
  }
}
