/** `tcl-test mutate [PATH…]` */
import type { Command } from 'commander';
import { mutate, type Options } from '../../api';
import { withFlags } from '../flag-options';
import { interruption } from '../signals';

/** These flags choose among mutants here. */
const HELP: Record<string, string> = {
  jobs: 'mutants to run at once, each in its own copy of the project (default: the number of cores)',
  shard: 'only one part of the mutants, such as 2/3; `report` merges the parts',
  list: 'print the mutants, and run none',
  diff: 'mutate only the lines changed since a git revision',
  timeout:
    'limit for one test when it runs unchanged (default: 60; 0 for none); with a mutant it is scaled from its own time',
};

const FOOTER = `
Examples:
  tcl-test mutate                          every source file that the tests load
  tcl-test mutate lib/parse.tcl            one source file
  tcl-test mutate --diff origin/main       only the lines that this branch changes
  tcl-test mutate --min mutants=80         fail if the tests detect less than 80% of the mutants

Mutants run in a scratch copy of the project. Nothing outside the project is protected: changed code can
delete a file in your home folder, or write to a database, if the code that it came from can.`;

/** `given` reads the command's flags and paths, as for a run. */
export function declare(
  command: Command,
  given: (paths: string[]) => Options,
  finish: (code: number) => void,
): void {
  withFlags(command, undefined, ['watch', 'failed', 'changed', 'bail', 'repeat', 'update', 'listTests'])
    .summary('list the small changes to the source that no test notices')
    .description('Run the tests against small changes to the source, and list those that no test notices.')
    .argument('[path...]', 'the tests to run, as for `tcl-test`; or source files, to mutate only those')
    .addHelpText('after', FOOTER)
    .action(async (paths: string[]) =>
      finish((await mutate({ ...given(paths), signal: interruption() })).exitCode),
    );
  for (const option of command.options)
    option.description = HELP[option.attributeName()] ?? option.description;
}
