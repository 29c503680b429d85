/** The probe engine: counters in a copy of the source. */
import { instrument, type Additions, type Instrumented } from '../../../interp/rewrite/instrument';
import type { TestRefs } from '../../model/run';
import { noTests } from '../../model/test-refs';
import type { Recording, Source } from '../recorder';
import type { Counts, Engine } from './engine';
import { Visits, type Visited } from './line-tests';

/** A line of one text of a file, however that text was loaded. */
interface Line {
  number: number;
}

/** What one attempt has found of one counter: its hits, and the tests of its line and of the calls that it counts. */
interface Tally {
  hits: number;
  line?: Visited;
  calls?: Visited;
}

export class ProbeEngine implements Engine {
  readonly module = 'coverage/counters';
  readonly setting = {};
  /** By counter. The numbers are given out once for the whole run. */
  private readonly hits: number[] = [];
  /** The counters that count a proc's calls. */
  private readonly entries = new Set<number>();
  /** By counter: the line of its statement. */
  private readonly lineOf: (Line | undefined)[] = [];
  /** By file, then by text. */
  private readonly lines = new Map<string, Map<string, Map<number, Line>>>();
  /** The tests that ran each line, and that made the calls of each proc's counter. */
  private readonly reached = new Map<Line | number, TestRefs>();
  private readonly plans = new Map<Source, Omit<Instrumented, 'text' | 'insertions'>>();

  rewrite(source: Source, additions: Additions, isTcl85: boolean): Instrumented {
    const instrumented = instrument(source.outline, this.hits.length, additions, isTcl85);
    const { count, statements, bodies, missing } = instrumented;
    for (let added = 0; added < count; added++) {
      this.hits.push(0);
      this.lineOf.push(undefined);
    }
    for (const { body } of source.outline.procs) this.entries.add(bodies.get(body) as number);
    const lines = this.linesOf(source);
    for (const [{ start, excluded }, counter] of statements) {
      if (excluded) continue;
      const number = source.lines.line(start);
      const line = lines.get(number) ?? { number };
      lines.set(number, line);
      this.lineOf[counter] = line;
    }
    this.plans.set(source, { count, statements, bodies, missing });
    return instrumented;
  }

  private linesOf({ absolute, outline }: Source): Map<number, Line> {
    const texts = this.lines.get(absolute) ?? new Map<string, Map<number, Line>>();
    const lines = texts.get(outline.text) ?? new Map<number, Line>();
    this.lines.set(absolute, texts.set(outline.text, lines));
    return lines;
  }

  lineTests(source: Source): Map<number, TestRefs> {
    const byLine = new Map<number, TestRefs>();
    for (const line of this.linesOf(source).values()) {
      const tests = this.reached.get(line);
      if (tests) byLine.set(line.number, tests);
    }
    return byLine;
  }

  begin(): Recording {
    const tallies = new Map<number, Tally>();
    const visits = new Visits<Line | number>();
    const newTally = (counter: number): Tally => {
      const line = this.lineOf[counter];
      const calls = this.entries.has(counter) ? visits.of(counter) : undefined;
      const tally = { hits: 0, line: line && visits.of(line), calls };
      tallies.set(counter, tally);
      return tally;
    };
    return {
      accept: (event, test) => {
        if (event.type !== 'hits') return;
        const { counts } = event;
        for (let at = 1; at < counts.length; at += 2) {
          const counter = counts[at - 1] as number;
          const tally = tallies.get(counter) ?? newTally(counter);
          tally.hits += counts[at] as number;
          if (test && tally.line) visits.add(tally.line, test);
          if (test && tally.calls) visits.add(tally.calls, test);
        }
      },
      keep: () => {
        for (const [counter, { hits }] of tallies)
          if (counter in this.hits) (this.hits[counter] as number) += hits;
        visits.addTo(this.reached);
      },
    };
  }

  counts(source: Source): Counts {
    const plan = this.plans.get(source);
    // A file that was never loaded has no counters, and nothing in it ran.
    if (!plan) return { statement: () => 0, body: () => 0, missingArm: () => 0, tests: noTests };
    const hitsOf = (counter: number | undefined): number => this.hits[counter as number] as number;
    return {
      statement: (statement) => hitsOf(plan.statements.get(statement)),
      body: (block) => hitsOf(plan.bodies.get(block)),
      missingArm(branch) {
        const arm = plan.missing.get(branch);
        if (!arm || 'counter' in arm) return arm && hitsOf(arm.counter);
        return Math.max(
          branch.arms.reduce((rest, block) => rest - hitsOf(plan.bodies.get(block)), hitsOf(arm.chosen)),
          0,
        );
      },
      tests: ({ body }) => this.reached.get(plan.bodies.get(body) as number) ?? noTests(),
    };
  }
}
