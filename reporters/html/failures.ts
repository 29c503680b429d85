/** Why tests and files failed: the message, a diff, the place, and the output. */
import { stripVTControlCharacters } from 'node:util';
import { diffArrays } from 'diff';
import type { Failure } from '../../runner/model/run';
import { byCause, hintsOf, incidents, innermost, place, type Group, type Incident } from '../incidents';
import { rerunCommand } from '../pretty/rerun';
import { counted, grouped } from '../text';
import { note } from './layout';
import type { Links } from './links';
import { h, joined, preformatted, type Content, type Markup } from './markup';
import { originBlock } from './origin';

/** What the front page holds at most. The pages of the test files hold the rest. */
const FRONT = { failures: 100, openFailures: 3, alike: 20 };

/** Texts that differ by more than this many parts are shown unmarked, since a diff would be slow and no help. */
const MAX_EDITS = 200;

/** Both texts, with the words that differ marked. */
function comparison({ expected, actual, match }: Failure): Content {
  if (expected === undefined || actual === undefined) return undefined;
  const words = (text: string): string[] => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? [];
  const changes = match
    ? undefined
    : diffArrays(words(expected), words(actual), { maxEditLength: MAX_EDITS });
  const side = (text: string, other: 'added' | 'removed'): Content => {
    if (text === '') return h`<i class="dim">empty</i>`;
    const marked = changes?.map((change) => {
      const part = change.value.join('');
      if (change[other]) return undefined;
      if (!change.added && !change.removed) return part;
      const spelled = /\S/.test(part) ? part : part.replaceAll(' ', '·').replaceAll('\t', '→\t');
      const visible = spelled.replaceAll('\n', '↵\n');
      return change.added ? h`<ins>${visible}</ins>` : h`<del>${visible}</del>`;
    });
    return marked ?? text;
  };
  return h`<div class="comparison">
    <div><p class="label">Expected${match && ` (-match ${match})`}</p>${preformatted(side(expected, 'added'))}</div>
    <div><p class="label">Actual</p>${preformatted(side(actual, 'removed'))}</div>
  </div>`;
}

function block(label: string, text: string | undefined): Content {
  return text && h`<p class="label">${label}</p>${preformatted(text)}`;
}

export function outputBlock(output: string | undefined): Content {
  return block('Output', output && stripVTControlCharacters(output));
}

/** The first of the group is told, with the hints of all. */
export function incidentDetails(links: Links, group: Group): Content {
  const { run } = links.site;
  const [incident] = group;
  const { kind, failure, output } = incident;
  const { differences, origin, stack } = failure;
  return [
    kind === 'flaky' && note('It failed like this, then passed on a retry.'),
    h`<p class="message">${failure.message}</p>`,
    comparison(failure),
    differences && h`<ul class="differences">${differences.map((text) => h`<li>${text}</li>`)}</ul>`,
    origin && originBlock(links, origin),
    origin && stack
      ? h`<details class="fold"><summary class="label">The whole stack</summary>${preformatted(stack)}</details>`
      : block('Stack', stack),
    failure.errorCode &&
      failure.errorCode !== 'NONE' &&
      h`<p><span class="label">Error code</span> <code>${failure.errorCode}</code></p>`,
    outputBlock(output),
    hintsOf(group).map((hint) => h`<p class="notice warning">${hint}</p>`),
    h`<p class="rerun"><span class="label">Rerun</span> <code>${rerunCommand(run, incident, { program: ['tcl-test'], cwd: run.root })}</code></p>`,
  ];
}

function link(links: Links, { file, test }: Incident, label: string): Markup {
  if (!test) return links.testFile(file.path, label);
  return links.test({ path: file.path, name: test.name }, file.tests.indexOf(test), label);
}

function entry(links: Links, group: Group, index: number): Markup {
  const [first, ...alike] = group;
  const at = place(innermost(first));
  const { kind, file, test } = first;
  const named = alike
    .slice(0, FRONT.alike)
    .map((other) => link(links, other, other.test?.name ?? other.path));
  return h`<details class="stop"${index < FRONT.openFailures && ' open'}>
    <summary>
      <span class="status ${kind}">${kind}</span> <b>${test?.name ?? file.path}</b> ${test?.description} 
      ${kind === 'error' && h`<span class="dim">${test ? 'its file ' : ''}did not finish (${file.error?.kind})</span> `}
      ${alike.length > 0 && h`<span class="chip">and ${grouped(alike.length)} alike</span> `}
      <span class="place">${at !== place(first) && h`<span class="dim">${at} from </span>`}${link(links, first, place(first))}</span>
    </summary>
    <div>
      ${incidentDetails(links, group)}
      ${
        named.length > 0 &&
        h`<p><span class="label">Alike</span> ${joined(named, ', ')}
          ${alike.length > named.length && ` and ${grouped(alike.length - named.length)} more`}</p>`
      }
    </div>
  </details>`;
}

/** Files that did not finish, then failed tests, then flaky ones. Undefined when there is none of these. */
export function failures(links: Links): Content {
  const order = ['error', 'failed', 'flaky'];
  const groups = byCause(links.site.run.files.flatMap(incidents));
  if (groups.length === 0) return undefined;
  groups.sort(([a], [b]) => order.indexOf(a.kind) - order.indexOf(b.kind));
  const rest = groups.slice(FRONT.failures).flat().length;
  return [
    h`<div class="panel failures">${groups.slice(0, FRONT.failures).map((group, index) => entry(links, group, index))}</div>`,
    rest > 0 && note(`The pages of the test files show ${counted(rest, 'more failure')}.`),
  ];
}
