/**
 * The trace engine: works out coverage from the steps that `interp/agent/coverage/steps.tcl` counts.
 *
 * Tcl steps into a command only after substituting its words, and tells only its line and its text. So a statement
 * is counted by how often the one before it ended well, which is exact even when its own substitution fails.
 */
import type { Block, Branch, Proc, Statement } from '../../../interp/outline/outline';
import type { Command, Span } from '../../../interp/syntax/parse';
import { joinContinuations } from '../../../interp/syntax/words';
import type { TestRef, TestRefs } from '../../model/run';
import { addTest, joinTests, noTests } from '../../model/test-refs';
import type { Recording, Source } from '../recorder';
import type { Counts, Engine } from './engine';

type Step = 'in' | 'out' | 'call' | 'load';

interface Tally {
  count: number;
  tests: TestRefs;
  last?: TestRef;
}

/** Only the ASCII of a command's start is compared, since Tcl may have read the rest in another encoding. */
function gist(command: string): string {
  return joinContinuations(command.slice(0, 400))
    .replace(/[^!-~]/g, '')
    .slice(0, 80);
}

/** The commands of one file, by what a step tells of them: a line and a text. */
class Places {
  readonly keys = new Map<Command, string>();
  /** Places that several commands share. */
  readonly shared = new Set<string>();
  /** Places that a step may or may not have been at. */
  readonly doubtful = new Set<string>();
  private readonly byGist = new Map<string, Command[]>();
  /** How far the commands that start on each line reach. */
  private readonly reach = new Map<number, Span>();

  constructor({ outline, lines }: Source) {
    const taken = new Set<string>();
    for (const command of outline.commands) {
      const line = lines.line(command.start);
      const text = gist(outline.text.slice(command.start, command.end));
      const key = `${line} ${text}`;
      this.keys.set(command, key);
      if (taken.has(key)) this.shared.add(key);
      taken.add(key);
      if (!this.byGist.get(text)?.push(command)) this.byGist.set(text, [command]);
      const { start, end } = this.reach.get(line) ?? command;
      this.reach.set(line, { start: Math.min(start, command.start), end: Math.max(end, command.end) });
    }
  }

  /** A negative line is that of a command around this one. */
  find(line: number, command: string): string | undefined {
    const text = gist(command);
    const around = this.reach.get(-line);
    if (!around) return `${line} ${text}`;
    const within = (this.byGist.get(text) ?? []).filter(
      ({ start, end }) => start >= around.start && end <= around.end,
    );
    const keys = new Set(within.map((found) => this.keys.get(found) as string));
    if (keys.size <= 1) return [...keys][0];
    for (const key of keys) this.doubtful.add(key);
    return undefined;
  }
}

/** The command of a statement that Tcl steps into first. */
function firstToRun(command: Command): Command {
  const nested = command.words.find((word) => word.nested.length > 0)?.nested[0];
  return nested ? firstToRun(nested) : command;
}

function isLifecycle({ system, name }: Proc): boolean {
  return system === 'oo' && / (con|de)structor$/.test(name);
}

/** Whether steps in a block can be told at all. A constructor is known by the name of its class. */
function isVisible({ located, proc }: Block): boolean {
  return located && !(proc && isLifecycle(proc) && /[$[]/.test(proc.name));
}

class SteppedCounts implements Counts {
  private readonly branches = new Map<Block, Branch>();
  private readonly starts = new Map<Statement, number | undefined>();

  constructor(
    { outline }: Source,
    private readonly places: Places,
    private readonly tally: (step: Step, place: string) => Tally | undefined,
  ) {
    for (const branch of outline.branches) for (const arm of branch.arms) this.branches.set(arm, branch);
    for (const block of outline.blocks.filter(({ statements }) => statements.length > 0)) {
      let count = this.body(block);
      block.statements.forEach((statement, index) => {
        this.starts.set(statement, count);
        const next = block.statements[index + 1];
        if (next && isVisible(block)) count = this.completions(statement) ?? this.seen(next);
      });
    }
  }

  statement(statement: Statement): number | undefined {
    return this.starts.get(statement);
  }

  body(block: Block): number | undefined {
    if (!isVisible(block)) return undefined;
    if (!block.word) return this.tally('load', '0 ')?.count ?? 0;
    if (block.proc?.body === block && block.proc.system === 'proc')
      return this.steps('call', block.proc.command);
    const [first] = block.statements;
    if (first) return this.seen(first);
    const branch = this.branches.get(block);
    return branch && this.silentEndings(branch);
  }

  missingArm(branch: Branch): number | undefined {
    return this.silentEndings(branch);
  }

  tests({ system, command, body }: Proc): TestRefs {
    const [step, first] =
      system === 'proc'
        ? (['call', command] as const)
        : (['in', firstToRun(body.statements[0] ?? command)] as const);
    return this.tally(step, this.places.keys.get(first) ?? '')?.tests ?? noTests();
  }

  private steps(step: Step, command: Command): number | undefined {
    const key = this.places.keys.get(command) ?? '';
    const count = this.tally(step, key)?.count ?? 0;
    return this.places.doubtful.has(key) || (this.places.shared.has(key) && count > 0) ? undefined : count;
  }

  /** How often a statement was seen to start, by its own step or by that of its first substitution. */
  private seen(statement: Statement): number | undefined {
    return this.steps('in', firstToRun(statement)) ?? this.steps('in', statement);
  }

  private completions(statement: Statement): number | undefined {
    const own = this.steps('out', statement);
    if (own !== undefined) return own;
    // Twins that never failed each ended as often as they began.
    const key = this.places.keys.get(statement) ?? '';
    const neverFailed =
      !this.places.doubtful.has(key) && this.tally('in', key)?.count === this.tally('out', key)?.count;
    return neverFailed && firstToRun(statement) === statement ? this.starts.get(statement) : undefined;
  }

  /** How often a command ended well with no statement run. That counts its one empty or missing arm, if it has just one. */
  private silentEndings({ command, arms, missing, statement }: Branch): number | undefined {
    const lasts = arms.flatMap(({ statements }) => statements.at(-1) ?? []);
    let rest = isVisible(statement.block) ? this.steps('out', command) : undefined;
    for (const last of lasts) {
      const completions = this.completions(last);
      rest = rest === undefined || completions === undefined ? undefined : rest - completions;
    }
    return arms.length - lasts.length + (missing ? 1 : 0) === 1 || rest === 0 ? rest : undefined;
  }
}

export class TraceEngine implements Engine {
  readonly module = 'coverage/steps';
  readonly setting = {};
  private readonly ids = new Map<Source, number>();
  /** By id. */
  private readonly places: Places[] = [];
  /** Constructors and destructors by name, with what to add to a line of the body to get that of the file. */
  private readonly lifecycle = new Map<string, { id: number; offset: number }>();
  /** By step, file and place. */
  private readonly tallies = new Map<string, Tally>();

  describe(source: Source): number {
    this.ids.set(source, this.places.length);
    for (const { name, body } of source.outline.procs.filter(isLifecycle)) {
      this.lifecycle.set(name, { id: this.places.length, offset: source.lines.line(body.start) - 1 });
    }
    return this.places.push(new Places(source)) - 1;
  }

  begin(): Recording {
    const tallies = new Map<string, Tally>();
    return {
      accept: (event, test) => {
        if (event.type !== 'step') return;
        const { count, step, file, line = 0, command = '' } = event;
        const { id, offset } = this.lifecycle.get(file) ?? { id: Number(file), offset: 0 };
        const place = this.places[id]?.find(line + Math.sign(line) * offset, command);
        if (!place) return;
        const key = `${step} ${id} ${place}`;
        const tally = tallies.get(key) ?? { count: 0, tests: noTests() };
        tally.count += count;
        if (test && test !== tally.last && step !== 'out') addTest(tally.tests, test);
        tally.last = test;
        tallies.set(key, tally);
      },
      keep: () => {
        for (const [key, { count, tests }] of tallies) {
          const before = this.tallies.get(key) ?? { count: 0, tests: noTests() };
          this.tallies.set(key, { count: before.count + count, tests: joinTests(before.tests, tests) });
        }
      },
    };
  }

  counts(source: Source): Counts {
    const id = this.ids.get(source) ?? this.describe(source);
    return new SteppedCounts(source, this.places[id] as Places, (step, place) =>
      this.tallies.get(`${step} ${id} ${place}`),
    );
  }
}
