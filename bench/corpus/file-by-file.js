// Times serial runs of the corpus against each other on a machine whose speed drifts. Each is one whole run, from its
// start to its last report, but they take turns: one runs a test file while the others stand still.
//
// A way is an async generator of turns, each with the `seconds` that it took. One that `isMidFile` has more to do of
// the same file, and the others wait for it before they go on to the next.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createInterface } = require('node:readline');
const { setTimeout: sleep } = require('node:timers/promises');
const { processorSeconds, tclsh } = require('../measure');
const { plainCommand, plainResult, tclTestCommand } = require('./corpus');

/** One file takes a third of the time, so a long file is cut into turns. A short one may be waiting on a timer. */
const FIRST_TURN_MS = 2500;
const LATER_TURN_MS = 250;

function signalTree(pid, signal) {
  try {
    process.kill(pid, signal);
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'latin1').match(/\d+/g) ?? [];
    for (const child of children) signalTree(Number(child), signal);
  } catch {
    // It has just ended.
  }
}

function isRunning(pid) {
  try {
    return !/\) T /.test(fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/** Lets a process run until `event`, in turns on Linux. Returns what that gave, and the seconds of the last turn. */
async function* until(event, child, since) {
  const happened = event.then((value) => ({ value }));
  for (let limit = FIRST_TURN_MS; ; limit = LATER_TURN_MS) {
    const outcome = await Promise.race([happened, sleep(limit, undefined, { ref: false })]);
    const seconds = (performance.now() - since) / 1000;
    if (outcome) return { ...outcome, seconds };
    if (process.platform !== 'linux') continue;
    signalTree(child.pid, 'SIGSTOP');
    // One that is already ending does not stop, and its processor time must not go to the next way.
    while (isRunning(child.pid)) await sleep(1);
    yield { seconds, isMidFile: true };
    since = performance.now();
    signalTree(child.pid, 'SIGCONT');
  }
}

async function* plainLoop(corpus) {
  const results = new Map();
  // tcl-test's first turn is its own start.
  yield { seconds: 0 };
  for (const file of corpus.files) {
    const { args, options } = plainCommand(corpus, file);
    const since = performance.now();
    const child = spawn(tclsh, args, options);
    let total = 0;
    const turns = until(once(child, 'exit'), child, since);
    for (let turn; !turn?.done;) {
      turn = await turns.next();
      total += turn.value.seconds;
      yield turn.value;
    }
    results.set(file, plainResult(options, child.exitCode, total));
  }
  return { results };
}

/** `program` are Node's first arguments, where they are not just this build's CLI. */
async function* serialRun(corpus, flags, place, program) {
  const { args, options, resultsAfter } = tclTestCommand(corpus, ['-j', '1', ...flags], place, program);
  let since = performance.now();
  const child = spawn(process.execPath, ['-r', require.resolve('./await-turn'), ...args], {
    ...options,
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const exited = once(child, 'exit');
  const files = createInterface(child.stdio[3])[Symbol.asyncIterator]();
  for (let last; ;) {
    const next = files.next().then(({ value }) => value ?? exited.then(() => undefined));
    const { value: file, seconds } = yield* until(next, child, since);
    // A file may be run again.
    yield { seconds, isMidFile: file !== undefined && file === last };
    if (file === undefined) return resultsAfter(child.exitCode, stderr);
    last = file;
    since = performance.now();
    child.stdio[3].write('.');
  }
}

/** Gives what each way returned, with its `seconds` and `processor` seconds. Who goes first changes with each file. */
async function fileByFile(ways, fileCount) {
  process.stderr.write(`File by file: ${Object.keys(ways).join('; ')}\n`);
  const runs = Object.fromEntries(Object.keys(ways).map((name) => [name, { seconds: 0, processor: 0 }]));
  let going = Object.keys(ways);
  for (let file = 0; going.length > 0; file++) {
    const unfinished = [];
    for (const name of going) {
      const before = processorSeconds();
      const { done, value } = await ways[name].next();
      runs[name].processor += processorSeconds() - before;
      if (done) Object.assign(runs[name], value);
      else {
        runs[name].seconds += value.seconds;
        // The loop reaches what is added to its list.
        (value.isMidFile ? going : unfinished).push(name);
      }
    }
    going = [...unfinished.slice(1), ...unfinished.slice(0, 1)];
    const times = Object.values(runs).map(({ seconds }) => `${seconds.toFixed(1)} s`);
    if (file > 0 && file % 10 === 0 && file <= fileCount)
      process.stderr.write(`${file}/${fileCount}  ${times.join('; ')}\n`);
  }
  return runs;
}

module.exports = { fileByFile, plainLoop, serialRun };
