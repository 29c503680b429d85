/** Where each reporter writes: the rules of `--reporter NAME[=PATH]`. */
import { join } from 'node:path';
import { REPORTERS } from '../../reporters';
import type { Reporter } from '../../reporters/reporter';
import { UserError } from '../../runner/model/user-error';
import type { Settings } from '../../runner/config/settings';
import type { StreamName } from '../../reporters/standard-stream';

export interface FileDestination {
  name: string;
  reporter: Reporter;
  path: string;
  /** The user gave this path, and so asked for whatever is there to be replaced. */
  chosen: boolean;
}

/** Where reporters with no path write, and whether `pretty` does when none of them is asked for. */
export interface Terminal {
  terminal: StreamName;
  isPretty: boolean;
}

export interface Destinations {
  /** In the order to write them, `pretty` last. */
  streams: { name: string; stream: StreamName }[];
  files: FileDestination[];
}

function streams(asked: string[], { terminal, isPretty }: Terminal): Destinations['streams'] {
  const names = new Set<string>(asked.length > 0 || !isPretty ? asked : ['pretty']);
  const wantsPretty = names.delete('pretty');
  const [first, second] = names;
  if (second) {
    throw new UserError(
      `the ${first} and ${second} reporters cannot share standard output. Give one a file: --reporter ${second}=FILE`,
    );
  }
  // GitHub picks its commands out of any text. The other formats must have their stream to themselves.
  const forPretty = first === undefined || first === 'github' ? terminal : 'stderr';
  return [
    ...(first ? [{ name: first, stream: terminal }] : []),
    ...(wantsPretty ? [{ name: 'pretty', stream: forPretty }] : []),
  ];
}

/** `taken` lists the paths that the run writes by itself. */
export function destinations(
  settings: Pick<Settings, 'reporter' | 'out' | 'verbose' | 'slowest'>,
  terminal: Terminal,
  taken: string[],
): Destinations {
  const streamed: string[] = [];
  const files = new Map<string, FileDestination>();
  const add = (file: FileDestination): void => {
    const other = taken.includes(file.path) ? 'the run itself' : (files.get(file.path)?.name ?? file.name);
    if (other !== file.name) throw new UserError(`${other} and ${file.name} would both write ${file.path}`);
    files.set(file.path, file);
  };
  for (const { name, path } of settings.reporter) {
    const reporter = REPORTERS[name] as Reporter;
    if (path !== undefined) add({ name, reporter, path, chosen: true });
    else if (reporter.kind === 'text') streamed.push(name);
    else add({ name, reporter, path: join(settings.out, reporter.name), chosen: false });
  }
  // Only `pretty` shows these, so they bring it back when another reporter has taken its place.
  if (terminal.isPretty && (settings.verbose || settings.slowest > 0)) streamed.push('pretty');
  return { streams: streams(streamed, terminal), files: [...files.values()] };
}
