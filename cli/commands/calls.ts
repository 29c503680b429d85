/** `tcl-test calls NAME` */
import { Option, type Command } from 'commander';
import { typed, withFlags } from '../flag-options';
import { calls, type CallsOptions } from '../../api';
import { StandardStream } from '../../reporters/standard-stream';
import { wholeNumber } from '../whole-number';

export function declare(command: Command, finish: (code: number) => void): void {
  withFlags(command, ['out'])
    .summary('show the callers and callees of a proc, from a saved run')
    .description('Show the callers and callees of a proc or method, from a run saved with --record calls.')
    .argument(
      '[name...]',
      'a qualified name, its last parts, or a glob (default with --dot: the whole graph)',
    )
    .option('--depth <n>', 'how many calls away to look (default: all the way)', wholeNumber(1))
    .addOption(
      new Option('--format <name>', 'a tree, or Graphviz DOT').choices(['tree', 'dot']).default('tree'),
    )
    .option('--dot', 'the same as --format dot')
    .action(async (names: string[]) => {
      const { dot, ...options }: CallsOptions & { dot?: boolean } = typed(command);
      const lines = await calls(names, dot ? { format: 'dot', ...options } : options);
      await new StandardStream('stdout').writeAll(Array.from(lines, (line) => `${line}\n`));
      finish(0);
    });
}
