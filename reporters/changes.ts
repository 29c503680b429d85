/** The coverage of changed lines, worded once for the terminal, GitHub and the HTML report. */
import { type ChangedCoverage, type ChangedSource, type LineState } from '../runner/model/changed-coverage';
import { counted, firstOf, grouped, percentage } from './text';

/** Changed lines in one state, with no changed line of another between them. */
export interface Gap {
  first: number;
  last: number;
  state: Exclude<LineState, 'covered'>;
}

/** Lines further apart than this are told apart, since the unchanged lines between them may well have run. */
const NEAR = 3;

export function gapsOf({ lines }: ChangedSource): Gap[] {
  const gaps: Gap[] = [];
  let open: Gap | undefined;
  for (const [line, state] of lines) {
    if (state === 'covered') open = undefined;
    else if (open?.state === state && line - open.last <= NEAR) open.last = line;
    else gaps.push((open = { first: line, last: line, state }));
  }
  return gaps;
}

export const GAP_WORDS: Record<Gap['state'], string> = {
  missed: 'never ran',
  partial: 'ran in part',
  unmeasured: 'unmeasured',
};

export function span({ first, last }: Gap): string {
  return first === last ? `${first}` : `${first}-${last}`;
}

/** The words before the numbers of gaps in one state, as in `never ran: lines`. */
export function gapsLabel({ neverLoaded }: ChangedSource, gaps: [Gap, ...Gap[]]): string {
  const [{ first, last, state }] = gaps;
  return `${neverLoaded ? 'never loaded' : GAP_WORDS[state]}: ${gaps.length > 1 || last > first ? 'lines' : 'line'}`;
}

export function gapsByState(source: ChangedSource): [Gap, ...Gap[]][] {
  const gaps = gapsOf(source);
  return Object.keys(GAP_WORDS).flatMap((state) => {
    const [first, ...others] = gaps.filter((gap) => gap.state === state);
    return first ? [[first, ...others]] : [];
  });
}

/** `never ran: lines 4, 9-12; ran in part: line 20`. Empty for a file whose changed lines all ran. */
export function gapsText(source: ChangedSource, most: number): string {
  return gapsByState(source)
    .map((gaps) => `${gapsLabel(source, gaps)} ${firstOf(gaps.map(span), most)}`)
    .join('; ');
}

/** The files with the most lines left to test come first. */
export function worstFirst({ sources }: ChangedCoverage): ChangedSource[] {
  return sources.toSorted((a, b) => b.total - b.covered - (a.total - a.covered));
}

export function changedHeadline(changed: ChangedCoverage): string {
  const { ref, covered, total } = changed;
  if (total === 0) return `No line of measured code has changed since ${ref}`;
  return `Changed since ${ref}: ${grouped(covered)} of ${counted(total, 'line')} covered (${percentage(changed)})`;
}

export function optionsHeadline({ options }: ChangedCoverage): string {
  const passed = options.filter(({ calls }) => calls > 0).length;
  return `Options added: ${grouped(passed)} of ${grouped(options.length)} passed by a test`;
}

export function othersText({ others }: ChangedCoverage): string[] {
  return others.length > 0 ? [`Changed too, and not measured: ${firstOf(others, 10)}`] : [];
}
