/** Reads what an interpreter says of a file that it is about to load. */
import type { Shown } from '../../../interp/outline/learn/learner';
import { namespaceOf } from '../../../interp/outline/names';
import type { MessageOf } from '../../../interp/protocol';
import type { Load } from './outlined-files';

export function loadOf(question: MessageOf<'source-plan'>, lateShadows: Iterable<string>): Load {
  const { path: absolute, encoding, namespace, version, facts } = question;
  const names = (wanted: string): string[] =>
    facts.filter(({ kind }) => kind === wanted).map(({ name }) => name);
  const shown = facts.flatMap(({ kind, name, namespace, origin, parameters, body, superclass }): Shown[] => {
    if (kind !== 'proc' && kind !== 'class') return [];
    const definition = { kind, name: origin, namespace: namespaceOf(origin), parameters, body };
    return [{ name, namespace, definition: superclass ? { ...definition, superclass } : definition }];
  });
  const folders = names('folder');
  return {
    absolute,
    encoding,
    namespace,
    shadows: [...new Set([...names('taken'), ...lateShadows])].sort(),
    shown,
    ...(folders.length > 0 && { packageFolders: folders }),
    isTcl85: version === '8.5',
  };
}
