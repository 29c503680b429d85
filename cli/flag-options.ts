/** Puts the library's flags on a commander command, and reads them back. */
import { Option, type Command } from 'commander';
import { flags, type FlagDescription, type Options } from '../api';
import { MOST_USED } from './help';

/** `wanted` holds keys of flags, and headings of whole groups. With none, the command takes every flag. */
export function withFlags(
  command: Command,
  wanted?: string[],
  except: FlagDescription['key'][] = [],
): Command {
  const first = wanted ? [] : MOST_USED.flatMap((name) => flags.filter(({ key }) => key === name));
  for (const flag of new Set([...first, ...flags])) {
    const { key, usage, help, type, group } = flag;
    if (except.includes(key) || (wanted && !wanted.includes(key) && !wanted.includes(group))) continue;
    const isRepeated = type === 'list' || type === 'pairs';
    const option = new Option(usage, isRepeated ? `${help} …` : help).helpGroup(
      first.includes(flag) ? 'Most used:' : `${group}:`,
    );
    if (isRepeated) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
    command.addOption(option);
  }
  return command;
}

/** The flags that were typed, before the subcommand too. Commander's defaults are left out: they would beat the config. */
export function typed(command: Command): Options {
  const own = Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === 'cli');
  return { ...(command.parent && typed(command.parent)), ...Object.fromEntries(own), print: true };
}
