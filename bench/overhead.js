// What running and measuring cost, as four ratios: node bench/overhead.js TCLLIB [ROUNDS]
const fs = require('node:fs');
const path = require('node:path');
const { describeVerdicts, differences, openCorpus, runPlain, runTclTest } = require('./corpus/corpus');
const { STARTS, startCovered, startPlainly, writeProgram } = require('./corpus/many-starts');
const { inTurns, report, scratch } = require('./measure');

const [folder, rounds = 1] = process.argv.slice(2);
const corpus = openCorpus(folder);
const program = writeProgram();

/** A first run has no cache, no durations and no history. The runs after it use what it left. */
let place;
const afresh = () => (place = fs.mkdtempSync(path.join(scratch, 'place-')));

const { runs, best } = inTurns(Number(rounds), {
  'a loop of tclsh': () => runPlain(corpus),
  '-j 1 --no-coverage': () => runTclTest(corpus, ['-j', '1', '--no-coverage'], afresh()),
  '-j 1, first run': () => runTclTest(corpus, ['-j', '1'], afresh()),
  '-j 1': () => runTclTest(corpus, ['-j', '1'], place),
  '-j 2, first run': () => runTclTest(corpus, ['-j', '2'], afresh()),
  '-j 2': () => runTclTest(corpus, ['-j', '2'], place),
  'plain starts': () => startPlainly(program),
  'cover, first run': () => startCovered(program, afresh()),
  cover: () => startCovered(program, place),
});

const [plain] = runs['a loop of tclsh'];
const [{ answers }] = runs['plain starts'];
const changed = Object.entries(runs).flatMap(([way, results]) =>
  results
    .flatMap((run) => (run.results ? differences(plain, run) : run.answers === answers ? [] : 'other output'))
    .map((line) => `${way}: ${line}`),
);
console.log([describeVerdicts(plain), ...changed].join('\n'));
report('results that differ from plain tclsh', changed.length, { atMost: 0, unit: '' });

function ratio(what, way, against, atMost) {
  report(what, best(way) / best(against), { atMost });
  if (runs[`${way}, first run`]) report('  on a first run', best(`${way}, first run`) / best(against));
}
ratio('-j 1 --no-coverage against a loop of tclsh', '-j 1 --no-coverage', 'a loop of tclsh', 1.08);
ratio('coverage and the audit against --no-coverage', '-j 1', '-j 1 --no-coverage', 1.2);
ratio('-j 2 with coverage against a loop of tclsh', '-j 2', 'a loop of tclsh', 0.7);
ratio(
  `cover on ${STARTS} starts of an 18,000-line program against the same plain`,
  'cover',
  'plain starts',
  2,
);
