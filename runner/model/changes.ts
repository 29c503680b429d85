/** What `--diff` found: the lines of source that differ from a git revision. */

/** A stretch of new or changed lines. */
export interface Hunk {
  first: number;
  last: number;
  /** The text that stood there before. */
  removed: string;
}

export interface ChangedFile {
  hunks: Hunk[];
  /** For a file that no test loaded, and that coverage so leaves out: the changed lines that hold code. */
  codeLines?: number[];
}

export interface Changes {
  /** As it was given to `--diff`. */
  ref: string;
  /** The commit at which the current branch left it. */
  base: string;
  /** Source files only, by path. */
  files: Record<string, ChangedFile>;
  /** Changed Tcl files that are neither tests nor source, such as those that `--exclude` names. Sorted. */
  others: string[];
}
