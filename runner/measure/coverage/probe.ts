/** The probe engine: counters in a copy of the source. */
import { instrument, type Additions, type Instrumented } from '../../../interp/rewrite/instrument';
import type { TestRef, TestRefs } from '../../model/run';
import { addTest, joinTests, noTests } from '../../model/test-refs';
import type { Recording, Source } from '../recorder';
import type { Counts, Engine } from './engine';

export class ProbeEngine implements Engine {
  readonly module = 'coverage/counters';
  readonly setting = {};
  /** By counter. The numbers are given out once for the whole run. */
  private readonly hits: number[] = [];
  /** The counters that count a proc's calls, and the tests that made them. */
  private readonly reached = new Map<number, TestRefs>();
  private readonly plans = new Map<Source, Omit<Instrumented, 'text' | 'insertions'>>();

  rewrite(source: Source, additions: Additions): Instrumented {
    const instrumented = instrument(source.outline, this.hits.length, additions);
    const { count, statements, bodies, missing } = instrumented;
    for (let added = 0; added < count; added++) this.hits.push(0);
    for (const { body } of source.outline.procs) this.reached.set(bodies.get(body) as number, noTests());
    this.plans.set(source, { count, statements, bodies, missing });
    return instrumented;
  }

  begin(): Recording {
    const hits = new Map<number, number>();
    const reached = new Map<number, { tests: TestRefs; last?: TestRef }>();
    const add = (counter: number, count: number, test: TestRef | undefined): void => {
      hits.set(counter, (hits.get(counter) ?? 0) + count);
      if (!test || !this.reached.has(counter)) return;
      const entry = reached.get(counter) ?? { tests: noTests() };
      if (entry.last !== test) addTest(entry.tests, test);
      entry.last = test;
      reached.set(counter, entry);
    };
    return {
      accept(event, test) {
        if (event.type !== 'hits') return;
        const { counts } = event;
        for (let at = 1; at < counts.length; at += 2)
          add(counts[at - 1] as number, counts[at] as number, test);
      },
      keep: () => {
        for (const [counter, count] of hits)
          if (counter in this.hits) (this.hits[counter] as number) += count;
        for (const [counter, { tests }] of reached)
          this.reached.set(counter, joinTests(this.reached.get(counter) ?? noTests(), tests));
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
