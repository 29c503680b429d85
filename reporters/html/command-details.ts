/** One command of the audit: its options and their values, the tests that pass them, and what is missing. */
import { listState, strayOptions, type CommandAudit, type OptionAudit } from '../../runner/model/audit';
import { counted, grouped } from '../text';
import { note } from './layout';
import type { Links } from './links';
import { h, joined, preformatted, type Content, type Markup } from './markup';
import { pairGrid } from './pair-grid';
import { testList } from './test-list';

/** What the front page holds at most. The rest is on the command's own page. */
const FRONT = { testsOfOption: 2, optionsInGrid: 24 };

function chip(text: string, calls: number): Markup {
  return h`<span class="chip ${calls > 0 ? 'used' : 'unused'}">${text || '{}'} <small>${calls > 0 ? `${grouped(calls)}×` : 'never'}</small></span> `;
}

function testsOf(
  links: Links,
  command: string,
  { tests, calls }: OptionAudit,
  anchor: string | undefined,
): Content {
  if (tests.count === 0) return calls > 0 && h`<span class="dim">outside any test</span>`;
  if (anchor === undefined) return testList(links, tests);
  const named = tests.first.slice(0, FRONT.testsOfOption);
  const rest = tests.count - named.length;
  return [
    joined(
      named.map((test) => links.test(test)),
      ', ',
    ),
    rest > 0 && [' and ', links.command(command, `${grouped(rest)} more`, anchor)],
  ];
}

/** A spec, or a file that was not measured, has no page to link to, so it is only named. */
function declaration(links: Links, spelling: string, { file, line }: OptionAudit | CommandAudit): Content {
  if (file === undefined) return spelling;
  if (links.site.sourcePages.has(file)) return links.source(file, line, spelling);
  return h`${spelling} <small>${links.source(file, line)}</small>`;
}

function optionTable(links: Links, name: string, command: CommandAudit, isFront: boolean): Content {
  const gap = ({ calls, values = {}, onlyInErrors, unchecked }: OptionAudit): number =>
    calls === 0 ? 2 : Number(onlyInErrors ?? unchecked ?? Object.values(values).includes(0));
  const options = Object.entries(command.options).sort(([, a], [, b]) => gap(b) - gap(a));
  const hasValues = options.some(([, { values }]) => values);
  const rows = options.map(([spelling, option], index) => {
    const values = Object.entries(option.values ?? {}).sort(([, a], [, b]) => Math.sign(a) - Math.sign(b));
    return h`<tr${!isFront && h` id="o${index}"`}>
      <th scope="row">${declaration(links, spelling, option.file === undefined ? command : option)}
        ${option.aliases && h` <span class="dim">${option.aliases.join(' ')}</span>`}</th>
      <td>${option.calls > 0 ? `${grouped(option.calls)}×` : h`<span class="status failed">never</span>`}
        ${option.onlyInErrors && h` <span class="status flaky">only in calls that raised an error</span>`}
        ${option.unchecked && h` <span class="status flaky">passed, but no test checks what it does</span>`}</td>
      ${hasValues && h`<td>${values.map(([value, calls]) => chip(value, calls))}</td>`}
      <td>${testsOf(links, name, option, isFront ? `o${index}` : undefined)}</td>
    </tr>`;
  });
  return (
    rows.length > 0 &&
    h`<div class="scroll"><table class="options">
      <thead><tr><th>Option</th><th>Passed</th>${hasValues && h`<th>Values</th>`}<th>Tests</th></tr></thead>
      <tbody>${rows}</tbody>
    </table></div>`
  );
}

function fact(label: string, items: Content[]): Content {
  return items.length > 0 && h`<p><span class="label">${label}</span> ${items}</p>`;
}

/** For a list that is not whole: why not, and what would settle it. */
function doubts(links: Links, command: CommandAudit): Content {
  const state = listState(command);
  if (state === 'whole') return undefined;
  const { lost = [], specLine } = command;
  const trails = lost.map(({ reason, file, line }) => [
    reason,
    file !== undefined && [' (', links.source(file, line), ')'],
  ]);
  return [
    h`<p><span class="status flaky">${state === 'partial' ? 'Partial list' : 'Options unknown'}</span>
      ${state === 'partial' ? 'It may accept more than these' : 'Only the words that were seen are listed'}${trails.length > 0 && [': ', joined(trails, '; ')]}.</p>`,
    specLine !== undefined && [
      h`<p class="label">To settle it, complete this line and put it in the file of --api-spec</p>`,
      preformatted(specLine),
    ],
  ];
}

/** Where the command and its options come from. */
function origin(links: Links, command: CommandAudit): Content {
  const { file, line, implementedBy, declaredBy } = command;
  return [
    file !== undefined && ['Defined at ', links.source(file, line), '. '],
    implementedBy !== undefined && `Implemented by ${implementedBy}. `,
    command.neverDefined && 'Only the spec knows it: no interpreter had such a command. ',
    declaredBy.length > 0 && `Options from: ${declaredBy.join(', ')}. `,
    command.tooManyUndeclared && 'Too many different words looked like undeclared options to keep them.',
  ];
}

function pairs(links: Links, name: string, command: CommandAudit, isFront: boolean): Content {
  const {
    optionsKnown,
    options,
    pairs: { total },
  } = command;
  if (!optionsKnown || total === 0) return undefined;
  const isLarge = isFront && Object.keys(options).length > FRONT.optionsInGrid;
  return h`<div${!isFront && h` id="pairs"`}>
    <p class="label">Pairs</p>
    ${isLarge ? links.command(name, `The grid of ${counted(total, 'pair')}`, 'pairs') : pairGrid(command)}
  </div>`;
}

/** `isFront` asks for the short form. */
export function commandDetails(links: Links, name: string, command: CommandAudit, isFront: boolean): Markup {
  const { specDifference, suggestions } = command;
  const plain = (names: string[] = []): Content[] =>
    names.map((option) => h`<span class="chip">${option}</span> `);
  return h`<div class="command">
    <div>
      ${note(origin(links, command))}
      ${doubts(links, command)}
      ${optionTable(links, name, command, isFront)}
      ${Object.entries(command.optionalArgs).map(([argument, { given, defaulted }]) =>
        fact('Optional argument', [
          h`<code>${argument}</code> `,
          chip('given', given),
          chip('defaulted', defaulted),
        ]),
      )}
      ${fact('No test checks the default of', plain(command.uncheckedDefaults))}
      ${fact(
        command.mayHaveMore ? 'Also passed' : 'Passed but not declared',
        strayOptions(command).map(
          (option) =>
            h`<span class="chip odd">${option} <small>${grouped(command.undeclared[option] ?? 0)}×</small></span> `,
        ),
      )}
      ${fact(specDifference?.isManual ? 'Documented, and not accepted' : 'Only in the spec', plain(specDifference?.onlyInSpec))}
      ${fact(specDifference?.isManual ? 'Accepted, and not documented' : 'Only in the source', plain(specDifference?.onlyInSource))}
      ${suggestions.length > 0 && h`<p class="label">Calls that would cover what is missing</p>${suggestions.map(preformatted)}`}
    </div>
    ${pairs(links, name, command, isFront)}
  </div>`;
}
