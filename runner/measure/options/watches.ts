/** Chooses the definitions of a measured file whose calls the agent is to see, and says how it can see each. */
import type { Declaration } from '../../../interp/options/declaration';
import { optionList } from '../../../interp/options/discover/resolve';
import type { Prefix } from '../../../interp/options/grammar';
import type { Outline, Proc } from '../../../interp/outline/outline';

export interface Watch {
  declaration: Declaration;
  prefix: Prefix;
  /** The body that a prologue can go into. */
  proc?: Proc;
  /** The Tcl proc that a trace can go on. Methods of TclOO and Itcl have none. */
  traceable?: string;
}

/** snit makes each method a proc, with the type and the instance as its first arguments. */
function snitWatch(
  { command, owner = '' }: Declaration,
  definer: string,
): Pick<Watch, 'prefix' | 'traceable'> {
  const name = command.slice(owner.length + 1);
  const kind = definer.endsWith('typemethod') ? 'typemethod' : 'method';
  const tail = definer.endsWith('method')
    ? `${name.includes(' ') ? 'h' : ''}${kind}${name.replaceAll(' ', '_')}`
    : name;
  return { prefix: definer.includes('type') ? 2 : 5, traceable: `${owner}::Snit_${tail}` };
}

function watchOf(declaration: Declaration, proc: Proc | undefined, text: string): Watch {
  const { command, definedBy, owner = '', implicit } = declaration;
  if (implicit) return { declaration, prefix: 0 };
  const method = command.slice(owner.length + 1);
  const [definer] = proc?.command.words ?? [];
  if (definedBy === 'snit')
    return { declaration, proc, ...snitWatch(declaration, text.slice(definer?.start, definer?.end ?? 0)) };
  if (definedBy === 'itcl') return { declaration, proc, prefix: ['itcl', method] };
  if (definedBy === 'nx') return { declaration, proc, prefix: 'nx' };
  if (definedBy === 'oo')
    return { declaration, proc, prefix: [method === 'constructor' ? method : 'method', method] };
  return { declaration, proc, prefix: 1, traceable: command };
}

function mayHaveOptions(declaration: Declaration): boolean {
  const { options, forwards, complete, needs } = declaration;
  return options.length + forwards.length > 0 || !complete || !!needs || !!optionList(declaration);
}

/** `isAskedFor` tells whether `--api` or the spec may name a command. */
export function chooseWatches(
  outline: Outline,
  declarations: Declaration[],
  isAskedFor: (command: string) => boolean,
): { watches: Watch[]; excluded: string[] } {
  const procs = new Map(outline.procs.map((proc) => [proc.command.start, proc]));
  const owners = new Map<string, string | undefined>();
  for (const { command, definedBy, owner } of declarations)
    if (definedBy === 'subcommand') owners.set(command, owner);
  const called = (command: string): string =>
    owners.has(command) ? called(owners.get(command) ?? '') : command;
  const wanted = new Set(
    declarations
      .filter((declaration) => mayHaveOptions(declaration) || isAskedFor(declaration.command))
      .map(({ command }) => called(command)),
  );
  const watches = declarations
    .filter(
      ({ command, definedBy }) =>
        wanted.has(command) && definedBy !== 'ensemble' && definedBy !== 'subcommand',
    )
    .map((declaration) => watchOf(declaration, procs.get(declaration.offset), outline.text));
  const leftOut = new Set(
    watches.filter(({ proc }) => proc?.excluded).map(({ declaration }) => declaration.command),
  );
  return {
    watches,
    excluded: declarations.map(({ command }) => command).filter((command) => leftOut.has(called(command))),
  };
}
