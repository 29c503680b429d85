/** `tcl-test trace SCRIPT [ARG…]` */
import { Option, type Command } from 'commander';
import { typed, withFlags } from '../flag-options';
import { wholeNumber } from '../whole-number';
import { trace, type TraceOptions } from '../../api';
import { interruption } from '../signals';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function declare(command: Command, finish: (code: number) => void): void {
  withFlags(command, ['tclsh', 'setup', 'lib', 'stub', 'stubUnknown'])
    .summary("run one script and log its procs' entries and exits")
    .description("Run one script and log each proc's entry and exit. Its output and exit code are passed on.")
    .argument('<script>')
    .argument('[arg...]', "the script's arguments: everything after its name")
    .option('--filter <glob>', 'log only the procs whose names match …', collect)
    .option('--skip <glob>', 'do not log the procs whose names match …', collect)
    .option('--steps', 'also log every command, with its file, line and result')
    .option(
      '-o, --output <file>',
      'write the log to a file, or with - to standard output (default: standard error)',
    )
    .addOption(
      new Option(
        '--format <name>',
        'chrome is for Perfetto (default: chrome for a .json file, else text)',
      ).choices(['text', 'chrome']),
    )
    .option('--width <n>', 'characters to keep of each value; 0 for all', wholeNumber(0), 120)
    .passThroughOptions()
    .action(async (script: string, args: string[]) =>
      finish(await trace(script, args, { ...(typed(command) as TraceOptions), signal: interruption() })),
    );
}
