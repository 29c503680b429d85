/** Where our own Tcl is. It is not compiled, and so is not under `dist`. */
import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';

export const OWN_TCL = realpathSync(join(__dirname, '..', '..', 'interp'));
export const AGENT = join(OWN_TCL, 'agent');

/** What `Job.launcher` is made from. */
export const LAUNCHER = join(AGENT, 'core', 'launch.tcl');

/** A path as Tcl writes it. */
export function tclPath(path: string): string {
  return path.replaceAll(sep, '/');
}
