/** Where a failure is in the user's own code. It carries the source that it shows, so a saved run needs no checkout. */

export interface Frame {
  /** Relative to the root, with `/`. */
  path: string;
  line: number;
  /** The proc, the method or the part of a test that the line is in. */
  within?: string;
  /** The line, without its indent. */
  text: string;
  /** How many calls of code that is not the project's lie between this frame and the one before it. */
  folded?: number;
}

export interface Origin {
  /** Innermost first, and never empty. */
  frames: Frame[];
  /** The lines around the innermost frame. */
  excerpt: { firstLine: number; lines: string[] };
}
