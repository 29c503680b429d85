// The reference corpus, and the ways of running it that the benchmarks compare.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, scratch, timed, tclsh } = require('../measure');
const { describeVerdicts, differences, printedVerdicts, readReport } = require('./verdicts');

/** `names` are modules of tcllib; with none, those of the reference corpus. */
function openCorpus(folder, names = []) {
  if (!folder || !fs.existsSync(path.join(folder, 'modules'))) {
    console.error('Give the folder of a checkout of tcltk/tcllib, then any module names.');
    process.exit(2);
  }
  const root = fs.realpathSync(folder);
  const modules =
    names.length > 0
      ? names
      : fs.readFileSync(path.join(__dirname, 'modules.txt'), 'utf8').trim().split('\n');
  const files = modules.flatMap((name) =>
    fs
      .readdirSync(path.join(root, 'modules', name))
      .filter((file) => file.endsWith('.test'))
      .map((file) => `modules/${name}/${file}`),
  );
  return { root, files: files.sort() };
}

/** How plain tclsh is to run one file: in a fresh folder, with a log beside it that `plainResult` closes. */
function plainCommand({ root, env }, file) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'cwd-'));
  const args = [path.join(__dirname, 'plain.tcl'), path.join(root, 'modules'), path.join(root, file)];
  const log = fs.openSync(`${cwd}.log`, 'w');
  return {
    args,
    options: { cwd, env, stdio: ['ignore', log, log], timeout: 600_000, killSignal: 'SIGKILL' },
  };
}

function plainResult({ cwd, stdio: [, log] }, status, seconds) {
  fs.closeSync(log);
  return {
    seconds,
    finished: status === 0,
    verdicts: printedVerdicts(fs.readFileSync(`${cwd}.log`, 'utf8')),
  };
}

/** One tclsh after another, as a shell loop would run them. */
function runPlain(corpus) {
  const results = new Map();
  let seconds = 0;
  for (const file of corpus.files) {
    const { args, options } = plainCommand(corpus, file);
    const run = timed(() => spawnSync(tclsh, args, options));
    seconds += run.seconds;
    results.set(file, plainResult(options, run.status, run.seconds));
  }
  return { seconds, results };
}

/** How Node is to be started. `place` holds what a run leaves for the next: its --out, with the durations, and the cache. */
function tclTestCommand({ root, files }, flags, place, program = [bin]) {
  const report = path.join(place, 'report.json');
  const usual = [
    // Left to choose, tcl-test would give snit.test a display, and so tests that plain tclsh does not run.
    '--tclsh',
    tclsh,
    '--setup',
    path.join(__dirname, 'setup.tcl'),
    '--lib',
    'modules',
    '--cwd',
    'temp',
    '--timeout',
    '600',
  ];
  const args = [
    ...program,
    ...usual,
    '--out',
    path.join(place, 'out'),
    '--reporter',
    `json=${report}`,
    ...flags,
    ...files,
  ];
  return {
    args,
    options: { cwd: root, env: { ...process.env, TCL_TEST_CACHE: path.join(place, 'cache') } },
    resultsAfter(status, stderr) {
      if (status !== 0 && status !== 1)
        throw new Error(`tcl-test ${flags.join(' ')} exited with ${status}: ${stderr}`);
      return readReport(report);
    },
  };
}

function runTclTest(corpus, flags, place = scratch) {
  const { args, options, resultsAfter } = tclTestCommand(corpus, flags, place);
  const { seconds, status, stderr } = timed(() =>
    spawnSync(process.execPath, args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] }),
  );
  return { seconds, ...resultsAfter(status, stderr) };
}

module.exports = {
  describeVerdicts,
  differences,
  openCorpus,
  plainCommand,
  plainResult,
  runPlain,
  runTclTest,
  tclTestCommand,
};
