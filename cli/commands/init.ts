/** `tcl-test init` */
import type { Command } from 'commander';
import { init } from '../../api';
import { typed, withFlags } from '../flag-options';
import { interruption } from '../signals';

const FLAGS = ['Running', 'ignore', 'constraints', 'Other harnesses', 'Measuring', 'Hosts and stubs'];

export function declare(command: Command): void {
  withFlags(command, FLAGS, ['update'])
    .summary('write tcl-test.json, and a first test if there is none')
    .description(
      'Write what a run would infer into tcl-test.json, with any flags given here. In a project with no test, write a first one.',
    )
    .action(async () => {
      const { written, config, testFiles } = await init({ ...typed(command), signal: interruption() });
      const files = testFiles === 1 ? 'the test file' : `the ${testFiles} test files`;
      process.stdout.write(
        `${JSON.stringify(config, null, 2)}\nWrote ${written.join(' and ')}. Run tcl-test to run ${files}.\n`,
      );
    });
}
