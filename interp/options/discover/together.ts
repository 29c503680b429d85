/** Discovery for files that are all at hand. A run does the same in steps, as its interpreters load them. */
import type { Outline } from '../../outline/outline';
import type { Declaration } from '../declaration';
import { discover } from './index';
import { Linker } from './link';
import { resolveDeclarations } from './resolve';

/** `outlines` are by path. */
export function discoverTogether(outlines: ReadonlyMap<string, Outline>): Declaration[] {
  const files = [...outlines].map(([path, outline]) => ({ path, outline, declarations: discover(outline) }));
  const linked = new Linker().link(files);
  return resolveDeclarations(new Map(files.map(({ path }, at) => [path, linked[at] ?? []])));
}
