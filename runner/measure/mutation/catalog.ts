/** The mutants of a project: those of each source file that the suite loads, `--include` names or `--diff` finds changed. */
import { join } from 'node:path';
import { applied } from '../../../interp/mutate/change';
import { findChanges, type BracedExpression, type NamedChange } from '../../../interp/mutate/changes';
import { optionChanges } from '../../../interp/mutate/option-changes';
import { resolveDeclarations } from '../../../interp/options/discover/resolve';
import { changedLines } from '../../choose/git-lines';
import type { Settings } from '../../config/settings';
import type { Hunk } from '../../model/changes';
import type { Mutant } from '../../model/mutation';
import { compareText } from '../../model/order';
import type { Run } from '../../model/run';
import { noTests } from '../../model/test-refs';
import { UserError } from '../../model/user-error';
import { OutlinedFiles, type OutlinedFile } from '../sources/outlined-files';
import { selectSources } from '../sources/selection';
import type { Snapshot } from './snapshot';

export interface MutableFile {
  source: OutlinedFile;
  expressions: BracedExpression[];
  /** The bytes of the file with another text. */
  encode(text: string): Buffer;
}

export interface Candidate {
  file: MutableFile;
  change: NamedChange;
  /** It is `Pending` until it has a verdict. */
  mutant: Mutant;
}

export function mutatedFile({ file, change }: Candidate): [path: string, content: Buffer] {
  return [file.source.path, file.encode(applied(file.source.outline.text, change))];
}

function candidateOf(file: MutableFile, change: NamedChange): Candidate {
  const { id, mutator, description, replacement, proc, option } = change;
  const mutant: Mutant = {
    id,
    mutator,
    description,
    range: file.source.lines.range(change),
    replacement,
    proc: proc?.name,
    option: option && { ...option, change: mutator === 'option-ignored' ? 'ignored' : 'default' },
    status: 'Pending',
    tests: noTests(),
  };
  return { file, change, mutant };
}

/**
 * `wanted` are those that `--mutant` and `--diff` ask for. `settings` and `baseline` are those of a scratch copy. Adds
 * a warning to the baseline for each file that is left out.
 */
export async function findCandidates(
  snapshot: Snapshot,
  settings: Settings,
  suite: string[],
  baseline: Run,
): Promise<{ all: Candidate[]; wanted: Candidate[] }> {
  const { isMeasured } = await selectSources(settings, [...suite, ...(settings.inferred?.notSource ?? [])]);
  const { coverage, audit, files, warnings } = baseline;
  const paths = coverage
    ? Object.keys(coverage.files)
    : files.flatMap(({ loaded }) => loaded).filter(isMeasured);
  const { root, diff, mutant: ids } = snapshot.settings;
  // A new file that no test loads is the least tested change of all.
  const sources = new Set([...paths, ...(coverage?.neverLoaded ?? [])]);
  const changed =
    diff === undefined || ids.length > 0
      ? undefined
      : changedLines(root, diff, (path) => sources.has(path)).files;
  if (changed && !coverage)
    warnings.push('Without coverage, a changed file that no test loads has no mutants.');
  const declarations = resolveDeclarations(new Map(Object.entries(audit?.evidence.files ?? {})));
  const outlines = new OutlinedFiles(settings);
  const all = [...new Set([...paths, ...(changed?.keys() ?? [])])].sort(compareText).flatMap((path) => {
    const bytes = snapshot.read(path);
    const source =
      bytes &&
      outlines.open({ absolute: join(settings.root, path), encoding: 'utf-8', namespace: '::', shadows: [] });
    if (!bytes || !source) {
      warnings.push(
        `${path} has no mutants: ${bytes ? 'it cannot be read as Tcl' : 'it is not a file of the project'}.`,
      );
      return [];
    }
    const { changes, expressions } = findChanges(
      path,
      source.outline,
      optionChanges(path, source.outline, declarations),
    );
    // `source` stops at ^Z, and a script may read what follows.
    const trailer = bytes.subarray(bytes.includes(0x1a) ? bytes.indexOf(0x1a) : bytes.length);
    const file = {
      source,
      expressions,
      encode: (text: string) => Buffer.concat([source.decoded.encode(text), trailer]),
    };
    return changes.map((change) => candidateOf(file, change));
  });
  if (ids.length > 0) return { all, wanted: named(all, ids) };
  return { all, wanted: all.filter((one) => !changed || isOn(one, changed.get(one.file.source.path) ?? [])) };
}

function named(all: Candidate[], ids: string[]): Candidate[] {
  const known = new Set(all.map(({ mutant }) => mutant.id));
  const unknown = ids.find((id) => !known.has(id));
  if (unknown !== undefined)
    throw new UserError(
      `--mutant: there is no mutant ${unknown}. An id changes with its line; \`tcl-test mutate --list\` shows them all.`,
    );
  const wanted = new Set(ids);
  return all.filter(({ mutant }) => wanted.has(mutant.id));
}

/** A body has to be new as a whole, since its statements have mutants of their own. An option is where it is declared. */
function isOn({ mutant: { range, mutator }, change }: Candidate, hunks: Hunk[]): boolean {
  const { declaredOn } = change;
  const [from, to] = declaredOn ? [declaredOn, declaredOn] : [range.start.line, range.end.line];
  return hunks.some(({ first, last }) =>
    mutator === 'body' ? first <= from && to <= last : first <= to && from <= last,
  );
}
