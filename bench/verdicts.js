// Compares every verdict with plain tclsh's: node bench/verdicts.js TCLLIB [MODULE…] [-- FLAG…]
const { describeVerdicts, differences, openCorpus, runPlain, runTclTest } = require('./corpus/corpus');

const [folder, ...words] = process.argv.slice(2);
const split = words.includes('--') ? words.indexOf('--') : words.length;
const corpus = openCorpus(folder, words.slice(0, split));
const plain = runPlain(corpus);
const run = runTclTest(corpus, words.slice(split + 1));
const found = differences(plain, run);
console.log(`plain tclsh  ${describeVerdicts(plain)}\ntcl-test     ${describeVerdicts(run)}`);
if (run.statements) console.log(`${run.statements.covered} of ${run.statements.total} statements ran`);
for (const line of [...run.warnings, ...found]) console.log(line);
console.log(`${found.length} differences`);
process.exitCode = found.length > 0 ? 1 : 0;
