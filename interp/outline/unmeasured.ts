/** Finds the code of a file that is in no total: words that read as code, and that no shape explains. */
import { orUndefined, parseList, type Word } from '../syntax/parse';
import { inside, wordValue } from '../syntax/words';
import { buildOutline, type OutlineOptions } from './build';
import { isExcluded } from './exclusions';
import { tailOf } from './names';
import { readExpectArms } from './expect-arms';
import { ARMS_USAGE } from './shapes';
import type { Outline, Unexplained, Unmeasured } from './outline';
import { isCommonCommand, readsAsCode, type Surroundings } from './reads-as-code';

/** How far to look into lists within lists, and into unmeasured code within unmeasured code. */
const MOST_DEPTH = 8;

/** What these are given is text to be matched, printed or compiled, even when it looks like Tcl. */
const TAKES_TEXT =
  /^(regexp|regsub|puts|error|scan|binary|critcl::.*|c(proc|code|command)|comment|ttk::style)$/;

/** These hand a script to another interpreter, which may have no counters to add to. */
const RUNS_ELSEWHERE = /^(interp|thread::.*|tpool::.*|comm|comm::.*|send|ns_eval)$/;

/** Tcl's other commands that return or store what they are given. */
const TAKES_DATA = /^(concat|linsert|lreplace|lrepeat|lreverse)$/;

function nameOf(text: string, { words }: Unexplained): string | undefined {
  return wordValue(text, words[0])?.replace(/^::/, '');
}

/** Whether the command is one whose use of its words is known, so that there is no shape to find for it. */
export function isFamiliar(text: string, call: Unexplained): boolean {
  const name = nameOf(text, call) ?? '';
  return (
    call.hasShape ||
    TAKES_DATA.test(name) ||
    (isCommonCommand(name) && !/^(my|next|method|constructor|destructor|expect|bind|try|lmap)$/.test(name))
  );
}

/** The usage line for `shapes` that makes bodies of these words, unless measuring them could change the program. */
function shapeFor(text: string, call: Unexplained, bodies: Word[], body = 'BODY'): string | undefined {
  const name = nameOf(text, call) ?? '*';
  const args = call.words.slice(1);
  const method = wordValue(text, args[0]) ?? '';
  const isMethod = name === '*' || name === 'my' || name.startsWith('.');
  if (isFamiliar(text, call) || RUNS_ELSEWHERE.test(name) || /\s/.test(name)) return undefined;
  if (isMethod && (!/^\w+$/.test(method) || /^(eval|send)$/.test(method))) return undefined;
  const head = isMethod ? `${name === 'my' ? name : '*'} '${method}'` : name;
  const rest = args.slice(isMethod ? 1 : 0);
  const at = rest.indexOf(bodies[0] as Word);
  const flag = wordValue(text, rest[at - 1]) ?? '';
  if (bodies.length === 1 && /^-\w+$/.test(flag)) return `${head} ... '${flag}' ${body} ...`;
  const isLast = bodies.length === 1 && at === rest.length - 1;
  if (bodies.length === 1 && /proc|method|def/i.test(name) && at >= 2 && rest[1]?.kind === 'braced') {
    if (at === 2 || isLast) return `${head} name args ${at > 2 ? '... ' : ''}${body}${isLast ? '' : ' ...'}`;
  }
  if (isLast && (at > 3 || rest.some(({ expand }) => expand))) return `${head} ... ${body}`;
  if (rest.some(({ expand }) => expand)) return undefined;
  return [head, ...rest.map((word) => (bodies.includes(word) ? body : 'arg'))].join(' ');
}

/** The elements of a list that read as code, as in a table of handlers or a lambda. */
function codeWithin(around: Surroundings, word: Word, depth = 0): Word[] {
  if (depth > MOST_DEPTH || !around.text.slice(word.start, word.end).includes('\n')) return [];
  return (orUndefined(() => parseList(around.text, inside(word))) ?? [])
    .filter(({ kind }) => kind === 'braced')
    .flatMap((part) => (readsAsCode(around, part, true) ? [part] : codeWithin(around, part, depth + 1)));
}

/** The bodies of a list of patterns and bodies, if that is what the word is. */
function armsOf(around: Surroundings, word: Word): Word[] | undefined {
  const { bodies = [], bare } = readExpectArms(around.text, 'expect', [word]) ?? {};
  const isArms =
    !bare &&
    bodies.every(({ kind }) => kind === 'braced') &&
    bodies.some((body) => readsAsCode(around, body, true)) &&
    // `catch {…}` and its like are pairs too.
    !/^\s*(catch|expr|eval|destructor)\s/m.test(
      around.text.slice(word.start + 1, (bodies[0] ?? word).start + 1),
    );
  return isArms ? bodies : undefined;
}

type Size = Pick<Unmeasured, 'statements' | 'arms' | 'procs'>;

/** For what cannot be parsed: a statement on each line that starts like one. */
function roughSize(source: string, start: number): Size {
  const lines = [...source.matchAll(/^[ \t]*(?=[\w$:[])/gm)];
  return { statements: lines.map((line) => start + line.index + line[0].length), arms: 0, procs: 0 };
}

function invalidBodies({ text, flaws }: Outline): Unmeasured[] {
  return flaws
    .filter(({ statement }) => !statement.excluded)
    .map(({ body, statement }) => ({
      ...body,
      command: /\S*/.exec(text.slice(statement.start, body.start))?.[0] as string,
      ...roughSize(text.slice(body.start + 1, body.end - 1), body.start + 1),
    }))
    .filter(({ statements }) => statements.length > 0);
}

/** What the word would add to the totals, less what comments within it excuse. */
function sizeOf(around: Surroundings, word: Word, options: OutlineOptions, depth: number): Size {
  const { start, end } = inside(word);
  const source = around.text.slice(start, end);
  // As a body, so that a comment just after its brace excuses all of it.
  const outline = word.kind === 'braced' && orUndefined(() => buildOutline(`catch {${source}}`, options));
  if (!outline) return roughSize(source, start);
  const within = depth < MOST_DEPTH ? search(outline, options, around.isCommand, depth + 1) : [];
  const own = outline.statements.slice(1).filter(({ excluded }) => !excluded);
  const arms = outline.branches
    .filter(({ statement }) => !statement.excluded)
    .map(({ arms, missing }) => arms.filter((arm) => !isExcluded(arm)).length + (missing ? 1 : 0));
  const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);
  return {
    statements: [
      ...own.map((statement) => statement.start),
      ...within.flatMap(({ statements }) => statements),
    ]
      .map((offset) => offset - 'catch {'.length + start)
      .sort((a, b) => a - b),
    arms: sum([...arms, ...within.map((code) => code.arms)]),
    procs: outline.procs.filter(({ excluded }) => !excluded).length + sum(within.map(({ procs }) => procs)),
  };
}

function search(
  { text, unexplained }: Outline,
  options: OutlineOptions,
  isCommand: Surroundings['isCommand'],
  depth: number,
): Unmeasured[] {
  const around = { text, isCommand };
  return unexplained.flatMap((call) => {
    const [first] = call.words as [Word];
    if (call.statement.excluded || TAKES_TEXT.test(nameOf(text, call) ?? '')) return [];
    const needsProof = isFamiliar(text, call);
    // As in `eval {puts $channel} $args`, where it is a part of the statement.
    const isPart = ({ start, end }: Word): boolean =>
      needsProof && !/[\n;{]/.test(text.slice(start + 1, end));
    const bodies = call.suspects.filter(
      (word) => word.kind === 'braced' && !isPart(word) && readsAsCode(around, word, needsProof),
    );
    const shape = bodies.length > 0 ? shapeFor(text, call, bodies) : undefined;
    const found = call.suspects.flatMap((word): { word: Word; shape?: string }[] => {
      const arms = word.kind === 'braced' && !needsProof ? armsOf(around, word) : undefined;
      if (arms) return arms.map((arm) => ({ word: arm, shape: shapeFor(text, call, [word], ARMS_USAGE) }));
      if (bodies.includes(word)) return [{ word, shape }];
      return (word.kind === 'quoted' ? [word] : codeWithin(around, word)).map((part) => ({ word: part }));
    });
    return found
      .map(({ word, shape }) => ({
        start: word.start,
        end: word.end,
        command: text.slice(first.start, first.end).split('\n', 1)[0] as string,
        ...(shape !== undefined && { shape }),
        ...sizeOf(around, word, { ...options, namespace: call.namespace }, depth),
      }))
      .filter(({ statements }) => statements.length > 0);
  });
}

/** What is known of the commands of a file. The outline must still have its words. */
export function surroundingsOf({ text, commands, procs }: Outline): Surroundings {
  let names: Set<string> | undefined;
  const collect = (): Set<string> =>
    new Set(
      [...commands.map(({ words }) => wordValue(text, words[0]) ?? ''), ...procs.map(({ name }) => name)].map(
        tailOf,
      ),
    );
  return { text, isCommand: (name) => (names ??= collect()).has(tailOf(name)) };
}

/** In source order. `options` are those that the outline was built with. */
export function findUnmeasured(outline: Outline, options: OutlineOptions = {}): Unmeasured[] {
  const words = search(outline, options, surroundingsOf(outline).isCommand, 0);
  return [...words, ...invalidBodies(outline)].sort((a, b) => a.start - b.start);
}
