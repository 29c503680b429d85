/** What a reporter is: a Run, or its events, in; text out. */
import type { Coverage } from '../runner/model/coverage';
import type { Run, RunEvent } from '../runner/model/run';

/** Standard output or standard error, for a reporter that speaks while the run goes. */
export interface Sink {
  write(text: string): void;
  /** Set when the text goes to a terminal. It follows the window's size. */
  terminal?: { columns: number; rows: number };
}

/** Yields a whole report in pieces, so that a large one is never all in memory. */
export type Report = (run: Run) => Iterable<string> | Promise<Iterable<string>>;

/** A reporter that writes one stream of text. */
export interface TextReporter {
  /** Hears the run as it goes. `tcl-test report` sends no events, so `report` must not count on them. */
  event?(event: RunEvent): void;
  report: Report;
}

/** A reporter that writes a folder: it yields each file's path within the folder, with `/`, and its content. */
export type FolderReporter = (run: Run) => Iterable<[path: string, content: string | Buffer]>;

/** How the user starts this program. */
export interface Invocation {
  /** The words before the arguments: `tcl-test`, or `npx tcl-test`. */
  program: string[];
  /** The folder that the run was started in, and the way there when the user's shell is elsewhere. */
  cwd: string;
  changeTo?: string;
}

/** How much the user asked to be shown. */
export interface Detail {
  verbose?: boolean;
  /** How many of the slowest tests to list. */
  slowest?: number;
  /** Tests were chosen by name or by line, so coverage is theirs alone. */
  hasChosenTests?: boolean;
}

/** `name` is what its file or folder is called in `--out`. A text reporter goes to standard output instead. */
export type Reporter =
  /** There is no sink when the report goes to a file. */
  | {
      kind: 'text';
      open(sink: Sink | undefined, invocation: () => Invocation, detail?: Detail): TextReporter;
    }
  | { kind: 'folder'; name: string; load(): Promise<FolderReporter> }
  | {
      kind: 'coverage';
      name: string;
      load(): Promise<(coverage: Coverage, root: string) => Iterable<string>>;
    };
