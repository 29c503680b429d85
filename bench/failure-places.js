// How often a failure is placed on the line that raised it.
// Usage: node bench/failure-places.js TCLLIB TRIALS MODULE…
//
// Each trial plants `error planted` before one statement that the tests reach, drawn with a fixed seed, and runs the
// test file that reaches it. Every other statement in that file's procs gets the same command behind an `if {0}`,
// so the text alone does not give the place away. Nor do the counts: the trials run with --no-coverage.
const fs = require('node:fs');
const fc = require('fast-check');
const { testsByLine } = require('../dist/runner/model/coverage');
const { isBefore } = require('../dist/runner/model/statement-finder');
const { openCorpus } = require('./corpus/corpus');
const { checkout } = require('./workflow/checkout');

const SEED = 4;

const [folder, trials, ...modules] = process.argv.slice(2);
const corpus = openCorpus(folder, modules);
const copy = checkout(corpus, 'planted');

/** The statements that another can stand before. A body with no braces, as in `foreach … break`, has no room. */
function withinProcs({ text, statements, procs }) {
  const lines = text.split('\n');
  const hasRoom = ({ line, column }) =>
    /(^|[{;])\s*$/.test(lines[line - 1].slice(0, column)) && !lines[line - 2]?.endsWith('\\');
  return statements
    .map(({ range, hits }) => ({ ...range.start, hits }))
    .filter(
      (at) => hasRoom(at) && procs.some(({ range }) => isBefore(range.start, at) && isBefore(at, range.end)),
    );
}

function planted(source, target) {
  const lines = source.text.split('\n');
  for (const { line, column } of withinProcs(source).reverse()) {
    const isTarget = line === target.line && column === target.column;
    const text = lines[line - 1];
    lines[line - 1] =
      `${text.slice(0, column)}if {${Number(isTarget)}} {error planted}; ${text.slice(column)}`;
  }
  return lines.join('\n');
}

copy.tclTest(['-j', '1', ...corpus.files]);
const { files } = JSON.parse(fs.readFileSync(copy.at('coverage/run.json'), 'utf8')).run.coverage;
const byFile = Object.entries(files)
  .filter(([path]) => modules.some((name) => path.startsWith(`modules/${name}/`)))
  .map(([path, source]) => {
    const tests = testsByLine(source);
    const reached = withinProcs(source).filter(({ line, hits }) => hits > 0 && tests.has(line));
    return reached.map((at) => ({ path, source, at, testFile: tests.get(at.line).first[0].path }));
  })
  .filter((targets) => targets.length > 0);

const outcomes = { 'on its line': 0, 'at a caller': 0, 'on a wrong line': 0, 'not placed': 0, caught: 0 };
const draws = fc.sample(fc.noBias(fc.tuple(fc.nat(), fc.nat())), {
  seed: SEED,
  numRuns: Number(trials),
});
for (const [fileDraw, statementDraw] of draws) {
  const targets = byFile[fileDraw % byFile.length];
  const { path, source, at, testFile } = targets[statementDraw % targets.length];
  const original = fs.readFileSync(copy.at(path));
  fs.writeFileSync(copy.at(path), planted(source, at));
  const report = copy.tclTest([testFile, '--no-coverage', '--timeout', '20', '--reporter', 'json']);
  fs.writeFileSync(copy.at(path), original);
  const failure = JSON.parse(report)
    .files.flatMap(({ tests, error }) => [...tests.map((test) => test.failure), error])
    .find((each) => /^planted\n.*\n"error planted"/.test(each?.stack));
  const [frame] = failure?.origin?.frames ?? [];
  let outcome = failure ? 'not placed' : 'caught';
  if (frame?.path === path && frame.line === at.line) outcome = 'on its line';
  else if (frame) outcome = failure.origin.raisedBy ? 'at a caller' : 'on a wrong line';
  outcomes[outcome]++;
  if (failure && outcome !== 'on its line')
    console.log(
      `${path}:${at.line} ${outcome} ${frame?.path}:${frame?.line}\n${failure.stack.slice(0, 400)}\n`,
    );
}
console.table(outcomes);
