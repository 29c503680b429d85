// Times watch mode from a save to its verdict: node bench/workflow/watch.js TCLLIB [MODULE…]
// The whole corpus is watched. A file's own time is the one that its line of the report gives.
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const { readSavedRun } = require('../../dist/runner/saved/read');
const { openCorpus } = require('../corpus/corpus');
const { bin, report, timed } = require('../measure');
const { checkout } = require('./checkout');

const ROUNDS = 9;

/** Each is loaded by one test file. */
const SAVED = ['soundex/soundex.tcl', 'json/json_write.tcl', 'csv/csv.tcl'].map((name) => `modules/${name}`);

function median(values) {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

async function main(folder, ...modules) {
  const corpus = openCorpus(folder, modules);
  const { root, at } = checkout(corpus, 'watch');
  const child = spawn(process.execPath, [bin, '--watch', ...corpus.files], {
    cwd: root,
    env: { ...process.env, NO_COLOR: '1' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const verdict = async () => {
    for (let line; !(line = await lines.next()).done;) if (/^Run +(PASSED|FAILED)/.test(line.value)) return;
    throw new Error('watch mode ended');
  };
  try {
    await verdict();
    for (const source of SAVED.filter((file) =>
      corpus.files.some((test) => path.dirname(test) === path.dirname(file)),
    )) {
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) {
        const node = timed(() => spawnSync(process.execPath, ['-e', '0'])).seconds * 1000;
        await sleep(300);
        const savedAt = performance.now();
        fs.appendFileSync(at(source), `# save ${round}\n`);
        await verdict();
        const total = performance.now() - savedAt;
        const own = Math.max(...readSavedRun(at('coverage')).files.map(({ durationMs }) => durationMs));
        rounds.push({ node, own, rest: total - own });
      }
      const [node, own, rest] = ['node', 'own', 'rest'].map((key) =>
        median(rounds.map((round) => round[key])),
      );
      const what = `${source}: ${Math.round(rest)} ms from save to verdict beyond the test file's ${own} ms, against the ${Math.round(node)} ms of node -e 0`;
      report(what, rest / node, { atMost: 3 });
    }
  } finally {
    child.kill();
  }
}

main(...process.argv.slice(2));
