/** Finds the `proc` statements that follow one another at a file's level, where one piece of work can serve them all. */
import type { Block, Outline, Proc } from '../outline/outline';
import { joinContinuations } from '../syntax/words';

/** Parameters that Tcl is sure to accept: plain names, each with at most one plain default. */
const NAME = String.raw`[\w.-]+`;
const DEFAULT = String.raw`(?:[^\s{}"\\]+|"[^{}"\\]*"|\{[^{}\\]*\})`;
const PARAMETER = String.raw`(?:${NAME}|\{\s*${NAME}(?:\s+${DEFAULT})?\s*\})`;
const PARAMETERS = new RegExp(String.raw`^(?:${NAME}|\{\s*(?:${PARAMETER}(?:\s+|(?=\}$)))*\})$`);

/**
 * The runs of statements that each define a proc and do nothing else. So long as `proc` is Tcl's own, no code runs
 * within a run, and only its first statement can fail: the others name no namespace that one before has not named.
 */
export function definitionRuns({ text, procs }: Outline): Proc[][] {
  const isFileLevel = ({ parent }: Block): boolean =>
    !parent || (text.startsWith('namespace eval ', parent.start) && isFileLevel(parent.block));
  /** The qualifiers of a plain definition's name, as they are written. */
  const qualifiersOf = ({ command, body }: Proc): string | undefined => {
    if (command !== body.parent || !isFileLevel(body.parent.block) || body.word?.kind !== 'braced') return;
    const [verb, name = '', parameters = '', ...rest] = command.words
      .slice(0, -1)
      .map(({ start, end }) => text.slice(start, end));
    const [, qualifiers, tail] = /^((?:::)?(?:[\w.-]+::)*)([\w.-]+)$/.exec(name) ?? [];
    const isPlain =
      verb === 'proc' &&
      tail !== 'proc' &&
      rest.length === 0 &&
      PARAMETERS.test(joinContinuations(parameters));
    return isPlain && !command.words.some(({ expand }) => expand) ? qualifiers : undefined;
  };
  const plain = new Map(
    procs.flatMap((proc) => {
      const qualifiers = qualifiersOf(proc);
      return qualifiers === undefined ? [] : [[proc.body.parent, { proc, qualifiers }] as const];
    }),
  );
  const runs: Proc[][] = [];
  for (const { statements } of new Set([...plain.keys()].flatMap((statement) => statement?.block ?? []))) {
    let first: string | undefined;
    const names = new Set<string>();
    for (const statement of statements) {
      const { proc, qualifiers } = plain.get(statement) ?? {};
      if (!proc) first = undefined;
      else if (first !== undefined && ['', '::', first].includes(qualifiers ?? '') && !names.has(proc.name))
        runs.at(-1)?.push(proc);
      else {
        runs.push([proc]);
        first = qualifiers;
        names.clear();
      }
      if (proc) names.add(proc.name);
    }
  }
  return runs;
}
