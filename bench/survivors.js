// Draws survivors from the mutation.json files that bench/mutants.js keeps, and counts those that no test could notice.
//
//   node bench/survivors.js FOLDER
//
// A survivor of the draw that has no label in bench/survivors/labels.json is printed with the code around it.
// The labels are model-labelled: `why` names a test that would notice, or says why none could.
// SAMPLE and SEED in the environment replace the defaults.
const fs = require('node:fs');
const path = require('node:path');
const { report } = require('./measure');
const { draw, mutantsIn } = require('./mutant-sample');
const labels = require('./survivors/labels.json');

const { SAMPLE = '50', SEED = '1' } = process.env;
const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('usage: node bench/survivors.js FOLDER');
  process.exit(2);
}

function show({ id, path: file, source, location, description, mutatorName }) {
  const { line } = location.start;
  console.log(`\n${id} ${file}:${line}:${location.start.column} ${mutatorName}: ${description}`);
  source.split('\n').forEach((text, at) => {
    if (at >= line - 9 && at < line + 8) console.log(`${at === line - 1 ? '>' : ' '} ${text}`);
  });
}

const survivors = fs
  .readdirSync(folder)
  .flatMap((name) => mutantsIn(path.join(folder, name)))
  .filter(({ status }) => status === 'Survived');
const sample = draw(survivors, SEED, Number(SAMPLE));
const unlabelled = sample.filter(({ id }) => !labels[id]);
unlabelled.forEach(show);
if (unlabelled.length > 0) {
  console.error(`${unlabelled.length} of the ${sample.length} have no label`);
  process.exit(2);
}
report(
  `of ${sample.length} survivors, drawn from ${survivors.length}, are changes that no test could notice`,
  (100 * sample.filter(({ id }) => !labels[id].noticeable).length) / sample.length,
  { atMost: 20, unit: '%' },
);
