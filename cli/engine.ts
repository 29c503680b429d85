/** Sets V8 up for a runner, which shares the cores with the tests. */

/** Once a flag has changed, Node's own modules are slower to load. By now they are loaded, and little is compiled yet. */
const AFTER_MS = 500;

/**
 * The runner has much code that is warm, and little that is hot. To optimize or inline the first takes V8's compiler
 * threads more processor time than it saves. V8 complains of a flag that it lacks, so each has the last version known
 * to have it.
 */
const FLAGS: [flag: string, lastVersion: number][] = [
  ['--no-turbo-inlining', 13.9],
  ['--interrupt-budget=1000000', 11.3],
];

export function tuneEngineSoon(): void {
  const flags = FLAGS.filter(([, lastVersion]) => parseFloat(process.versions.v8) <= lastVersion);
  setTimeout(async () => {
    const { setFlagsFromString } = await import('node:v8');
    for (const [flag] of flags) setFlagsFromString(flag);
  }, AFTER_MS).unref();
}
