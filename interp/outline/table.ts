/** Looks up the shapes that a command may have: the user's, those learned from the project, and the built-in ones. */
import { qualify } from './names';
import { SHAPES, userShape, type Shape } from './shapes';
import { parseUsage, type Usage } from './usage';

export type Row = Shape & Usage & { isBuiltIn: boolean };

/** The commands whose grammar `clauses.ts` reads. */
export const CLAUSED = new Set(['if', 'switch', 'case', 'try']);

function indexRows(shapes: readonly Shape[], isBuiltIn: boolean): Map<string, Row[]> {
  const rows = new Map<string, Row[]>();
  for (const shape of shapes) {
    const row = { ...shape, ...parseUsage(shape.usage), isBuiltIn };
    rows.set(row.command, [...(rows.get(row.command) ?? []), row]);
  }
  return rows;
}

const BUILT_IN = indexRows(SHAPES, true);
const NO_ROWS: readonly Row[] = [];

/** Whether Tcl or a host has a global command of this name that takes a body. */
export function isCore(name: string): boolean {
  return (
    CLAUSED.has(name) ||
    (!name.includes('::') && BUILT_IN.get(name)?.some((row) => !row.within && !row.isProc) === true)
  );
}

export function isOfHost(name: string): boolean {
  return BUILT_IN.get(name)?.some((row) => row.ofHost) === true;
}

export class ShapeTable {
  /** Namespaces whose commands the file imports, such as `itcl`. */
  readonly imported = new Set<string>();
  private readonly added: Map<string, Row[]>;

  constructor(usages: readonly string[], learned: readonly Shape[]) {
    this.added = indexRows([...usages.map(userShape), ...learned], false);
  }

  /** In the order to try them. `name` has no leading `::`. */
  rowsFor(name: string, namespace: string): readonly Row[] {
    let rows = BUILT_IN.get(name) ?? NO_ROWS;
    for (const library of this.imported) {
      const more = BUILT_IN.get(`${library}::${name}`);
      if (more) rows = [...rows, ...more];
    }
    if (this.added.size === 0) return rows;
    const added = [...new Set([name, qualify(namespace, name).slice(2)])]
      .flatMap((key) => this.added.get(key) ?? [])
      .filter(({ calledFrom = namespace }) => calledFrom === namespace);
    return added.length > 0 ? [...added, ...rows] : rows;
  }
}
