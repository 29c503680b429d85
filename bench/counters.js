// The least that counting can cost: node bench/counters.js TCLLIB [MODULE…]
// A loop of plain tclsh runs the corpus as it is, and with counters in its sources, but with no agent and no runner.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { PREAMBLE, withBlockCounters, withCounters } = require('./corpus/bare-counters');
const { describeVerdicts, differences, openCorpus, runTclTest } = require('./corpus/corpus');
const { fileByFile, plainLoop } = require('./corpus/file-by-file');
const { runPlainInTwoLanes, withinLoop } = require('./corpus/two-at-once');
const { afresh, announced, describeTimes, report, tclsh } = require('./measure');

const [folder, ...modules] = process.argv.slice(2);
const corpus = openCorpus(folder, modules);

function measuredSources() {
  const place = afresh();
  announced('Finding the sources', () => runTclTest(corpus, [], place));
  const counted = JSON.parse(fs.readFileSync(path.join(place, 'out', 'coverage-final.json'), 'utf8'));
  return Object.keys(counted).map((source) => path.relative(corpus.root, source));
}

/** A library that gives every interpreter the commands that count. */
function countingLibrary() {
  const library = afresh();
  const real = spawnSync(tclsh, { input: 'puts -nonewline [list [info library]]', encoding: 'utf8' }).stdout;
  const init = `set tcl_library ${real}\nsource $tcl_library/init.tcl\n${PREAMBLE}`;
  fs.writeFileSync(path.join(library, 'init.tcl'), init);
  return library;
}

/** Every way gets a copy of the corpus and the same library, so that they differ in the counters alone. */
function copyOfCorpus(sources, library, rewrite) {
  const root = afresh();
  fs.cpSync(path.join(corpus.root, 'modules'), path.join(root, 'modules'), { recursive: true });
  let first = 0;
  for (const source of sources) {
    const { text, count } = rewrite(fs.readFileSync(path.join(root, source), 'latin1'), first);
    fs.writeFileSync(path.join(root, source), text, 'latin1');
    first += count;
  }
  return { ...corpus, root, env: { ...process.env, TCL_LIBRARY: library } };
}

async function main() {
  const sources = measuredSources();
  const library = countingLibrary();
  const [bare, exact, rough] = [(text) => ({ text, count: 0 }), withCounters, withBlockCounters].map(
    (rewrite) => copyOfCorpus(sources, library, rewrite),
  );
  const ways = {
    'no counters': plainLoop(bare),
    'a counter for each statement': plainLoop(exact),
    'a counter for each block': plainLoop(rough),
  };
  const { 'no counters': plain, ...others } = await fileByFile(ways, corpus.files.length);
  console.log(`no counters: ${describeTimes(plain)}\n${describeVerdicts(plain)}`);
  for (const [way, run] of Object.entries(others)) {
    // Nothing hides the counters here, so a few tests see them.
    console.log(`${way}: ${describeTimes(run)}; ${differences(plain, run).length} results differ`);
    report(`${way}, against the loop`, run.seconds / plain.seconds);
  }
  for (const [way, copy] of [
    ['no counters', bare],
    ['a counter for each statement', exact],
  ]) {
    const { loop, run } = await withinLoop(bare, plain.results, () =>
      runPlainInTwoLanes(copy, plain.results),
    );
    report(`two jobs with ${way}, against the loop`, run / loop.seconds);
  }
}

main();
