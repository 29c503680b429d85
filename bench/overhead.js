// What running and measuring cost, as four ratios: node bench/overhead.js TCLLIB [MODULE…]
// A machine's speed drifts, so the two sides of each ratio are taken as close together as they can be.
const { describeVerdicts, differences, openCorpus, runTclTest } = require('./corpus/corpus');
const { fileByFile, plainLoop, serialRun } = require('./corpus/file-by-file');
const { STARTS, startCovered, startPlainly, writeProgram } = require('./corpus/many-starts');
const { withinLoop } = require('./corpus/two-at-once');
const { afresh, announced, describeTimes, inTurns, report } = require('./measure');

const [folder, ...modules] = process.argv.slice(2);
const corpus = openCorpus(folder, modules);

const LOOP = 'a loop of tclsh';
const START_ROUNDS = 3;

async function parallelRuns(place) {
  const twoJobs = (way) => announced(way, () => runTclTest(corpus, ['-j', '2'], place));
  const first = twoJobs('-j 2, first run');
  const { loop, run } = await withinLoop(corpus, first.results, () => twoJobs('-j 2'));
  return { [`${LOOP}, around -j 2`]: loop, '-j 2': run, '-j 2, first run': first };
}

function serialRuns(place) {
  const ways = {
    [LOOP]: plainLoop(corpus),
    '-j 1 --no-coverage': serialRun(corpus, ['--no-coverage'], afresh()),
    '-j 1': serialRun(corpus, [], place),
    '-j 1, first run': serialRun(corpus, [], afresh()),
  };
  return fileByFile(ways, corpus.files.length);
}

/** These take seconds, so they are run several times in turn, and the round with the middle ratio counts. */
function manyStarts() {
  const program = writeProgram();
  let place;
  const { runs } = inTurns(START_ROUNDS, {
    'cover, first run': () => startCovered(program, (place = afresh())),
    'plain starts': () => startPlainly(program),
    cover: () => startCovered(program, place),
  });
  if (new Set(Object.values(runs).flatMap((all) => all.map(({ answers }) => answers))).size > 1)
    throw new Error('the program printed something else under cover');
  const ratioIn = (round) => runs.cover[round].seconds / runs['plain starts'][round].seconds;
  const middle = [...runs.cover.keys()].sort((a, b) => ratioIn(a) - ratioIn(b))[START_ROUNDS >> 1];
  return Object.fromEntries(Object.entries(runs).map(([way, all]) => [way, all[middle]]));
}

async function main() {
  const place = afresh();
  const runs = { ...(await parallelRuns(place)), ...(await serialRuns(place)), ...manyStarts() };
  for (const [way, run] of Object.entries(runs)) console.log(`${way}: ${describeTimes(run)}`);

  const changed = Object.entries(runs).flatMap(([way, run]) =>
    run.results ? differences(runs[LOOP], run).map((line) => `${way}: ${line}`) : [],
  );
  console.log([describeVerdicts(runs[LOOP]), ...changed].join('\n'));
  report('results that differ from plain tclsh', changed.length, { atMost: 0, unit: '' });

  const ratio = (what, way, against, atMost) => {
    const first = runs[`${way}, first run`];
    report(what, runs[way].seconds / runs[against].seconds, { atMost });
    if (first) report('  on a first run', first.seconds / runs[against].seconds);
  };
  ratio(`-j 1 --no-coverage against ${LOOP}`, '-j 1 --no-coverage', LOOP, 1.08);
  ratio('coverage and the audit against --no-coverage', '-j 1', '-j 1 --no-coverage', 1.2);
  ratio(`-j 2 with coverage against ${LOOP}`, '-j 2', `${LOOP}, around -j 2`, 0.7);
  ratio(
    `cover on ${STARTS} starts of an 18,000-line program against the same plain`,
    'cover',
    'plain starts',
    2,
  );
}

main();
