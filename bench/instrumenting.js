// Instruments the corpus's sources here and with Nagelfar: node bench/instrumenting.js TCLLIB NAGELFAR.TCL
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { instrument } = require('../dist/interp/rewrite/instrument');
const { buildOutline } = require('../dist/interp/outline/build');
const { decodeSource } = require('../dist/interp/syntax/source-text');
const { openCorpus } = require('./corpus/corpus');
const { report, scratch, tclsh, timed } = require('./measure');

const [folder, nagelfar] = process.argv.slice(2);
const { root, files } = openCorpus(folder);
const sources = [...new Set(files.map((file) => path.dirname(file)))]
  .flatMap((module) => fs.readdirSync(path.join(root, module)).map((name) => path.join(root, module, name)))
  .filter((file) => file.endsWith('.tcl') && !file.endsWith('pkgIndex.tcl'))
  // Nagelfar writes beside its input, so both work on copies.
  .map((file, index) => {
    const copy = path.join(scratch, `${index}.tcl`);
    fs.copyFileSync(file, copy);
    return copy;
  });

// One cold pass each, from the file on disk to the instrumented file on disk.
let lines = 0;
const ours = timed(() => {
  for (const file of sources) {
    const { text, encode } = decodeSource(fs.readFileSync(file), 'utf-8');
    fs.writeFileSync(`${file}.ours`, encode(instrument(buildOutline(text), 0).text));
  }
});
const theirs = timed(() => spawnSync(tclsh, [nagelfar, '-instrument', ...sources], { stdio: 'ignore' }));
for (const file of sources) {
  if (!fs.existsSync(`${file}_i`)) throw new Error(`Nagelfar did not instrument ${file}`);
  lines += fs.readFileSync(file, 'latin1').split('\n').length;
}
console.log(
  `${sources.length} files, ${lines} lines: ${ours.seconds.toFixed(2)} s here, ${theirs.seconds.toFixed(1)} s with Nagelfar`,
);
report('as fast as Nagelfar', theirs.seconds / ours.seconds, { atLeast: 30 });
