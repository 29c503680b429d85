/** snit's `option` and `delegate option`, which are the options of the type's `configure`. */
import type { Block, Statement } from '../../../outline/outline';
import type { Declaration, DeclaredOption } from '../../declaration';
import type { Text } from '../flow/model';
import { elementsOf, isOptionName } from '../flow/values';
import type { TclFile } from '../tcl-file';
import { addConfigure, attribute, optionAt, statementsLike, type Definer } from './definer';
import { declareDelegates } from './snit-delegates';

/** The values of `-type {snit::enum -values {…}}`. */
function enumerated(type: Text | undefined): Text | undefined {
  const words = (type && elementsOf(type)) ?? [];
  return /^(?:::)?snit::enum$/.test(words[0]?.text ?? '') ? attribute(words, '-values') : undefined;
}

/** Undefined for one whose name is computed, and for `delegate option *`. */
function optionOf(file: TclFile, { words }: Statement): DeclaredOption | undefined {
  const [spec, ...rest] = words
    .slice(file.value(words[0]) === 'option' ? 1 : 2)
    .map((word) => file.literal(word));
  const name = spec && elementsOf(spec)?.[0];
  if (!name || !isOptionName(name.text)) return undefined;
  return optionAt(file, name, 'snit', 1, enumerated(attribute(rest, '-type')));
}

/** Whether something in a definition may add options unseen: a macro, or a loop. */
function hasUnknownStatement(file: TclFile, { statements }: Block): boolean {
  return statements.some(({ words, start, end }) => {
    const name = file.value(words[0]) ?? '';
    if (name === 'component') return /-inherit\s+(?!0|no|false|off)/.test(file.text.slice(start, end));
    return !/^(?:option|delegate|(?:type)?(?:method|variable|constructor|component)|destructor|proc|pragma|on(?:configure|cget)|expose|hulltype|widgetclass|set)$/.test(
      name,
    );
  });
}

function defineType(file: TclFile, { start, bodies: [body] }: Statement, declarations: Declaration[]): void {
  const owner = body && file.classOf(body);
  if (!body || owner === undefined) return;
  declarations.push(...declareDelegates(file, body, owner));
  const options = body.statements
    .filter(({ start: at }) => /^(?:delegate\s+)?option\s/.test(file.text.slice(at, at + 40)))
    .map((statement) => optionOf(file, statement));
  const complete = !options.includes(undefined) && !hasUnknownStatement(file, body);
  if (complete && options.length === 0) return;
  addConfigure(file, start, declarations, {
    definedBy: 'snit',
    owner,
    options: options.filter((option) => option !== undefined),
    complete,
    ...(options.includes(undefined) && { seeksOptions: true }),
    ...(!complete && {
      lost: [
        {
          reason: 'its definition has options that are delegated with *, or computed',
          line: file.line(start),
        },
      ],
    }),
  });
}

export const snit: Definer = {
  hint: /snit::/,
  define(file, declarations) {
    for (const statement of statementsLike(file, /(?:(?:::)?snit::)?(?:type|widget|widgetadaptor)\s/))
      defineType(file, statement, declarations);
  },
};
