/** The declarations of the measured files, with what their helpers and the interpreters add to them. */
import type { Declaration, Need } from '../../../interp/options/declaration';
import { Linker, type Inspected, type LinkedFile } from '../../../interp/options/discover/link';
import { placedAt, procFile } from '../../../interp/options/introspect';
import { buildOutline } from '../../../interp/outline/build';
import { qualify } from '../../../interp/outline/names';
import type { MessageOf } from '../../../interp/protocol';
import { orUndefined, parseList } from '../../../interp/syntax/parse';
import { quote, wordValue } from '../../../interp/syntax/words';
import type { Source } from '../recorder';
import { keptReadProc } from '../sources/kept-discovery';

type News = MessageOf<'option-grammars'>['news'];

/** One content of a measured file. */
export interface MeasuredFile {
  source: Source;
  declarations: Declaration[];
  excluded: string[];
  /** The ids of its watches. */
  ids: number[];
}

function elements(list: string): string[] {
  return orUndefined(() => parseList(list))?.map((word) => wordValue(list, word) ?? '') ?? [];
}

export class MeasuredFiles {
  readonly all: MeasuredFile[] = [];
  /** It goes up whenever an interpreter has shown something new. */
  version = 0;
  private readonly linker = new Linker(keptReadProc);
  private readonly inspected: Inspected = { outlines: [], imports: new Map() };
  /** The needs that have been put to an interpreter, by their keys, with whether one has answered. */
  private readonly asked = new Map<string, { need: Need; isAnswered: boolean }>();
  private readonly shownHelpers = new Set<string>();
  /** The procs that were made as a file loaded, by name. */
  private readonly generated = new Map<string, { by: MeasuredFile; line: number; file: LinkedFile }>();

  declarationsOf(files: readonly MeasuredFile[]): [path: string, Declaration[]][] {
    const made = [...this.generated.values()].filter(({ by }) => files.includes(by));
    const own = files.map(({ source: { path, outline }, declarations }) => ({ path, outline, declarations }));
    const linked = this.linker.link([...own, ...made.map(({ file }) => file)], this.inspected);
    return [
      ...own.map(({ path }, at): [string, Declaration[]] => [path, linked[at] ?? []]),
      ...made.map(({ by, line }, at): [string, Declaration[]] => [
        by.source.path,
        (linked[own.length + at] ?? []).map((declaration) => ({
          ...placedAt(declaration, line),
          offset: -1,
        })),
      ]),
    ];
  }

  /** Those of some needs that no interpreter has been asked about, as the agent takes them. */
  unasked(needs: readonly Need[]): string[] {
    return needs.flatMap((need) => {
      const key = need.join(' ');
      if (this.asked.get(key)?.isAnswered || need[1].includes(' ')) return [];
      this.asked.set(key, { need, isAnswered: false });
      return [key, ...need];
    });
  }

  /** Returns the names of the generated procs among the news. */
  hear(news: News): string[] {
    const names: string[] = [];
    for (const { kind, first, second, third } of news) {
      if (kind === 'generated') {
        names.push(first);
        this.addGenerated(first, elements(second), third);
      }
      const asked = this.asked.get(first);
      if (!asked || asked.isAnswered || !['helper', 'array', 'scalar', 'absent'].includes(kind)) continue;
      asked.isAnswered = true;
      const [, name, namespace] = asked.need;
      if (kind === 'helper') this.addHelper(qualify(namespace, name), elements(second), third);
      else if (kind !== 'absent' && second !== '')
        this.show(`${kind === 'array' ? 'array set' : 'set'} ${name} ${quote(second)}`);
    }
    return names;
  }

  private show(script: string): void {
    const outline = orUndefined(() => buildOutline(script));
    if (outline) this.inspected.outlines.push(outline);
    this.version++;
  }

  private addHelper(calledAs: string, [name = '', parameters = '']: string[], body: string): void {
    this.inspected.imports.set(calledAs, name);
    this.version++;
    const isMeasured = this.all.some(({ declarations }) =>
      declarations.some(({ command }) => command === name),
    );
    if (this.shownHelpers.has(name) || (isMeasured && calledAs === name)) return;
    this.shownHelpers.add(name);
    this.show(`proc ${quote(name)} {${parameters}} {${body}}`);
  }

  private addGenerated(name: string, [parameters = '', number, line]: string[], body: string): void {
    const by = this.all[Number(number)];
    if (!by || this.generated.has(name) || by.declarations.some(({ command }) => command === name)) return;
    const file = procFile(name, parameters, body);
    if (file) this.generated.set(name, { by, line: Number(line) || 1, file });
    this.version++;
  }
}
