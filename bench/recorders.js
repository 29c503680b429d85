// What the measurements that are off by default cost on the reference corpus: node bench/recorders.js TCLLIB [ROUNDS]
const { differences, openCorpus, runTclTest } = require('./corpus/corpus');
const { inTurns, report } = require('./measure');

const [folder, rounds = 1] = process.argv.slice(2);
const corpus = openCorpus(folder);
/** Traces are too slow for the whole corpus. */
const sample = openCorpus(folder, ['base64', 'inifile']);

const { runs, best } = inTurns(Number(rounds), {
  coverage: () => runTclTest(corpus, ['-j', '1']),
  '--record calls': () => runTclTest(corpus, ['-j', '1', '--record', 'calls']),
  '--record variables': () => runTclTest(corpus, ['-j', '1', '--record', 'variables']),
  '--no-coverage': () => runTclTest(sample, ['-j', '1', '--no-coverage']),
  '--engine trace': () => runTclTest(sample, ['-j', '1', '--engine', 'trace']),
});

for (const way of ['--record calls', '--record variables']) {
  report(`${way} against coverage alone`, best(way) / best('coverage'), { atMost: 3 });
  report('  verdicts that only one of the two has', differences(runs.coverage[0], runs[way][0]).length, {
    atMost: 0,
    unit: '',
  });
}
report(
  `--engine trace against --no-coverage, on ${sample.files.length} files`,
  best('--engine trace') / best('--no-coverage'),
);
report(
  '  verdicts that only one of the two has',
  differences(runs['--no-coverage'][0], runs['--engine trace'][0]).length,
  { unit: '' },
);
