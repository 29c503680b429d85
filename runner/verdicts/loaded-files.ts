/** The files that one run of a test file loaded. */
import { sep } from 'node:path';
import { isOutside, projectPath } from '../files/paths';
import type { FileResult } from '../model/run';

export class LoadedFiles {
  private readonly paths = new Set<string>();

  /** `scratch` is our own temporary folder, whose files are no input of the tests. */
  constructor(
    private readonly root: string,
    private readonly scratch: string,
  ) {}

  add(absolute: string): void {
    if (!absolute.replaceAll('/', sep).startsWith(this.scratch + sep))
      this.paths.add(projectPath(this.root, absolute));
  }

  lists(): Pick<FileResult, 'loaded' | 'loadedOutside'> {
    const paths = [...this.paths].sort();
    const loadedOutside = paths.filter(isOutside);
    return {
      loaded: paths.filter((path) => !isOutside(path)),
      ...(loadedOutside.length > 0 && { loadedOutside }),
    };
  }
}

export function allLoaded({ loaded, loadedOutside = [] }: FileResult): string[] {
  return [...loaded, ...loadedOutside];
}

export function unreachableRemark(command: string): string {
  return `it started \`${command}\` without our environment, so what ran there is not measured`;
}
