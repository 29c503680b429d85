/**
 * Writes the copy of a file that finds out which tests can notice each change. See `agent/mutation/reach.tcl`.
 *
 * A probe stands before each statement that holds a change, and before each part of an expression that may or may
 * not be worked out. Where such a part only reads, its probe also works out each changed form of it: a test in which
 * that never gives another value runs just as it does without the change.
 */
import type { Block, Outline, Statement } from '../outline/outline';
import type { Span } from '../syntax/parse';
import { applied, braceBalance, type Change } from './change';
import type { BracedExpression } from './changes';
import { nodesOf, type Expression } from './expression';
import { purityTest } from './purity';

const HIT = '::tcl::_test::reach::Hit';
const COMPARE = '::tcl::_test::reach::Compare';

export interface Probes {
  /** It fires when the changed code runs. */
  runs: number;
  /** It fires when the change may make a difference. It is `runs` where no more can be told. */
  differs: number;
}

/** Code that runs as one: a statement, or a part of an expression. */
interface Site extends Span {
  changes: Change[];
  statement?: Statement;
  part?: { node: Expression; isCondition: boolean };
}

interface Insertion {
  offset: number;
  text: string;
  closes: boolean;
}

/** The whole, and the operands of `&&`, `||` and `?:` that Tcl may skip. */
function* partsOf(tree: Expression, isCondition: boolean): Iterable<Site> {
  const site = (node: Expression, isCondition: boolean): Site => ({
    start: node.start,
    end: node.end,
    changes: [],
    part: { node, isCondition },
  });
  yield site(tree, isCondition);
  for (const { kind, token, parts } of nodesOf(tree)) {
    const isLogic = kind === 'binary' && (token.text === '&&' || token.text === '||');
    if (isLogic || kind === 'choice') yield* parts.slice(1).map((part) => site(part, isLogic));
  }
}

/** In quotes, a probe's brackets would be run too early. */
function isBracedThroughout({ word, parent }: Block): boolean {
  return !parent || (word?.kind === 'braced' && isBracedThroughout(parent.block));
}

/** Gives each change to the innermost site that it starts in and, for a part of an expression, ends in. */
function assign(sites: Site[], changes: Change[]): void {
  sites.sort((a, b) => a.start - b.start || b.end - a.end);
  let open: Site[] = [];
  let next = 0;
  for (const change of changes) {
    for (let site; (site = sites[next]) && site.start <= change.start; next++) open.push(site);
    open = open.filter(({ end }) => end > change.start);
    open.findLast(({ statement, end }) => statement || end >= change.end)?.changes.push(change);
  }
}

/** As one word on one line, or undefined if that would change its meaning. */
function asWord(code: string, node: Expression): string | undefined {
  const { opens, closes } = braceBalance(code);
  const hasBrokenOperand = [...nodesOf(node)].some(({ token }) => token.text.includes('\n'));
  return opens + closes > 0 || hasBrokenOperand ? undefined : `{${code.replace(/\\?\n/g, ' ')}}`;
}

/** `changes` are in source order. The probes are numbered from `first` up to `next`. */
export function withProbes(
  outline: Outline,
  changes: Change[],
  expressions: BracedExpression[],
  first: number,
): { text: string; probes: Map<Change, Probes>; next: number } {
  const { text } = outline;
  const isPure = purityTest(outline);
  const probes = new Map<Change, Probes>();
  const insertions: Insertion[] = [];
  let next = first;
  const wrap = ({ start, end }: Span, before: string, after = ''): void => {
    insertions.push(
      { offset: start, text: before, closes: false },
      { offset: end, text: after, closes: true },
    );
  };

  for (const change of changes) {
    if (!change.onCall) continue;
    wrap(change.onCall.proc.body, `::if {${change.onCall.when}} {${HIT} ${next}};`);
    probes.set(change, { runs: next, differs: next++ });
  }

  const sites: Site[] = [
    ...outline.statements.map((statement) => ({
      start: statement.start,
      end: statement.end,
      changes: [],
      statement,
    })),
    ...expressions.flatMap(({ tree, isCondition, block }) =>
      isBracedThroughout(block) ? [...partsOf(tree, isCondition)] : [],
    ),
  ];
  assign(
    sites,
    changes.filter(({ onCall }) => !onCall),
  );
  for (const site of sites) {
    if (site.changes.length === 0) continue;
    const runs = next++;
    const { part, statement } = site;
    const forms =
      part && isPure(part.node)
        ? [
            text.slice(site.start, site.end),
            ...site.changes.map((change) => applied(text, change, site)),
          ].map((code) => asWord(code, part.node))
        : [undefined];
    const compares = !forms.includes(undefined);
    for (const change of site.changes) probes.set(change, { runs, differs: compares ? next++ : runs });
    const probe = compares
      ? `${COMPARE} ${runs} ${Number(part?.isCondition)} ${forms.join(' ')}`
      : `${HIT} ${runs}`;
    if (part) wrap(site, `([${probe}] ? (`, ') : 0)');
    else if (statement?.block.word?.kind === 'bare') wrap(site, `{${probe};`, '}');
    else wrap(site, `${probe};`);
  }

  insertions.sort((a, b) => a.offset - b.offset || Number(b.closes) - Number(a.closes));
  let from = 0;
  const pieces = insertions.map(({ offset, text: added }) => text.slice(from, (from = offset)) + added);
  return { text: pieces.join('') + text.slice(from), probes, next };
}
