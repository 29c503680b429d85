/** The JSON files in `--out`. They are replaced together, and one that this run has no data for is removed. */
import { join } from 'node:path';
import { optionsIstanbul, optionsJson } from '../../reporters/audit/files';
import { callsJson, variablesJson } from '../../reporters/inspect/files';
import { istanbulMap } from '../../reporters/istanbul';
import { mutationJson } from '../../reporters/mutation/report-schema';
import { jsonPieces } from '../../runner/model/json-pieces';
import type { Run } from '../../runner/model/run';
import { inTheWay, ownerOf, removeOwnFile, writeOwnFiles } from '../../runner/files/own-files';

/** `depth` is how many levels of the document are spread over lines. */
const DATA_FILES: { name: string; depth: number; data(run: Run): unknown }[] = [
  {
    name: 'coverage-final.json',
    depth: 1,
    data: (run) => run.coverage && istanbulMap(run.coverage, run.root),
  },
  { name: 'options.json', depth: 4, data: optionsJson },
  { name: 'options-final.json', depth: 1, data: optionsIstanbul },
  { name: 'calls.json', depth: 2, data: callsJson },
  { name: 'variables.json', depth: 2, data: variablesJson },
  { name: 'mutation.json', depth: 4, data: mutationJson },
];

export function dataFilePaths(out: string): string[] {
  return DATA_FILES.map(({ name }) => join(out, name));
}

function* document(data: unknown, depth: number): Iterable<string> {
  yield* jsonPieces(data, depth);
  yield '\n';
}

/** Nobody asked for these files by name, so a file of the user's in the way is worth a warning and no more. */
export function writeDataFiles(run: Run, out: string, warn: (message: string) => void): void {
  function* files(): Iterable<[string, Iterable<string>]> {
    for (const { name, depth, data } of DATA_FILES) {
      const value = data(run);
      if (value === undefined) continue;
      if (ownerOf(join(out, name)) === 'user') warn(inTheWay(join(out, name)));
      else yield [name, document(value, depth)];
    }
  }
  const written = writeOwnFiles(out, files());
  for (const path of dataFilePaths(out)) if (!written.has(path)) removeOwnFile(path);
}
