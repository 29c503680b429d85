/** Works out the shape that a definition gives to its calls with some number of arguments. */
import type { Span } from '../../syntax/parse';
import type { Outline } from '../outline';
import type { Shape } from '../shapes';
import type { Definition } from './definitions';
import { Follower, LAMBDA_MARK, parameterNames, SCRIPT_MARK, type Running } from './fate';

/** A shape without its command: the role of each argument, and what its body is. */
export interface Roles extends Pick<Shape, 'defines' | 'opens' | 'runsIn'> {
  slots: string[];
}

/** The argument that a word of the running command is, or is made from. */
type ArgumentAt = (source: string, isExact: boolean) => number | undefined;

/** What the body is, where the command that runs it defines a proc, a class or a namespace. */
function meaning({ outline, block }: Running, home: string, slots: string[], argumentAt: ArgumentAt): Roles {
  const source = (span: Span | undefined): string => (span ? outline.text.slice(span.start, span.end) : '');
  const named = (roles: Record<string, number | undefined>): string[] =>
    slots.map(
      (slot, at) => (slot === 'arg' && Object.keys(roles).find((role) => roles[role] === at)) || slot,
    );
  const { proc, parent, dialect, namespace } = block;
  if (proc && proc.system !== 'lambda') {
    const name = argumentAt(source(proc.declaration), false);
    const isExact = name === argumentAt(source(proc.declaration), true);
    const args = isExact ? argumentAt(source(proc.parameters), true) : undefined;
    const defines = proc.system === 'oo' ? 'oo' : 'user';
    return name === undefined ? { slots } : { slots: named({ name, args }), defines };
  }
  if (dialect !== 'tcl') {
    const owner = parent?.words.map((word) => argumentAt(source(word), false)).find((at) => at !== undefined);
    return { slots: named({ owner }), opens: dialect };
  }
  if (namespace === home) return { slots };
  if (!/[$[]/.test(namespace)) return { slots, runsIn: namespace };
  const name = argumentAt(namespace, true);
  return name === undefined ? { slots } : { slots: named({ name }), opens: 'namespace' };
}

/** The variables that a body gives the elements of `args` to. They serve only to name things in a report. */
function elementNames(body: string): Map<string, number> {
  const assigned = /lassign \$args ([\w ]+)/.exec(body)?.[1]?.trim().split(/ +/) ?? [];
  const set = [...body.matchAll(/set (\w+) +\[lindex \$args (\d+)\]/g)];
  return new Map([
    ...assigned.map((name, at) => [name, at] as const),
    ...set.map(([, name = '', at]) => [name, Number(at)] as const),
  ]);
}

/** Undefined when no argument is a script that is only run. `outlineOf` is as for a Follower. */
export function rolesOf(
  definition: Definition,
  count: number,
  outlineOf: (script: string) => Outline | undefined,
): Roles | undefined {
  const names = parameterNames(definition);
  const body = names && outlineOf(definition.body);
  if (!names || !body) return undefined;
  const fixed = names.at(-1) === 'args' ? names.slice(0, -1) : names;
  const follower = new Follower(definition, body, outlineOf);
  if ((fixed === names && count > names.length) || follower.looksAtItsCall()) return undefined;
  const follow = (at: number, mark: string): Running[] | undefined =>
    at < fixed.length
      ? follower.variable(fixed[at] as string, mark)
      : follower.element(at - fixed.length, count - fixed.length, mark);

  const runs: Running[][] = [];
  const slots = Array.from({ length: count }, (_, at) => {
    const fate = follow(at, SCRIPT_MARK);
    if (fate?.length) return (runs.push(fate), 'SCRIPT');
    return !fate && follow(at, LAMBDA_MARK)?.length ? 'LAMBDA' : 'arg';
  });
  if (slots.every((slot) => slot === 'arg')) return undefined;
  const [first] = runs[0] ?? [];
  if (!first || runs.length > 1) return { slots };
  // A metaclass that runs its script in a way of its own still offers the commands that define a class.
  if (/^(::)?oo::class$/.test(definition.superclass ?? '')) return { slots, opens: 'oo' };
  const places = new Map([
    ...[...elementNames(definition.body)].map(([name, at]) => [name, fixed.length + at] as const),
    ...fixed.map((name, at) => [name, at] as const),
  ]);
  return meaning(first, definition.namespace, slots, (source, isExact) =>
    [...source.matchAll(/\[lindex \$args (\d+)\]|\$args\((\d+)\)|\$\{(\w+)\}|\$(\w+)/g)]
      .filter(([use]) => !isExact || use === source)
      .map(([, taken, spread, braced, bare]) => {
        const element = taken ?? spread;
        return element === undefined ? places.get(braced ?? bare ?? '') : fixed.length + Number(element);
      })
      .findLast((at) => at !== undefined && slots[at] === 'arg'),
  );
}
