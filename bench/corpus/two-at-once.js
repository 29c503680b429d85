// Times a run of two jobs against a serial loop. It cannot stand still between files, so half of the loop runs before
// it and half after.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { closeSync } = require('node:fs');
const { announced, tclsh } = require('../measure');
const { plainCommand, runPlain } = require('./corpus');

const slowestFirst = (results) => [...results].sort(([, a], [, b]) => b.seconds - a.seconds);

/** Two parts of the corpus that take about as long as each other, by the `results` of an earlier run. */
function halves(corpus, results) {
  const parts = [0, 1].map(() => ({ ...corpus, files: [], seconds: 0 }));
  for (const [file, { seconds }] of slowestFirst(results)) {
    const part = parts[Number(parts[1].seconds < parts[0].seconds)];
    part.files.push(file);
    part.seconds += seconds;
  }
  return parts;
}

/** Returns the times of the loop, and what `action` gave. */
async function withinLoop(corpus, results, action) {
  const [early, late] = halves(corpus, results);
  const before = announced('half of a loop of tclsh', () => runPlain(early));
  const run = await action();
  const after = announced('the other half', () => runPlain(late));
  return {
    loop: { seconds: before.seconds + after.seconds, processor: before.processor + after.processor },
    run,
  };
}

/** Plain tclsh in two lanes, the slowest files first: what a runner that cost nothing would do. Returns the seconds. */
async function runPlainInTwoLanes(corpus, results) {
  const queue = slowestFirst(results).map(([file]) => file);
  const lane = async () => {
    for (let file; (file = queue.shift());) {
      const { args, options } = plainCommand(corpus, file);
      await once(spawn(tclsh, args, options), 'exit');
      closeSync(options.stdio[1]);
    }
  };
  const started = performance.now();
  await Promise.all([lane(), lane()]);
  return (performance.now() - started) / 1000;
}

module.exports = { runPlainInTwoLanes, withinLoop };
