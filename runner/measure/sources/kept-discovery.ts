/** Discovery takes longer than all else that is done with a source, so its results are kept in the cache. */
import type { Declaration } from '../../../interp/options/declaration';
import { readProc } from '../../../interp/options/discover/definers/procs';
import { discover } from '../../../interp/options/discover/index';
import type { Reader } from '../../../interp/options/discover/link';
import type { Project } from '../../../interp/options/discover/project';
import type { Outline } from '../../../interp/outline/outline';
import { keyOf, remember } from '../../files/cache';

const keys = new WeakMap<Outline | Project, string>();

function outlineKey(outline: Outline): string {
  if (!keys.has(outline)) keys.set(outline, keyOf(outline.text, JSON.stringify(outline.options)));
  return keys.get(outline) as string;
}

/** Of the bases of its files only the order matters. */
function projectKey(project: Project, imports: Map<string, string>): string {
  if (!keys.has(project)) {
    const { files } = project;
    const byBase = files.map(({ base }, at) => ({ base, at })).sort((a, b) => a.base - b.base);
    const parts = files.map(({ outline, path }) => [outlineKey(outline), path]);
    keys.set(project, keyOf(JSON.stringify([parts, byBase.map(({ at }) => at), [...imports]])));
  }
  return keys.get(project) as string;
}

export function keptDiscover(outline: Outline): Declaration[] {
  return remember(['declarations', outlineKey(outline)], () => discover(outline));
}

export const keptReadProc: Reader = (file, proc, project, imports = new Map()) =>
  remember(['proc', projectKey(project, imports), `${project.files.indexOf(file)} ${proc.body.start}`], () =>
    readProc(file, proc, project),
  );
