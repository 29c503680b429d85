/** What is learned of the commands that `interp/agent/options/find.tcl` finds by name. */
import { Introspection } from '../../../interp/options/introspect';
import { probe } from '../../../interp/options/probe';
import type { MessageOf } from '../../../interp/protocol';
import type { Settings } from '../../config/settings';
import type { Found } from '../../model/audit-evidence';
import { accepted, discovered, isDeclared } from './authority';
import type { Catalog } from './catalog';
import { joinFound } from './merge';

export class NamedCommands {
  readonly found = new Map<string, Found>();
  private readonly introspection = new Introspection();
  private readonly probed = new Set<string>();

  constructor(private readonly settings: Pick<Settings, 'setup' | 'tclsh'>) {}

  /**
   * `sources` are the measured files that the interpreter has loaded, and
   * `catalogOf` lists what is known of them now. Returns the commands that were found.
   */
  hear(news: MessageOf<'option-grammars'>['news'], catalogOf: () => Catalog, sources: string[]): string[] {
    const of = (wanted: string): string[][] =>
      news.flatMap(({ kind, first, second, third }) => (kind === wanted ? [[first, second, third]] : []));
    for (const [name = '', parameters = '', body = ''] of of('proc'))
      this.introspection.add(name, parameters, body);
    const commands = new Set<string>();
    for (const [label = '', command = '', kind] of of('command')) {
      const declarations = kind === 'proc' ? this.introspection.declarationsOf(command) : [];
      const found = { kind: kind as Found['kind'], names: [label], declarations };
      this.found.set(command, joinFound(this.found.get(command), found));
      commands.add(command);
    }
    const [loaded] = of('loaded');
    if (loaded) this.probeUnknown([...commands], catalogOf(), sources, loaded);
    return [...commands];
  }

  /** Calls only what `--api` names and nothing else declares, and each command once. */
  private probeUnknown(commands: string[], catalog: Catalog, sources: string[], loaded: string[]): void {
    const unknown = commands.filter((command) => {
      const entry = catalog.get(command);
      if (!entry?.audited || entry.arms.length > 0 || this.probed.has(command)) return false;
      const known = accepted(entry, discovered(entry));
      return !known || !isDeclared(known);
    });
    for (const command of unknown) this.probed.add(command);
    const { tclsh, setup } = this.settings;
    for (const [command, probed] of probe({ tclsh, setup, sources, loaded }, unknown))
      this.found.set(command, { ...(this.found.get(command) as Found), probed });
  }
}
