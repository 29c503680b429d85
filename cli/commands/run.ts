/** `tcl-test [run] [PATH…]` */
import { list, listTests, run, settings, watch, type Options } from '../../api';
import { StandardStream } from '../../reporters/standard-stream';
import { interruption } from '../signals';

async function listFiles(options: Options): Promise<number> {
  const { ok, files } = await list(options);
  await new StandardStream('stdout').writeAll(files.map((path) => `${path}\n`));
  return ok ? 0 : 1;
}

async function printTests(options: Options): Promise<number> {
  const { ok, tests } = await listTests({ ...options, signal: interruption() });
  const lines = tests.map(({ path, file = path, line, name, description }) => {
    const words = [
      line ? `${file}:${line}` : file,
      name === path ? '' : name,
      description.replace(/\s+/g, ' '),
    ];
    return `${words.filter(Boolean).join('  ')}\n`;
  });
  await new StandardStream('stdout').writeAll(lines);
  return ok ? 0 : 1;
}

async function watchFiles(options: Options): Promise<number> {
  const { KEY_HELP, listenForKeys } = await import('../watch-keys');
  const onWaiting = (): void => new StandardStream('stderr').write(`\nWatching for changes. ${KEY_HELP}\n`);
  const { obey, done } = await watch({ ...options, signal: interruption(), onWaiting });
  return done.finally(listenForKeys(obey));
}

export async function runCommand(options: Options): Promise<number> {
  const asked = await settings(options);
  if (asked.listTests) return printTests(options);
  if (asked.list) return listFiles(options);
  if (asked.watch) return watchFiles(options);
  return (await run({ ...options, signal: interruption() })).exitCode;
}
