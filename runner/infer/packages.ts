/** The packages that a project's tree holds. */
import { posix } from 'node:path';
import type { TreePackage } from '../config/inferred';
import { builtPackage, configured } from './build-files';
import type { ProjectTree } from './project-tree';
import { requiredPackages } from './test-text';

/** A package in one of these is a fixture or an example, unless the project has no other copy to offer a hint. */
const NOT_THE_PRODUCT = /(?:^|\/)(?:tests?|testing|t|fixtures?|examples?|demos?|samples?|coverage)\//i;
const TCL_ITSELF = new Set(['Tcl', 'tcl', 'Tk', 'tk', 'tcltest', 'TclOO', 'testkit']);
/** One that this system could load. Projects often ship a library for Windows alone. */
const LIBRARY = process.platform === 'win32' ? /\.dll$/ : /\.(?:so|dylib)$/;
const VERSION = String.raw`\d+(?:[.ab]\d+)*`;

/** The name of the packages of an index that computes their names. */
export const ANY_NAME = '*';

function indexed(code: string): string[] {
  return [...code.matchAll(/\bpackage\s+ifneeded\s+["{]?([^\s"}]+)/g)].map(([, name = '']) =>
    /[$[]/.test(name) ? ANY_NAME : name,
  );
}

/** `a/b/c-1.0.tm` is `c`, `b::c` or `a::b::c`, by which folder is on the module path. */
function moduleNames(path: string): TreePackage[] {
  const [, stem, version] = new RegExp(`^(.+)-(${VERSION})\\.tm$`).exec(path) ?? [];
  const parts = stem?.split('/') ?? [];
  return parts.map((_, at) => ({
    name: parts.slice(at).join('::'),
    version,
    path,
    folder: parts.slice(0, at).join('/') || '.',
  }));
}

/** Every package that a `pkgIndex.tcl` lists or a module's name gives, the shallowest first. */
export function indexedPackages(tree: ProjectTree): TreePackage[] {
  return tree.files.flatMap((path) => {
    if (path.endsWith('.tm')) return moduleNames(path);
    if (posix.basename(path) !== 'pkgIndex.tcl') return [];
    return [...new Set(indexed(tree.code(path)))].map((name) => ({
      name,
      path,
      folder: posix.dirname(path),
    }));
  });
}

/** The script that provides a package, if one that is named after it does. */
export function providerOf(tree: ProjectTree, name: string): TreePackage | undefined {
  const tail = (name.split('::').at(-1) as string).toLowerCase();
  const scripts = tree.files.filter((path) => /\.(?:tcl|tm)$/.test(path));
  const isNamed = (path: string): boolean => posix.parse(path).name.toLowerCase() === tail;
  for (const path of [...scripts.filter(isNamed), ...scripts.slice(0, 300)]) {
    for (const [, provided, version] of tree
      .code(path)
      .matchAll(/\bpackage\s+provide\s+(?:::)?(\S+)[ \t]+(\S+)/g)) {
      if (provided === name)
        return { name, path, version: new RegExp(`^${VERSION}$`).exec(version ?? '')?.[0] };
    }
  }
  return undefined;
}

/** The name of the project's C extension, if it has one and no library of it is in the tree. */
export function unbuiltExtension(tree: ProjectTree): string | undefined {
  if (tree.files.some((path) => LIBRARY.test(path))) return undefined;
  const sources = tree.files.filter(
    (path) => /\.(?:c|cc|cpp|cxx|m)$/.test(path) && !NOT_THE_PRODUCT.test(path),
  );
  let loadable: string | undefined;
  for (const path of sources.slice(0, 200)) {
    const text = tree.text(path);
    const name = /\bTcl_PkgProvide(?:Ex)?\s*\(\s*\w+\s*,\s*(?:"([^"]+)"|\w)/.exec(text);
    const prefix = /\b([A-Z]\w*)_Init\s*\(\s*Tcl_Interp\b/.exec(text)?.[1]?.toLowerCase();
    if (name) return name[1] ?? builtPackage(tree)?.name ?? prefix;
    // One that provides no package leaves that to its index.
    if (text.includes('Tcl_InitStubs')) loadable ??= prefix;
  }
  return loadable;
}

/** Whether the package's script is one that the build has yet to write. */
export function isFromTemplate(tree: ProjectTree, name: string): boolean {
  const template = `${name}.tcl.in`.toLowerCase();
  return tree.files.some(
    (path) => posix.basename(path).toLowerCase() === template && !tree.isFile(path.slice(0, -'.in'.length)),
  );
}

/** A package of plain Tcl to which the build only adds an index or a module's name. */
function unindexedPackage(tree: ProjectTree, name: string): TreePackage | undefined {
  const built = builtPackage(tree);
  const template = configured(tree.code('pkgIndex.tcl.in'), tree);
  const makesIndex = /pkgIndex|pkg_mkIndex|\.tm\b/.test(tree.text('Makefile') + tree.text('meson.build'));
  if (/\bload\b/.test(template) || (!makesIndex && !indexed(template).includes(name))) return undefined;
  if (isFromTemplate(tree, name)) return undefined;
  const provider = providerOf(tree, name);
  if (built?.name !== name) return provider;
  const path = provider?.path ?? tree.files.find((each) => posix.basename(each) === `${name}.tcl`);
  return path ? { name, path, version: provider?.version ?? built.version } : undefined;
}

/** The name of the package nearest the root. Of a module's folders, those with a plain name such as `lib` are no part of it. */
export function mainPackage(tree: ProjectTree): string | undefined {
  const isOwnName = (name: string): boolean =>
    name !== ANY_NAME && !/(?:^|::)(?:lib|library|src|modules?|tm|tcl|build)::/.test(name);
  return indexedPackages(tree).find(({ name, path }) => isOwnName(name) && !NOT_THE_PRODUCT.test(path))?.name;
}

export interface TreePackages {
  /** One for each name. */
  all: TreePackage[];
  /** Those that the tests ask for by name. */
  wanted: TreePackage[];
  /** The names that the tests ask for, and that the tree has no package of. */
  others: string[];
}

/** `code` is that of the test files, their runner and their helpers. */
export function treePackages(tree: ProjectTree, code: string[]): TreePackages {
  const byName = new Map<string, TreePackage>();
  const all: TreePackage[] = [];
  for (const found of indexedPackages(tree)) {
    if (NOT_THE_PRODUCT.test(found.path) || TCL_ITSELF.has(found.name)) continue;
    const first = byName.get(found.name);
    // Several versions of a module may stand side by side, and Tcl chooses among them.
    if (!first || found.name === ANY_NAME || first.folder === found.folder) all.push(found);
    if (!first) byName.set(found.name, found);
  }
  const wanted: TreePackage[] = [];
  const others: string[] = [];
  for (const name of new Set(code.flatMap(requiredPackages))) {
    if (TCL_ITSELF.has(name)) continue;
    const found = byName.get(name) ?? unindexedPackage(tree, name);
    if (found && !byName.has(name)) all.push(found);
    if (found) wanted.push(found);
    else others.push(name);
  }
  return { all, wanted, others };
}
