/** An engine counts what runs in the measured files. */
import type { Additions, Insertion } from '../../../interp/rewrite/instrument';
import type { Block, Branch, Proc, Statement } from '../../../interp/outline/outline';
import type { TestRefs } from '../../model/run';
import type { Recorder, Source } from '../recorder';

/** What an engine found in one source. Undefined means that it could not tell, which leaves the thing out of the totals. */
export interface Counts {
  statement(statement: Statement): number | undefined;
  /** How often a proc's body, or an arm, was entered. */
  body(block: Block): number | undefined;
  /** How often an `if` or a `switch` took none of its arms. */
  missingArm(branch: Branch): number | undefined;
  tests(proc: Proc): TestRefs;
}

export interface Engine extends Omit<Recorder, 'finish'> {
  /** The text for Tcl to run in place of the source, if the engine changes it. */
  rewrite?(source: Source, additions: Additions, isTcl85: boolean): { text: string; insertions: Insertion[] };
  counts(source: Source): Counts;
  /** The tests that ran each line of this text of the file, in whatever way they loaded it. */
  lineTests?(source: Source): Map<number, TestRefs>;
}
