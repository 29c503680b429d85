/** `FILE:LINE` on the command line: the file, and in it only the tests on that line. */
import { resolve } from 'node:path';
import { isTest } from '../../interp/scripts/steps';
import { commandsAt, type TestLines } from '../../interp/scripts/test-lines';
import { statOf } from '../files/paths';
import { realPath } from '../files/system-paths';
import { UserError } from '../model/user-error';
import { readScript } from '../verdicts/script-files';

/** By the real path of the test file. */
export type TestPlaces = Record<string, TestLines>;

/** An editor or a compiler may add a column, or a last colon. */
const PLACE = /^(.+?):(\d+)(?::\d+)?:?$/;

function linesOf(absolute: string, path: string, line: number): TestLines {
  const script = readScript(absolute);
  if (!script?.commands)
    throw new UserError(`${path}:${line}: the file cannot be read as Tcl. Run it without a line.`);
  const found = commandsAt(script, line);
  if (found.starts.length > 0) return found;
  const tests = script.steps().flatMap((step) => (isTest(step) ? step.line : []));
  const nearest = [tests.findLast((each) => each < line), tests.find((each) => each > line)].filter(Boolean);
  const advice = nearest.length > 0 ? ` Try ${nearest.map((each) => `${path}:${each}`).join(' or ')}.` : '';
  throw new UserError(`${path} has no test on line ${line}.${advice}`);
}

/** Takes the lines off the paths. A file that is also named without one runs whole. */
export function splitPlaces(here: string, given: string[]): { paths: string[]; places: TestPlaces } {
  const places: TestPlaces = {};
  const whole: string[] = [];
  const paths = given.map((word) => {
    const [, path = '', line] = (!statOf(resolve(here, word)) && PLACE.exec(word)) || [];
    if (line === undefined || !statOf(resolve(here, path))?.isFile()) return (whole.push(word), word);
    const real = realPath(resolve(here, path));
    const { starts, ranges } = linesOf(real, path, Number(line));
    const earlier = places[real] ?? { starts: [], ranges: [] };
    places[real] = { starts: [...earlier.starts, ...starts], ranges: [...earlier.ranges, ...ranges] };
    return path;
  });
  const named = whole
    .map((path) => resolve(here, path))
    .flatMap((path) => (statOf(path) ? realPath(path) : []));
  return {
    paths,
    places: Object.fromEntries(Object.entries(places).filter(([path]) => !named.includes(path))),
  };
}
