/** The pretty reporter's account of `--diff`: the changed lines that no test reaches, and the options that were added. */
import { changedCoverage, linesIn } from '../../runner/model/changed-coverage';
import type { Run } from '../../runner/model/run';
import { changedHeadline, gapsText, optionsHeadline, othersText, worstFirst } from '../changes';
import { clipped, counted, dedented, grouped, printableLine } from '../text';
import type { Colors } from './verdicts';

const MOST_FILES = 30;
const MOST_SPANS = 12;
const MOST_OPTIONS = 20;

/** The source of the lines that did not run is shown for this many in a file, and for this many in all. */
const QUOTED = { file: 8, all: 30 };

export function* changeLines(run: Run, colors: Colors, columns: number): Iterable<string> {
  const changed = changedCoverage(run);
  if (!changed) {
    if (run.changes) yield colors.yellow('The changed lines have no coverage to show: it was not measured.');
    return;
  }
  yield colors.bold(printableLine(changedHeadline(changed)));
  const sources = worstFirst(changed);
  let room = QUOTED.all;
  for (const source of sources.slice(0, MOST_FILES)) {
    const { path, covered, total } = source;
    const mark = covered < total ? colors.red('✗') : colors.green('✓');
    yield `${mark} ${printableLine(path)}  ${grouped(covered)} of ${grouped(total)}  ${gapsText(source, MOST_SPANS)}`.trimEnd();
    const text = run.coverage?.files[path]?.text.split('\n');
    const missed = text ? linesIn(source, 'missed', 'unmeasured') : [];
    const quoted = missed.slice(0, Math.min(room, QUOTED.file));
    const width = String(quoted.at(-1)).length + 4;
    room -= quoted.length;
    const codes = dedented(quoted.map((line) => text?.[line - 1] ?? ''));
    for (const [index, line] of quoted.entries()) {
      const code = clipped(printableLine(codes[index] ?? ''), Math.max(40, columns - width - 3));
      yield `${colors.dim(`${String(line).padStart(width)} │`)} ${code}`;
    }
    if (quoted.length > 0 && missed.length > quoted.length)
      yield colors.dim(`    … ${counted(missed.length - quoted.length, 'more line')}`);
  }
  if (sources.length > MOST_FILES)
    yield colors.dim(`and ${counted(sources.length - MOST_FILES, 'more file')}. --reporter html has all.`);
  yield* othersText(changed).map((text) => colors.dim(printableLine(text)));

  if (changed.options.length === 0) return;
  yield colors.bold(optionsHeadline(changed));
  const unpassed = changed.options.filter(({ calls }) => calls === 0);
  for (const { command, option, path, line } of unpassed.slice(0, MOST_OPTIONS))
    yield `${colors.red('✗')} ${printableLine(`${path}:${line}  ${command} ${option}`)}  never passed`;
  if (unpassed.length > MOST_OPTIONS) yield colors.dim(`and ${grouped(unpassed.length - MOST_OPTIONS)} more`);
}
