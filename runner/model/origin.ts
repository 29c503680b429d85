/** Where a failure is in the user's own code. It carries the source that it shows, so a saved run needs no checkout. */

export interface Frame {
  /** Relative to the root, with `/`. */
  path: string;
  line: number;
  /** The proc, the method or the part of a test that the line is in. */
  within?: string;
  /** The first line of the command. */
  text: string;
  /** How many calls are left out before this frame: those in other people's code, and the middle of a recursion. */
  folded?: number;
}

export interface Origin {
  /** Innermost first, and never empty. */
  frames: Frame[];
  /** The lines around the innermost frame. */
  excerpt: { firstLine: number; lines: string[] };
  /** The command that raised the error, when that is not in the project's files. */
  raisedBy?: string;
}
