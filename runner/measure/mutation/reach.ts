/** Runs a test file on sources that hold probes, to find which of its tests can notice each mutant. */
import { withProbes, type Probes } from '../../../interp/mutate/probes';
import type { AgentEvent } from '../../../interp/protocol';
import type { FileResult } from '../../model/run';
import type { Candidate, MutableFile } from './catalog';
import { listener, type Lane } from './lane';
import { trialSetting } from './trial';

/** Stands for a test's name where code ran, or a file failed, outside any test. */
export const OUTSIDE = '';

export interface Reach {
  result: FileResult;
  /** By probe: the names of the tests in which it fired. */
  tests: Map<number, Set<string>>;
  /** 0 where the system does not tell. */
  peakKilobytes: number;
}

export class ProbedSources {
  private readonly contents = new Map<string, Buffer>();
  private readonly probes = new Map<Candidate, Probes>();

  constructor(candidates: Candidate[]) {
    const byFile = new Map<MutableFile, Candidate[]>();
    for (const candidate of candidates) {
      if (!byFile.has(candidate.file)) byFile.set(candidate.file, []);
      byFile.get(candidate.file)?.push(candidate);
    }
    let first = 0;
    for (const [{ source, expressions, encode }, own] of byFile) {
      const { text, probes, next } = withProbes(
        source.outline,
        own.map(({ change }) => change),
        expressions,
        first,
      );
      first = next;
      this.contents.set(source.path, encode(text));
      for (const candidate of own) this.probes.set(candidate, probes.get(candidate.change) as Probes);
    }
  }

  of(candidate: Candidate): Probes {
    return this.probes.get(candidate) as Probes;
  }

  /** The probes are put in every file, since a test may read one and `eval` it. */
  async run(lane: Lane, path: string, skipped: string[] = []): Promise<Reach> {
    const tests = new Map<number, Set<string>>();
    let peakKilobytes = 0;
    const accept = (event: AgentEvent, test?: { name: string }): void => {
      if (event.type === 'peak-memory') peakKilobytes = Math.max(peakKilobytes, event.kilobytes);
      if (event.type !== 'reached') return;
      for (const probe of event.probes) {
        const names = (tests.get(probe) ?? new Set<string>()).add(test?.name ?? OUTSIDE);
        tests.set(probe, event.inThread ? names.add(OUTSIDE) : names);
      }
    };
    const recorders = [listener('mutation/reach', {}, accept)];
    if (skipped.length > 0)
      recorders.push(listener('mutation/trial', trialSetting(skipped), () => undefined));
    const result = (await lane.run(path, { files: this.contents, recorders })) as FileResult;
    return { result, tests, peakKilobytes };
  }
}
