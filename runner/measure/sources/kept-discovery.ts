/** Discovery takes longer than all else that is done with a source, so its results are kept in the cache. */
import type { Declaration } from '../../../interp/options/declaration';
import { readProc } from '../../../interp/options/discover/definers/procs';
import { discover } from '../../../interp/options/discover/index';
import type { Reader } from '../../../interp/options/discover/link';
import type { Project } from '../../../interp/options/discover/project';
import type { TclFile } from '../../../interp/options/discover/tcl-file';
import type { Outline } from '../../../interp/outline/outline';
import { keyOf, remember } from '../../files/cache';

const keys = new WeakMap<Outline | Project, string>();

function outlineKey(outline: Outline): string {
  if (!keys.has(outline)) keys.set(outline, keyOf(outline.text, JSON.stringify(outline.options)));
  return keys.get(outline) as string;
}

function fileKey({ outline, path }: TclFile): string {
  return `${outlineKey(outline)} ${path}`;
}

/** The order in which processes come to load the files is chance, and so is no part of it. */
function projectKey(project: Project, imports: Map<string, string>): string {
  if (!keys.has(project)) {
    keys.set(project, keyOf(JSON.stringify([project.files.map(fileKey).sort(), [...imports].sort()])));
  }
  return keys.get(project) as string;
}

export function keptDiscover(outline: Outline): Declaration[] {
  return remember(['declarations', outlineKey(outline)], () => discover(outline));
}

export const keptReadProc: Reader = (file, proc, project, imports = new Map()) =>
  remember(['proc', projectKey(project, imports), `${fileKey(file)} ${proc.body.start}`], () =>
    readProc(file, proc, project),
  );
