/** Lists the Tcl files under some folders, for what can do without those that cannot be reached. */
import { statOf, walk } from '../../files/paths';
import { UserError } from '../../model/user-error';

export const TCL_EXTENSION = /\.(tcl|tm|itcl|itk|tk|exp|do|sdc|xdc)$/i;

/** A root such as a home folder or a tool's work area must not hold up the run. */
const MOST_ENTRIES = 200_000;

/** Source and test files, as absolute paths. A place that is a file is listed whatever its name. */
export function tclFilesIn(places: string[]): string[] {
  const found = new Set<string>();
  let entries = 0;
  for (const place of new Set(places)) {
    const stat = statOf(place);
    if (stat?.isFile()) found.add(place);
    try {
      for (const path of stat?.isDirectory() ? walk(place) : []) {
        if (++entries > MOST_ENTRIES) break;
        if (TCL_EXTENSION.test(path) || path.endsWith('.test')) found.add(path);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return [...found];
}
