/** `mutation.json`, in the format of mutation-testing-report-schema. Its columns count from 1. */
import type { Range } from '../../runner/model/coverage';
import type { Mutant } from '../../runner/model/mutation';
import type { Run, TestRef } from '../../runner/model/run';

function testId({ path, name }: TestRef): string {
  return name === '' || name === path ? path : `${path}#${name}`;
}

function position({ line, column }: Range['start']): Range['start'] {
  return { line, column: column + 1 };
}

function described(mutant: Mutant): object {
  const {
    id,
    mutator,
    description,
    replacement,
    range,
    status,
    reason,
    killedBy,
    tests,
    outsideTests,
    option,
  } = mutant;
  return {
    id,
    mutatorName: mutator,
    description,
    location: { start: position(range.start), end: position(range.end) },
    replacement,
    status,
    statusReason: reason,
    killedBy: killedBy && [testId(killedBy)],
    coveredBy: tests.first.map(testId),
    coveredByCount: tests.count,
    static: outsideTests,
    option,
  };
}

export function mutationJson({ mutation, files }: Run): object | undefined {
  if (!mutation) return undefined;
  const sources = Object.entries(mutation.files);
  const killers = sources.flatMap(([, { mutants }]) =>
    mutants.flatMap(({ killedBy, tests }) => [killedBy ?? [], tests.first].flat()),
  );
  const testFiles = new Map(files.map(({ path }) => [path, new Map<string, object>()]));
  const add = (test: TestRef, line?: number): void => {
    const [id, known] = [testId(test), testFiles.get(test.path)];
    const location = line === undefined ? undefined : { start: { line, column: 1 } };
    if (!known?.has(id)) known?.set(id, { id, name: test.name || test.path, location });
  };
  for (const { path, tests } of files)
    for (const { name, line, file } of tests) add({ path, name }, file ? undefined : line);
  // A file that fails outside its tests stands for a test itself.
  for (const test of killers) add(test);
  return {
    schemaVersion: '2',
    thresholds: { high: 80, low: 50 },
    framework: { name: 'tcl-test' },
    files: Object.fromEntries(
      sources.map(([path, { text, mutants }]) => [
        path,
        { language: 'tcl', source: text, mutants: mutants.map(described) },
      ]),
    ),
    testFiles: Object.fromEntries(
      [...testFiles].map(([path, tests]) => [path, { tests: [...tests.values()] }]),
    ),
  };
}
