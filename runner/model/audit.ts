/** The option audit, as a Run holds it. `options.json` is its commands, with a version number. */
import type { AuditEvidence } from './audit-evidence';
import type { Tally } from './coverage';
import type { TestRefs } from './run';

export interface OptionAudit {
  calls: number;
  /** Calls by value, for an option whose values are enumerated. */
  values?: Record<string, number>;
  /** Other spellings of the same option. */
  aliases?: string[];
  /** Every call that passed it raised an error. */
  onlyInErrors?: true;
  /** Tests pass it, and none of them noticed when `tcl-test mutate` made the command ignore it. */
  unchecked?: true;
  /** Where it is declared, when that is in a file. */
  file?: string;
  line?: number;
  tests: TestRefs;
}

export interface LostTrail {
  file?: string;
  line?: number;
  /** A clause, such as "its words go to lsort". */
  reason: string;
}

export interface CommandAudit {
  /** Where the command is defined. A C command has neither. */
  file?: string;
  line?: number;
  /** For a subcommand of an ensemble: the command that implements it. */
  implementedBy?: string;
  /** Only the spec knows it: no interpreter had such a command. */
  neverDefined?: true;
  calls: number;
  /** Where the declaration came from: idioms (`switch`, `cmdline`), `spec`, `error message` or `probe`. */
  declaredBy: string[];
  /** False when the command's options are unknown. `options` then holds those seen, and no total counts them. */
  optionsKnown: boolean;
  /** It may accept more than `options`, since it hands words on to where they cannot be followed. */
  mayHaveMore?: true;
  /** For a list that is partial or unknown: where the trail of its words was lost, and how. */
  lost?: LostTrail[];
  /** For such a list: a line for `--api-spec`, with all that is known and seen, which would settle it. */
  specLine?: string;
  options: Record<string, OptionAudit>;
  undeclared: Record<string, number>;
  /** The undeclared words whose every call raised an error, as in a test of that error. They are no finding. */
  refused?: string[];
  /** So many different words looked like undeclared options that they are taken for data, and none is kept. */
  tooManyUndeclared?: true;
  optionalArgs: Record<string, { given: number; defaulted: number }>;
  /** The options and optional arguments to which `tcl-test mutate` gave another default, with no test noticing. */
  uncheckedDefaults?: string[];
  pairs: Tally & { missing: [string, string][] };
  /** Pairs that exclude each other, and so are left out of `pairs`. */
  exclusive?: [string, string][];
  /** Where a spec and discovery disagree. */
  specDifference?: { onlyInSpec: string[]; onlyInSource: string[]; isManual?: true };
  /** A few calls, as Tcl, that together would cover what is missing. */
  suggestions: string[];
}

export interface Audit {
  /** By qualified name. A subcommand or method is `::cmd sub`. */
  commands: Record<string, CommandAudit>;
  /** Commands that have options and no entry: the engine cannot see their calls, or they have too many. */
  leftOut?: string[];
  evidence: AuditEvidence;
}

/** Whether the options of a command are shown to be all that it accepts, are some of them, or are only those seen. */
export function listState({ optionsKnown, mayHaveMore }: CommandAudit): 'whole' | 'partial' | 'unknown' {
  return !optionsKnown ? 'unknown' : mayHaveMore ? 'partial' : 'whole';
}

/** The undeclared words that a command has put up with. */
export function strayOptions({ undeclared, refused = [] }: CommandAudit): string[] {
  return Object.keys(undeclared).filter((word) => !refused.includes(word));
}

/** "2 lists partial", "1 unknown": what the totals cannot vouch for. Empty when every list is whole. */
export function openLists(commands: CommandAudit[]): string[] {
  return (['partial', 'unknown'] as const).flatMap((state) => {
    const count = commands.filter((command) => listState(command) === state).length;
    return count === 0 ? [] : `${count.toLocaleString('en-US')} ${count === 1 ? 'list' : 'lists'} ${state}`;
  });
}

export type AuditKey = 'options' | 'values' | 'pairs';

export function auditTotals(commands: CommandAudit[]): Record<AuditKey, Tally> {
  const known = commands.filter((command) => command.optionsKnown);
  const options = known.flatMap((command) => Object.values(command.options));
  const values = options.flatMap((option) => Object.values(option.values ?? {}));
  return {
    options: { covered: options.filter(({ calls }) => calls > 0).length, total: options.length },
    values: { covered: values.filter((calls) => calls > 0).length, total: values.length },
    pairs: {
      covered: known.reduce((sum, { pairs }) => sum + pairs.covered, 0),
      total: known.reduce((sum, { pairs }) => sum + pairs.total, 0),
    },
  };
}
