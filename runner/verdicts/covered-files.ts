/** The test results of a command under `cover`, file by file. The command's own exit code stays its own affair. */
import { resolve } from 'node:path';
import type { Settings } from '../config/settings';
import { compareText } from '../model/order';
import type { FileError, FileResult, TestResult } from '../model/run';
import { compareWithGolden, goldenPath } from './harnesses/golden';
import type { PrintedResults } from './harnesses/printed';
import { failOnTest, statusOf } from './judge';
import type { TestTracker } from './test-tracker';

export interface CoveredEvidence {
  /** The command, as typed. It stands for the file of a test that has none. */
  label: string;
  /** The project path of the script that the command names, for `--golden`. */
  script?: string;
  exitCode: number;
  tracker: TestTracker;
  printed: PrintedResults;
  output(): Buffer | undefined;
}

/** Results that name their files, as results of those files. `begun` are files that may have given none. */
export function byFile(
  judgedBy: FileResult['judgedBy'],
  fallback: string,
  tests: TestResult[],
  errors = new Map<string, FileError>(),
  begun: string[] = [],
): FileResult[] {
  const groups = new Map([...begun, ...errors.keys()].map((path) => [path, [] as TestResult[]]));
  for (const { file = '', ...test } of tests) {
    if (!groups.has(file)) groups.set(file, []);
    groups.get(file)?.push(test);
  }
  return [...groups].map(([path, own]) => {
    const error = errors.get(path);
    return {
      path: path || fallback,
      status: statusOf(own, error),
      judgedBy,
      ...(error && { error }),
      ...(own.length === 0 && !error && { emptyReason: 'it gave no result' }),
      tests: own,
      durationMs: Math.round(own.reduce((sum, { durationMs }) => sum + durationMs, 0)),
      output: '',
      loaded: [],
    };
  });
}

function goldenFiles(
  { script, exitCode, output }: CoveredEvidence,
  { root, golden, update }: Pick<Settings, 'root' | 'golden' | 'update'>,
): FileResult[] {
  if (golden === undefined || script === undefined) return [];
  const path = goldenPath(resolve(root, script), golden);
  const { failure, remark } = compareWithGolden(root, path, output(), update && exitCode === 0);
  const test = { name: script, description: 'its output, against the golden file', durationMs: 0 };
  const files = byFile('golden', script, [
    { ...test, ...(failure ? { status: 'failed', failure } : { status: 'passed' }) },
  ]);
  return files.map((file) => ({ ...file, ...(remark && { remarks: [remark] }) }));
}

/** `asked` are those of the files that a flag gave, and not a harness that judges for itself. */
export function coveredFiles(
  evidence: CoveredEvidence,
  settings: Pick<Settings, 'root' | 'golden' | 'update'>,
): { files: FileResult[]; asked: FileResult[] } {
  const { label, tracker, printed } = evidence;
  const { dejagnu } = tracker;
  dejagnu.endFile();
  for (const test of tracker.running) tracker.abandon(test, 'it never ended', 0);
  const asked = [
    ...byFile('patterns', label, [...(printed.patterns?.tests ?? []), failOnTest(printed) ?? []].flat()),
    ...goldenFiles(evidence, settings),
  ];
  const seen = [
    ...byFile('tcltest', label, tracker.tests),
    ...byFile('dejagnu', label, dejagnu.tests, dejagnu.errors, dejagnu.files),
  ];
  return { files: [...asked, ...seen].sort((a, b) => compareText(a.path, b.path)), asked };
}
