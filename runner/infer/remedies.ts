/** Reads from a failure that a file was started in the wrong way, and which way would be right. */
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Launch } from '../config/inferred';
import type { Settings } from '../config/settings';
import { messagesOf } from '../execute/shared-state';
import { isOutside, projectPath, statOf } from '../files/paths';
import type { FileResult } from '../model/run';
import { NO_DISPLAY, withDisplay } from './display';

const LACKS_TCLTEST =
  /^invalid command name "(?:::)?(?:tcltest::\w+|test|testConstraint|cleanupTests|customMatch|makeFile|loadTestedCommands)"|^unknown namespace in import pattern "(?:::)?tcltest::/;

/** Once tcltest is loaded, a qualified name that is missing is one that this version does not have. */
export function lacksTcltest(message: string, { judgedBy }: FileResult): boolean {
  return LACKS_TCLTEST.test(message) && !(judgedBy === 'tcltest' && message.includes('tcltest::'));
}

export interface Remedy {
  launch: Launch;
  /** What was done, as the end of a sentence that starts with the files' names. */
  note: string;
}

/** The paths that a message says are not there. A folder that was reached by `..` may be the wrong one. */
function missingPaths(message: string): string[] {
  if (!/no such file|(?:does not|doesn't) exist|no files matched/i.test(message)) return [];
  return [...message.matchAll(/"([^"\n]+)"/g)].map(([, path]) => path as string);
}

/** The path that was missed from one folder, if it is there from the other. */
export function foundElsewhere(message: string, from: string, other: string): string | undefined {
  return missingPaths(message)
    .map((path) => (isAbsolute(path) ? projectPath(from, path) : path))
    .find((path) => {
      const exists = (folder: string): boolean =>
        statOf(join(folder, path.replace(/\/?[^/]*[*?].*/, ''))) !== undefined;
      return (
        !isAbsolute(path) &&
        !(isOutside(path) && path.split('/').length > 6) &&
        exists(other) &&
        !exists(from)
      );
    });
}

/** `script` is the test file, or its runner. What a flag or the config has settled is left as it is. */
export function remedyFor(
  file: FileResult,
  script: string,
  launch: Launch,
  settings: Pick<Settings, 'given' | 'root' | 'tclsh'>,
): Remedy | undefined {
  const { root, given } = settings;
  const messages = messagesOf(file);
  if (
    !given.includes('tclsh') &&
    [...messages, file.error ? file.output : ''].some((text) => NO_DISPLAY.test(text))
  ) {
    const tclsh = withDisplay(launch.tclsh ?? settings.tclsh);
    if (tclsh) return { launch: { ...launch, tclsh }, note: 'needed a display, and got one from xvfb-run' };
  }
  const mayImport =
    script === file.path &&
    !launch.importTcltest &&
    !given.includes('importTcltest') &&
    !given.includes('setup');
  if (
    mayImport &&
    file.judgedBy !== 'tap' &&
    lacksTcltest(file.error?.message ?? '', file) &&
    !file.tests.some(({ status }) => status === 'passed')
  )
    return { launch: { ...launch, importTcltest: true }, note: 'needed tcltest loaded and imported first' };

  const folder = dirname(resolve(root, script));
  const from = launch.cwd ?? root;
  const other = from === root ? folder : root;
  if (
    given.includes('cwd') ||
    launch.isCwdStated ||
    !messages.some((message) => foundElsewhere(message, from, other))
  )
    return undefined;
  const where = other === root ? 'the root' : `${projectPath(root, other)}/`;
  return {
    launch: { ...launch, cwd: other, isCwdStated: true },
    note: `needed ${where} as the working folder`,
  };
}
