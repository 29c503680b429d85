/** `--stub` and `--stub-unknown`: tells `interp/agent/stubs/stubs.tcl` what to replace, and adds up the calls. */
import { sortedRecord } from '../../model/order';
import { UserError } from '../../model/user-error';
import type { Recorder } from '../recorder';
import type { Settings } from '../../config/settings';

/** Tcl as a language, which a stub needs in order to run, and what would keep tests from running. */
const ESSENTIAL = new Set(
  (
    'append apply array break catch concat continue dict error eval expr for foreach global if incr info lappend ' +
    'lassign lindex list llength lrange namespace proc regexp regsub rename return set string switch trace unknown ' +
    'unset uplevel upvar variable while'
  ).split(' '),
);

function commandName(given: string): string {
  const name = given.replace(/:{2,}/g, '::').replace(/^::/, '');
  if (name === '' || name.endsWith('::')) throw new UserError(`--stub ${given}: that names no command.`);
  if (/\s/.test(name)) {
    throw new UserError(
      `--stub ${given}: it takes a whole command. For one subcommand, call testkit::stub in a --setup file.`,
    );
  }
  if (ESSENTIAL.has(name) || /^(tcl|tcltest)::/.test(name))
    throw new UserError(`--stub ${given}: tests cannot run without that command.`);
  return name;
}

export function createStubsRecorder({ stub, stubUnknown }: Pick<Settings, 'stub' | 'stubUnknown'>): Recorder {
  const named = new Map(stub.map(({ name, result }) => [commandName(name), result]));
  const totals = new Map([...named.keys()].map((name) => [name, 0]));
  const refusals = new Set<string>();
  return {
    module: 'stubs',
    setting: { named: [...named].flat(), unknown: stubUnknown },
    begin() {
      const refused = new Set<string>();
      const calls = new Map<string, number>();
      return {
        accept(event) {
          if (event.type === 'stub-refused') refused.add(event.name);
          if (event.type !== 'stub-calls') return;
          for (const count of event.counts) {
            const name = count.name || '{}';
            calls.set(name, (calls.get(name) ?? 0) + count.calls);
          }
        },
        keep() {
          calls.forEach((count, name) => totals.set(name, (totals.get(name) ?? 0) + count));
          refused.forEach((name) => refusals.add(name));
        },
      };
    },
    finish(run) {
      run.stubs = sortedRecord(totals);
      const names = [...refusals].sort();
      if (names.length === 0) return;
      run.warnings.push(
        `--stub-unknown left ${names.join(', ')} undefined, since a stub could hide a failed check. ` +
          'Load what defines a check. If it is a command of the tool, name it with --stub.',
      );
    },
  };
}
