/** The survivors, as GitHub annotates them. */
import type { Run } from '../../runner/model/run';
import { diffText, ranBy, survivorsOf } from './survivors';

export interface Annotation {
  /** Relative to the root. */
  path: string;
  line: number;
  title: string;
  message: string;
}

/** GitHub keeps few annotations, so the survivors of one line share one. */
export function mutantAnnotations(run: Run): Annotation[] {
  const byLine = new Map<string, { path: string; line: number; messages: string[] }>();
  for (const { path, line, mutant, diff } of survivorsOf(run)) {
    const entry = byLine.get(`${path}:${line}`) ?? { path, line, messages: [] };
    entry.messages.push(
      `No test notices when ${mutant.description}.\n${diffText(diff)}\n${ranBy(mutant)} Mutant ${mutant.id}.`,
    );
    byLine.set(`${path}:${line}`, entry);
  }
  return [...byLine.values()].map(({ path, line, messages }) => ({
    path,
    line,
    title: messages.length === 1 ? 'A mutant survived' : `${messages.length} mutants survived`,
    message: messages.join('\n\n'),
  }));
}
