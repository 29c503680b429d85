/** The option mutants of one file, from the declarations that the audit found. */
import type { Declaration } from '../options/declaration';
import type { Outline, Proc } from '../outline/outline';
import { Lines } from '../syntax/lines';
import type { Change } from './change';
import { argumentDefaults, optionDefault } from './defaults';
import { ignoring, type Callee } from './ignored-options';

/** tepam and opt read the words before the body starts, and an ensemble has no body. */
const HAS_OWN_WORDS = ['proc', 'oo', 'snit', 'itcl'];

function calleeOf(
  declaration: Declaration,
  all: Declaration[],
  procs: Map<number, Proc>,
): Callee | undefined {
  const { definedBy, offset, parameters, command } = declaration;
  if (definedBy !== 'subcommand') {
    const proc = procs.get(offset);
    return proc && HAS_OWN_WORDS.includes(definedBy)
      ? { declaration, proc, parameters, path: [] }
      : undefined;
  }
  for (const owner of all) {
    const entry = owner.subcommands?.entries.find(({ target }) => target === command);
    const outer = entry && command.startsWith(`${owner.command} `) && calleeOf(owner, all, procs);
    if (!outer || !owner.subcommands) continue;
    const at = (outer.path.at(-1)?.at ?? -1) + 1 + owner.subcommands.at;
    return { ...outer, declaration, path: [...outer.path, { at, names: [entry.name, ...entry.aliases] }] };
  }
  return undefined;
}

/** `declarations` are resolved, and are those of every file: an option may be declared far from its command. */
export function optionChanges(
  path: string,
  outline: Outline,
  declarations: Declaration[],
): (Change & { proc?: Proc })[] {
  const lines = new Lines(outline.text);
  const procs = new Map(outline.procs.map((proc) => [proc.command.start, proc]));
  const own = declarations.filter(({ file }) => file === path);
  const procAt = ({ start }: Change): Proc | undefined =>
    outline.procs.findLast(({ body }) => body.start <= start && start < body.end);

  const ignored = own.flatMap((declaration) => {
    const callee = declaration.options.length > 0 && calleeOf(declaration, own, procs);
    return callee ? declaration.options.flatMap((option) => ignoring(callee, option) ?? []) : [];
  });
  // Several commands may share one default. It goes to the first of them, and those that declare it themselves lead.
  const isForwarder = ({ forwards }: Declaration): number => Number(forwards.length > 0);
  const defaults = declarations
    .toSorted((a, b) => isForwarder(a) - isForwarder(b))
    .flatMap((declaration) =>
      declaration.options.flatMap((option) =>
        (option.file ?? declaration.file) === path
          ? (optionDefault(outline, lines, declaration, option) ?? [])
          : [],
      ),
    );
  return [...ignored, ...defaults, ...outline.procs.flatMap((proc) => [...argumentDefaults(outline, proc)])]
    .map((change) => ({ ...change, proc: change.onCall?.proc ?? procAt(change) }))
    .filter(({ proc }) => !proc?.excluded);
}
