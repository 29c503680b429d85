/** Which files are the project's own: those that coverage would measure, and the test files. */
import { selectSources } from './selection';
import { hasTestName } from '../../choose/find-tests';
import { isOutside, projectPath } from '../../files/paths';
import type { Settings } from '../../config/settings';

type UsedSettings = Pick<Settings, 'exclude' | 'include' | 'root' | 'setup'>;

export interface Followed {
  /** Every followed file is within one of these. */
  folders: string[];
  has(absolute: string): boolean;
}

export async function followedFiles(settings: UsedSettings): Promise<Followed> {
  const selection = await selectSources(settings, []);
  return {
    folders: [settings.root, ...selection.folders],
    has(absolute) {
      const path = projectPath(settings.root, absolute);
      return (
        selection.isMeasured(path) || selection.isTestCode(path) || (hasTestName(path) && !isOutside(path))
      );
    },
  };
}
