// Compares three shards, run in three folders and merged, with one run: node bench/workflow/shards.js TCLLIB [MODULE…]
const { isDeepStrictEqual } = require('node:util');
const { readSavedRun } = require('../../dist/runner/saved/read');
const { openCorpus } = require('../corpus/corpus');
const { checkout } = require('./checkout');

const RERUNS = 3;

const [folder, ...modules] = process.argv.slice(2);
const corpus = openCorpus(folder, modules);

function run(place, args) {
  place.tclTest(args);
  return readSavedRun(place.at('coverage'));
}

/** What a run says of each test file, each source file and each command, and the file that this rests on. */
function findings({ files, coverage, audit }) {
  const verdicts = ({ status, tests }) => [status, tests.map((test) => [test.name, test.status])];
  return new Map([
    ...files.map((file) => [`verdicts of ${file.path}`, { value: verdicts(file) }]),
    ...Object.entries(coverage.files).map(([file, value]) => [`coverage of ${file}`, { value, file }]),
    ...Object.entries(audit.commands).map(([name, value]) => [
      `audit of ${name}`,
      { value, file: value.file },
    ]),
  ]);
}

const home = checkout(corpus, 'whole');
const wholeRun = run(home, corpus.files);
const places = [1, 2, 3].map((index) => checkout(corpus, `shard-${index}`));
places.forEach((place, at) => place.tclTest([...corpus.files, '--shard', `${at + 1}/3`]));
const merged = findings(run(home, ['report', ...places.map((place) => place.at('coverage'))]));
const whole = findings(wholeRun);

const all = [...new Set([...whole.keys(), ...merged.keys()])];
const differs = (other) => (name) => !isDeepStrictEqual(whole.get(name), other.get(name));
const different = all.filter(differs(merged));

// A difference is the tests' own if it also shows between two runs that were never split.
let unexplained = different;
for (let round = 0; round < RERUNS; round++) {
  const sources = unexplained.map((name) => whole.get(name)?.file);
  const files = wholeRun.files.filter(({ loaded }) => loaded.some((file) => sources.includes(file)));
  if (files.length === 0) break;
  const again = findings(
    run(
      home,
      files.map(({ path }) => path),
    ),
  );
  unexplained = unexplained.filter(
    (name) => !(whole.get(name)?.file && again.has(name) && differs(again)(name)),
  );
}

for (const kind of ['verdicts', 'coverage', 'audit']) {
  const count = (names) => names.filter((name) => name.startsWith(kind)).length;
  console.log(`${kind}: ${count(all) - count(different)} of ${count(all)} the same`);
}
for (const name of different)
  console.log(`${name}: ${unexplained.includes(name) ? 'DIFFERS' : 'varies between whole runs too'}`);
process.exitCode = unexplained.length > 0 ? 1 : 0;
