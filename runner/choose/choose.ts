/** `--failed` and `--changed`: chooses among test files by what earlier runs found. Together they add up. */
import { FileDigests } from '../files/digests';
import { affectedBy, everything, type Choice, type Knowledge, type Scope } from './affected';
import { gitChanges } from './git-changes';
import type { History } from './history';

export function failing(candidates: string[], history: History): Choice {
  const paths = candidates.filter((path) => history.isFailing(path));
  const files = paths.length === 1 ? 'the test file' : `the ${paths.length} test files`;
  return {
    paths,
    reasons: [paths.length > 0 ? `Running ${files} that failed.` : 'No test file is failing.'],
  };
}

export function choose(scope: Scope, history: History, isIrrelevant: Knowledge['isIrrelevant']): Choice {
  const { settings, candidates } = scope;
  const { root, changed } = settings;
  // git goes first, so that a mistyped revision is refused on the first run too.
  const changes = changed === undefined ? [] : gitChanges(root, changed);
  const whyUnknown = history.whyUnknown(candidates);
  if (whyUnknown !== undefined) return everything(candidates, whyUnknown);
  if (typeof changes === 'string') return everything(candidates, changes);

  const choices = settings.failed ? [failing(candidates, history)] : [];
  if (changed !== undefined) {
    const digests = new FileDigests(root);
    const edited = new Set(changes);
    const { paths, reasons } = affectedBy(changes, scope, {
      sources: history.sources,
      loadsOf: (path) => history.loadsOf(path, edited, digests),
      isIrrelevant,
    });
    choices.push({
      paths,
      reasons: paths.length > 0 ? reasons : [`No change since ${changed} affects a test file.`],
    });
  }
  const chosen = new Set(choices.flatMap(({ paths }) => paths));
  return {
    paths: candidates.filter((path) => chosen.has(path)),
    reasons: choices.flatMap(({ reasons }) => reasons),
  };
}
