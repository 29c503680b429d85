/** `--min` and `--min-file`: say what is short, and by how much. What was not measured never passes. */
import { auditTotals, type CommandAudit } from '../model/audit';
import { unsettledLists } from '../model/audit-gate';
import { changedCoverage } from '../model/changed-coverage';
import { gateTotals, percent, type SourceCoverage, type Tally, unmeasuredTotals } from '../model/coverage';
import { GATE_KEYS, type GateKey, type Gates } from '../model/gate-keys';
import { compareText } from '../model/order';
import type { Run } from '../model/run';
import { mutantGateTallies, mutantGateTally } from '../model/unmutated';

const MOST_FILES_NAMED = 20;

type Tallies = Partial<Record<GateKey, Tally>>;

const SUBJECTS: Partial<Record<GateKey, string>> = {
  changed: 'the changed lines are covered',
  mutants: 'mutants are detected',
};

function whyUnmeasured({ coverage, mutation }: Run, key: GateKey): string {
  if (key === 'mutants')
    return mutation ? 'there is no mutant' : 'no mutants were run. Use `tcl-test mutate`';
  if (!coverage) return 'coverage was not measured';
  if (key === 'changed') return 'there is no revision to compare with. Add --diff REF';
  if (['options', 'values', 'pairs'].includes(key)) return `no audited command has any known ${key}`;
  if (Object.keys(coverage.files).length === 0) return 'no source file was measured';
  return `the measured files have no ${key}`;
}

/** How many more must be covered. In whole numbers, since 0.07 × 100 is more than 7 in floating point. */
function lacking(least: number, { covered, total }: Tally): number {
  return Math.ceil((Math.round(least * 1e6) * total) / 1e8) - covered;
}

/** The sentence for a `--min` figure that a tally misses. */
export function shortfall(key: GateKey, least: number, tally: Tally, unmeasured = 0): string | undefined {
  const short = lacking(least, tally);
  if (short <= 0) return undefined;
  const counts = `${tally.covered} of ${tally.total}${unmeasured > 0 ? `, of which ${unmeasured} unmeasured` : ''}`;
  const share = `${percent(tally)}% of ${SUBJECTS[key] ?? `${key} are covered`} (${counts})`;
  return `--min ${key}=${least} is not met: ${share}. It takes ${short} more.`;
}

function figures(gates: Gates): [GateKey, number][] {
  return GATE_KEYS.flatMap((key) => (gates[key] === undefined ? [] : [[key, gates[key]]]));
}

/** A file that could not be measured has a statement on each line. Nothing is known of its branches and procs. */
function withLines(tallies: Tallies, lines: number): Tallies {
  const add = ({ covered, total }: Tally = { covered: 0, total: 0 }): Tally => ({
    covered,
    total: total + lines,
  });
  return { ...tallies, statements: add(tallies.statements), lines: add(tallies.lines) };
}

/** What stands in the way of a figure of 100, though no tally shows it. */
function unknowns({ coverage, audit }: Run, key: GateKey, least: number): string[] {
  const [first, ...others] = Object.keys(coverage?.notCounted ?? {});
  if (first === undefined || least < 100 || (key !== 'branches' && key !== 'procs'))
    return [unsettledLists(audit, key, least) ?? []].flat();
  const rest = others.length > 0 ? ` and ${others.length} more` : '';
  return [
    `--min ${key}=${least} is not met: ${first}${rest} could not be measured. --exclude leaves a file out.`,
  ];
}

/** A sentence for each figure that the run misses. */
export function missedGates(run: Run, min: Gates): string[] {
  const { coverage, audit, mutation } = run;
  const sources = Object.values(coverage?.files ?? {});
  const notCounted = Object.values(coverage?.notCounted ?? {}).reduce((sum, lines) => sum + lines, 0);
  const mutants = mutantGateTally(run);
  const tallies: Tallies = {
    ...withLines(gateTotals(sources), notCounted),
    ...(audit && auditTotals(Object.values(audit.commands))),
    changed: changedCoverage(run),
    mutants: mutation && mutants,
  };
  const inWords = unmeasuredTotals(sources);
  const unmeasured: Gates = {
    ...inWords,
    statements: inWords.statements + notCounted,
    lines: inWords.lines + notCounted,
    mutants: mutants.unmeasured,
  };
  return figures(min).flatMap(([key, least]) => {
    const tally = tallies[key];
    const open = unknowns(run, key, least);
    // A change may well touch no code.
    const isOfAChange = key === 'changed' || (key === 'mutants' && mutation?.since !== undefined);
    if (tally && (tally.total > 0 || isOfAChange))
      return [shortfall(key, least, tally, unmeasured[key]) ?? [], open].flat();
    return open.length > 0 ? open : `--min ${key}=${least} is not met: ${whyUnmeasured(run, key)}.`;
  });
}

function talliesByFile(run: Run): [string, Tallies][] {
  const { coverage, audit } = run;
  const mutated = mutantGateTallies(run);
  const commands = new Map<string | undefined, CommandAudit[]>();
  for (const command of Object.values(audit?.commands ?? {}))
    if (!commands.get(command.file)?.push(command)) commands.set(command.file, [command]);
  const sources = new Map<string, SourceCoverage>(Object.entries(coverage?.files ?? {}));
  const notCounted = new Map(Object.entries(coverage?.notCounted ?? {}));
  const paths = new Set([...sources.keys(), ...notCounted.keys(), ...mutated.keys()]);
  return [...paths].sort(compareText).map((path) => {
    const source = sources.get(path);
    const tallies = {
      ...withLines(source ? gateTotals([source]) : {}, notCounted.get(path) ?? 0),
      ...auditTotals(commands.get(path) ?? []),
      mutants: mutated.get(path),
    };
    return [path, tallies];
  });
}

/** For each figure, the files that miss it, worst first. A file with nothing of that kind to cover passes. */
export function missedFileGates(run: Run, minFile: Gates): string[] {
  const files = figures(minFile).length > 0 ? talliesByFile(run) : [];
  return figures(minFile).flatMap(([key, least]) => {
    const gate = `--min-file ${key}=${least} is not met`;
    const counted = files.flatMap(([path, { [key]: tally }]) => (tally?.total ? { path, ...tally } : []));
    if (counted.length === 0)
      return key === 'mutants' && run.mutation?.since !== undefined
        ? []
        : `${gate}: ${whyUnmeasured(run, key)}.`;
    const lines = counted
      .filter((file) => lacking(least, file) > 0)
      .sort((a, b) => a.covered / a.total - b.covered / b.total)
      .map(
        (file) =>
          `${file.path} has ${percent(file)}% (${file.covered} of ${file.total}). It takes ${lacking(least, file)} more.`,
      );
    const open = unknowns(run, key, least).map((sentence) => sentence.replace('--min ', '--min-file '));
    if (lines.length <= 1) return [lines.map((line) => `${gate}: ${line}`), open].flat();
    const rest = lines.length > MOST_FILES_NAMED ? [`and ${lines.length - MOST_FILES_NAMED} more`] : [];
    const listed = [`${gate} by ${lines.length} files:`, ...lines.slice(0, MOST_FILES_NAMED), ...rest];
    return [listed.join('\n  '), open].flat();
  });
}

/** A floor for each file would seem to hold for the files that no test loads, which are the worst. */
export function fileGateNotices({ coverage }: Run, minFile: Gates): string[] {
  const count = coverage?.neverLoaded?.length ?? 0;
  if (count === 0 || figures(minFile).length === 0) return [];
  const files = count === 1 ? '1 source file' : `${count} source files`;
  return [`--min-file did not check ${files} that no test loaded. With --include, such a file counts as 0%.`];
}
