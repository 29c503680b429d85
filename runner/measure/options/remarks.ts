/** What an audit adds to a run's problems and warnings. It takes a whole run: a shard knows too little. */
import { MAX_OPTIONS } from '../../../interp/options/accepted';
import type { Audit } from '../../model/audit';
import type { Run } from '../../model/run';
import { matchesName } from './catalog';
import { findings, type Findings } from './findings';

function some(names: string[]): string {
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

function unmatched(pattern: string, names: string[]): string {
  const elsewhere = names.find((name) => matchesName(`*${pattern}`, name));
  const advice = elsewhere
    ? `Did you mean ${elsewhere}?`
    : 'It takes qualified names, such as ::ns::command or ::ns::*, of commands that the tests load.';
  return `--api ${pattern} matches no command. ${advice}`;
}

export function remarksOn({
  audit,
  catalog,
  unwatched,
  oversized,
}: Findings): Pick<Run, 'problems' | 'warnings'> {
  const entries = [...catalog.values()];
  const names = entries.flatMap((entry) => entry.names);
  const audited = entries.filter((entry) => entry.audited).flatMap((entry) => entry.names);
  const problems = audit.evidence.patterns
    .filter((pattern) => !audited.some((name) => matchesName(pattern, name)))
    .map((pattern) => unmatched(pattern, names));
  const undefinedOnes = Object.keys(audit.commands).filter((name) => audit.commands[name]?.neverDefined);
  const warnings = [
    unwatched.length > 0 &&
      `The trace engine cannot see the options passed to methods, so the audit leaves out ${some(unwatched)}.`,
    oversized.length > 0 &&
      `The audit leaves out ${some(oversized)}, for having more than ${MAX_OPTIONS} options.`,
    undefinedOnes.length > 0 &&
      `${audit.evidence.spec?.path} names ${some(undefinedOnes)}, which no test defined.`,
  ];
  return { problems, warnings: warnings.filter((warning) => warning !== false) };
}

/** For an audit that was merged from shards. */
export function auditRemarks({ evidence }: Audit): Pick<Run, 'problems' | 'warnings'> {
  return remarksOn(findings(evidence));
}
