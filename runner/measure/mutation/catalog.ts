/** The mutants of a project: those of each source file that the suite loads, or that `--include` names. */
import { join } from 'node:path';
import { applied } from '../../../interp/mutate/change';
import { findChanges, type BracedExpression, type NamedChange } from '../../../interp/mutate/changes';
import { optionChanges } from '../../../interp/mutate/option-changes';
import { resolveDeclarations } from '../../../interp/options/discover/resolve';
import { changedLines } from '../../choose/git-lines';
import type { Settings } from '../../config/settings';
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

/** `settings` and `baseline` are those of a scratch copy. Adds a warning to the baseline for each file that is left out. */
export async function findCandidates(
  snapshot: Snapshot,
  settings: Settings,
  suite: string[],
  baseline: Run,
): Promise<Candidate[]> {
  const { isMeasured } = await selectSources(settings, [...suite, ...(settings.inferred?.notSource ?? [])]);
  const { coverage, audit, files, warnings } = baseline;
  const paths = coverage
    ? Object.keys(coverage.files)
    : files.flatMap(({ loaded }) => loaded).filter(isMeasured);
  const declarations = resolveDeclarations(new Map(Object.entries(audit?.evidence.files ?? {})));
  const outlines = new OutlinedFiles(settings);
  return [...new Set(paths)].sort(compareText).flatMap((path) => {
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
}

/** Those that `--mutant` and `--diff` ask for. `settings` are the user's own. */
export function chosenCandidates(all: Candidate[], { root, mutant: ids, diff }: Settings): Candidate[] {
  if (ids.length > 0) {
    const known = new Set(all.map(({ mutant }) => mutant.id));
    const unknown = ids.find((id) => !known.has(id));
    if (unknown !== undefined)
      throw new UserError(
        `--mutant: there is no mutant ${unknown}. An id changes with its line; \`tcl-test mutate --list\` shows them all.`,
      );
    const wanted = new Set(ids);
    return all.filter(({ mutant }) => wanted.has(mutant.id));
  }
  if (diff === undefined) return all;
  const paths = new Set(all.map(({ file }) => file.source.path));
  const { files } = changedLines(root, diff, (path) => paths.has(path));
  return all.filter(({ file, mutant: { range, mutator } }) =>
    files
      .get(file.source.path)
      ?.some(
        ({ first, last }) =>
          first <= range.start.line && (mutator === 'body' ? range.end : range.start).line <= last,
      ),
  );
}
