// What tclsh spends on being watched, in machine instructions: node bench/instructions.js [TCLLIB [EVERY]]
// It needs valgrind. With TCLLIB it measures files of the corpus instead: every tenth, or every EVERY-th.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { PREAMBLE, withBlockCounters, withCounters } = require('./corpus/bare-counters');
const { openCorpus, plainCommand, tclTestCommand } = require('./corpus/corpus');
const { writeProgram } = require('./corpus/many-starts');
const { bin, scratch, tclsh } = require('./measure');

const counts = path.join(scratch, 'counts');
const counted = path.join(scratch, 'tclsh');
const VALGRIND = `valgrind --tool=cachegrind --cache-sim=no --log-file=/dev/null --cachegrind-out-file='${counts}/%p'`;
fs.writeFileSync(counted, `#!/bin/sh\nexec ${VALGRIND} '${tclsh}' "$@"\n`, { mode: 0o755 });

/** The instructions of the busiest `counted` that a command starts. Any other is tcl-test asking what Tcl it has. */
function instructions(command, args, options) {
  fs.rmSync(counts, { recursive: true, force: true });
  fs.mkdirSync(counts);
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: Infinity, ...options });
  const totals = fs
    .readdirSync(counts)
    .map((name) => Number(/^summary: (\d+)/m.exec(fs.readFileSync(path.join(counts, name), 'utf8'))[1]));
  if (totals.length === 0 || !(options.allowed ?? [0]).includes(status))
    throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stdout}${stderr}`);
  return Math.max(...totals);
}

const WAYS = { 'plain tclsh': undefined, '--no-coverage': ['--no-coverage'], coverage: [] };
const row = (name, cells) => console.log(name.padEnd(56) + cells.map((cell) => cell.padStart(16)).join(''));
const digits = (number) => Math.round(number).toLocaleString('en');

/** For each way, a run of a test file that loads a measured source. */
function runs({ source = '', tests = 'test a {} {} {}' }) {
  const cwd = fs.mkdtempSync(path.join(scratch, 'project-'));
  fs.writeFileSync(path.join(cwd, 'source.tcl'), `proc add {a b} {expr {$a + $b}}\n${source}\n`);
  const head = 'package require tcltest\nnamespace import tcltest::*\nsource source.tcl';
  fs.writeFileSync(path.join(cwd, 'a.test'), `${head}\n${tests}\ncleanupTests\n`);
  return Object.values(WAYS).map((flags) =>
    flags
      ? instructions(process.execPath, [bin, '--tclsh', counted, ...flags, 'a.test'], { cwd })
      : instructions(counted, ['a.test'], { cwd }),
  );
}

const looped = (body) => `for {set i 0} {$i < 20000} {incr i} {${body}}`;
/** 20,000 calls of a proc that is measured, from one that is not. */
const calls = (source, call = 'p') => ({
  source,
  tests: `proc all {} {${looped(call)}}\ntest a {} all {}`,
});
const manyTests = (count) => ({
  tests: Array.from({ length: count }, (_, n) => `test a-${n} {adds} -body {add 1 1} -result 2`).join('\n'),
});

function unitCosts() {
  row('', Object.keys(WAYS));
  row('A file with tcltest and one test', runs(manyTests(1)).map(digits));
  const each = (name, times, without, within) => {
    const before = runs(without);
    row(
      name,
      runs(within).map((count, way) => digits((count - before[way]) / times)),
    );
  };
  const one = calls('proc p {} {set a 1}');
  each('Each further test, of one small call', 500, manyTests(100), manyTests(600));
  each('A call of a proc of one statement', 20000, calls('', ''), one);
  each('Each further statement', 20000, one, calls('proc p {} {set a 1; set a 2}'));
  const once = (count) => ({
    source: `proc p {} {${'set a 1;'.repeat(count)}}`,
    tests: 'for {set i 0} {$i < 500} {incr i} {test a-$i {} p 1}',
  });
  each('The same, the first time in each test', 500 * 100, once(1), once(101));
  const loop = (body) => ({ source: `proc p {} {${looped(body)}}`, tests: 'test a {} p {}' });
  each('The same, directly in a loop', 20000, loop('set a 1'), loop('set a 1; set a 2'));
  const outside = (body) => ({ source: `set a 1; for {set i 0} {$i < 20000} {incr i} {${body}}` });
  each('The same, outside any proc', 20000, outside('set a 1'), outside('set a 1; set a 2'));
  const options = 'proc p {args} {foreach {o v} $args {switch -- $o {-a {} -b {}}}}';
  each('A call that passes an option', 20000, calls(options, ''), calls(options, 'p -a 1'));
  const raises = 'proc p {} {error failed}';
  each('A call whose error is caught', 20000, calls(raises, ''), calls(raises, 'catch p'));
}

function oneStart() {
  const cwd = writeProgram();
  const program = fs.readFileSync(path.join(cwd, 'program.tcl'), 'utf8');
  const copy = withCounters(program).text;
  const sourced = (text, preamble = '') => {
    fs.writeFileSync(path.join(scratch, 'sourced.tcl'), text);
    fs.writeFileSync(path.join(scratch, 'main.tcl'), `${preamble}source -encoding identity sourced.tcl\n`);
    return instructions(counted, ['main.tcl', '3'], { cwd: scratch });
  };
  // The first start asks the runner, and the pause lets it share its answers.
  const third = [
    'sh',
    '-c',
    '"$0" program.tcl 1; "$0" program.tcl 2; sleep 1; "$1" program.tcl 3',
    tclsh,
    counted,
  ];
  const starts = {
    'One start, plain': instructions(counted, ['program.tcl', '3'], { cwd }),
    'The same file through source': sourced(program),
    'With a counter for each block, and no agent': sourced(withBlockCounters(program).text, PREAMBLE),
    'With a counter for each statement, and no agent': sourced(copy, PREAMBLE),
    'Under cover, with the agent and the audit': instructions(
      process.execPath,
      [bin, 'cover', '--', ...third],
      { cwd },
    ),
  };
  console.log(`\nThe program has ${digits(program.length)} bytes, and ${digits(copy.length)} with counters.`);
  const [plain] = Object.values(starts);
  for (const [name, count] of Object.entries(starts))
    row(name, [digits(count), `${(count / plain).toFixed(2)}×`]);
}

function corpusFiles({ root, files }, every) {
  row('Millions', Object.keys(WAYS));
  const sums = [0, 0, 0];
  for (const file of files.filter((_, index) => index % every === 0)) {
    const cells = Object.values(WAYS).map((flags) => {
      if (!flags) {
        const { args, options } = plainCommand({ root }, file);
        return instructions(counted, args, options);
      }
      const { args, options } = tclTestCommand({ root, files: [file] }, flags, scratch);
      args[args.indexOf('--tclsh') + 1] = counted;
      return instructions(process.execPath, args, { ...options, allowed: [0, 1] });
    });
    cells.forEach((count, way) => (sums[way] += count));
    row(
      file,
      cells.map((count) => digits(count / 1e6)),
    );
  }
  row(
    'All',
    sums.map((count) => digits(count / 1e6)),
  );
  row('Against the column before', [
    '',
    ...[1, 2].map((way) => `${(sums[way] / sums[way - 1]).toFixed(2)}×`),
  ]);
}

const [folder, every = '10'] = process.argv.slice(2);
if (spawnSync('valgrind', ['--version']).status !== 0 || !/^[1-9]\d*$/.test(every)) {
  console.error('This needs valgrind on the PATH, and EVERY must be a whole number above 0.');
  process.exit(2);
}
if (folder) corpusFiles(openCorpus(folder), Number(every));
else {
  unitCosts();
  oneStart();
}
