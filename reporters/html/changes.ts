/** The front page's account of `--diff`: the changed lines of each file, and the options that were added. */
import type { ChangedCoverage, ChangedSource } from '../../runner/model/changed-coverage';
import {
  changedHeadline,
  gapsByState,
  gapsLabel,
  optionsHeadline,
  othersText,
  span,
  worstFirst,
} from '../changes';
import { grouped } from '../text';
import { meterCell, numberCell } from './figures';
import { note, plainTable, table } from './layout';
import type { Links } from './links';
import { h, joined, type Content } from './markup';

/** The file's own page marks the rest. */
const MOST_GAPS = 20;

function gapLinks(links: Links, source: ChangedSource): Content {
  const lists = gapsByState(source).map((gaps) => {
    const named = gaps.slice(0, MOST_GAPS).map((gap) => links.source(source.path, gap.first, span(gap)));
    const rest = gaps.length > named.length && ` and ${grouped(gaps.length - named.length)} more`;
    return h`${gapsLabel(source, gaps)} ${joined(named, ', ')}${rest}`;
  });
  return joined(lists, '; ');
}

export function changedLines(links: Links, changed: ChangedCoverage): Content {
  const files = worstFirst(changed).map((source) => {
    const [firstLine] = source.lines.keys();
    return {
      stop: source.covered < source.total,
      cells: h`<th scope="row">${links.source(source.path, firstLine, source.path)}</th>${meterCell(source)}
        <td class="wide">${gapLinks(links, source)}</td>`,
    };
  });
  const options = changed.options.map(({ command, option, path, line, calls }) => ({
    stop: calls === 0,
    cells: h`<th scope="row">${links.command(command)} ${option}</th><td class="name">${links.source(path, line)}</td>
      ${calls > 0 ? numberCell(calls) : h`<td class="number"><span class="status failed">never passed</span></td>`}`,
  }));
  return [
    h`<p>${changedHeadline(changed)}.</p>`,
    files.length > 0 && table('changed files', ['File', 'Covered', 'Left to test'], files, 20),
    othersText(changed).map(note),
    options.length > 0 && [
      h`<p>${optionsHeadline(changed)}.</p>`,
      plainTable(['Option', 'Declared at', '#Calls'], options),
    ],
  ];
}
