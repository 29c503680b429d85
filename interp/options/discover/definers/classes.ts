/** What the classes of TclOO and Itcl inherit, and Itcl's public variables and Itk's options, which `configure` takes as options. */
import type { Block, Statement } from '../../../outline/outline';
import type { DeclaredOption, Forward } from '../../declaration';
import { literal } from '../flow/values';
import { addOption } from '../merge';
import type { TclFile } from '../tcl-file';
import { addConfigure, optionAt, statementsLike, type Definer } from './definer';

function basesOf(file: TclFile, { statements }: Block): string[] {
  return statements
    .filter(({ words }) => /^(?:superclass|inherit)$/.test(file.value(words[0]) ?? ''))
    .flatMap(({ words }) => words.slice(1).map((word) => file.value(word) ?? '?'));
}

function publicVariables(file: TclFile, statements: Statement[], isPublic = false): DeclaredOption[] {
  return statements.flatMap(({ words, bodies: [body] }) => {
    const head = file.value(words[0]);
    const defined = file.literal(words[2]);
    if (head === 'itk_option' && file.value(words[1]) === 'define' && defined)
      return optionAt(file, defined, 'itk', 1);
    const prefixed = file.value(words[0]) === 'public';
    if (prefixed && words.length === 2 && body) return publicVariables(file, body.statements, true);
    const [keyword, name] = words.slice(prefixed ? 1 : 0, 3).map((word) => file.literal(word));
    if (!(prefixed || isPublic) || keyword?.text !== 'variable' || !name) return [];
    return optionAt(file, literal(`-${name.text}`, name.offset), 'itcl', 1);
  });
}

/** The options of components that an Itk widget takes for its own. */
function keptOptions(file: TclFile, owner: string): DeclaredOption[] {
  const bodies = file.outline.procs.filter((proc) => proc.owner === owner).map(({ body }) => body);
  const kept = /^[ \t]*(keep|rename[ \t]+-\w+)((?:(?:[ \t]|\\\n)+-\w+)+)/gm;
  return bodies.flatMap((body) =>
    [...file.code(body).matchAll(kept)].flatMap(({ 2: names = '', index }) =>
      (names.match(/-\w+/g) ?? []).map((name) => optionAt(file, literal(name, body.start + index), 'itk', 1)),
    ),
  );
}

export const classes: Definer = {
  hint: /superclass|itcl|itk/,
  define(file, declarations) {
    for (const {
      start,
      words,
      bodies,
      block: { namespace },
    } of statementsLike(file, /(?:::)?(?:oo::\w+|(?:itcl::)?class)\s/)) {
      const body = bodies.at(-1);
      const owner = body && file.classOf(body);
      if (!body || owner === undefined) continue;
      const bases = basesOf(file, body);
      const options: DeclaredOption[] = [];
      for (const option of [...publicVariables(file, body.statements), ...keptOptions(file, owner)])
        addOption(options, option);
      if (!file.value(words[0])?.includes('oo::') && options.length + bases.length > 0) {
        const forwards = bases.map((base): Forward => ({
          command: `${base}::configure`,
          namespace,
          before: [],
          after: 0,
          how: 'words',
          leading: 0,
          trailing: 0,
          line: file.line(start),
        }));
        addConfigure(file, start, declarations, { definedBy: 'itcl', owner, options, forwards });
      }
      if (bases.length > 0) for (const known of declarations) if (known.owner === owner) known.bases = bases;
    }
  },
};
