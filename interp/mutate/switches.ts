/** Writes the copy of a file in which a proc's body can be switched for another as it runs. See `agent/mutation/switch.tcl`. */
import type { Outline, Proc } from '../outline/outline';
import type { NamedChange } from './changes';

/** A change as an edit of its proc's body. The offsets count from the body's start. */
export interface BodyEdit {
  proc: Proc;
  start: number;
  end: number;
  replacement: string;
}

/** Undefined for a change that is not within a body in braces. */
export function bodyEdit(
  { text }: Outline,
  { proc, start, end, replacement }: NamedChange,
): BodyEdit | undefined {
  if (proc?.body.word?.kind !== 'braced' || proc.system === 'user') return undefined;
  const { body } = proc;
  // Tcl 8 and 9 count a character beyond the first plane differently.
  if (start < body.start - 1 || end > body.end || /[\ud800-\udfff]/.test(text.slice(body.start, end)))
    return undefined;
  // An option mutant starts with the opening brace.
  const brace = Number(start < body.start);
  return {
    proc,
    start: start + brace - body.start,
    end: end - body.start,
    replacement: replacement.slice(brace),
  };
}

/** `numbers` are the procs' keys in the agent's `bodies`. `if` and `eval` would compile such a body at every call. */
export function withSwitches({ text }: Outline, numbers: Map<Proc, number>): string {
  const insertions = [...numbers].flatMap(([{ body }, number]) => {
    const entry = `::tcl::_test::switch::bodies(${number})`;
    return [
      { offset: body.start, added: `::if {[::info exists ${entry}]} {::uplevel 0 $${entry}} else {` },
      { offset: body.end, added: '}' },
    ];
  });
  let from = 0;
  const pieces = insertions
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, added }) => text.slice(from, (from = offset)) + added);
  return pieces.join('') + text.slice(from);
}
