/**
 * Says what the agent is to do before each `proc` statement of a file. It sees definitions by a trace on `proc`, for
 * which Tcl spells out the whole command, and that takes three times as long as to read it. So where plain definitions
 * follow one another, the trace rests, and each tells of the one before it.
 */
import type { Block, Outline, Proc } from '../../../interp/outline/outline';

/** To rest the trace and wake it costs about as much as to show it this many characters. */
const WORTH_RESTING = 500;

/** The runs of statements that define a proc of a known name, and run no other code. */
function plainRuns({ text, procs }: Outline, isKnown: (proc: Proc) => boolean): Proc[][] {
  const isFileLevel = ({ parent }: Block): boolean =>
    !parent || (text.startsWith('namespace eval ', parent.start) && isFileLevel(parent.block));
  const isPlain = ({ command, body, name }: Proc): boolean =>
    command === body.parent &&
    text.startsWith('proc ', command.start) &&
    command.words.every(({ dynamic, expand }) => !dynamic && !expand) &&
    /^[\w:.-]+$/.test(name) &&
    isFileLevel(body.parent.block);
  const plain = new Map(
    procs.filter((proc) => isPlain(proc) && isKnown(proc)).map((proc) => [proc.body.parent, proc]),
  );
  const runs: Proc[][] = [];
  for (const { statements } of new Set([...plain.keys()].flatMap((statement) => statement?.block ?? []))) {
    statements.forEach((statement, at) => {
      const proc = plain.get(statement);
      if (proc && plain.has(statements[at - 1])) runs.at(-1)?.push(proc);
      else if (proc) runs.push([proc]);
    });
  }
  return runs.filter(
    (run) => (run.at(-1) as Proc).command.start - (run[0] as Proc).command.start >= WORTH_RESTING,
  );
}

/** `watched` has each watch's id, its proc and the name that a trace can go on. The results are procs of `options/watch.tcl`. */
export function prefacesFor(
  outline: Outline,
  watched: { id: number; proc?: Proc; traceable?: string }[],
): Map<Proc, string[]> {
  const byProc = new Map(watched.map((watch) => [watch.proc, watch]));
  const names = new Set(watched.map(({ traceable }) => traceable));
  const isKnown = (proc: Proc): boolean =>
    byProc.has(proc) ? byProc.get(proc)?.traceable === proc.name : !names.has(proc.name);
  const prefaces = new Map<Proc, string[]>();
  const add = (proc: Proc, command: string): unknown =>
    prefaces.set(proc, [...(prefaces.get(proc) ?? []), command]);
  for (const run of plainRuns(outline, isKnown)) {
    run.forEach((proc, at) => {
      const before = at > 0 && byProc.get(run[at - 1]);
      if (at === 0) add(proc, 'Resting 0');
      if (before) add(proc, `Made ${before.id}`);
      if (at === run.length - 1) add(proc, 'Waking 0');
    });
  }
  for (const [proc, { id }] of byProc) if (proc?.system === 'proc') add(proc, `Defining ${id}`);
  return prefaces;
}
