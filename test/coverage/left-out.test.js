const fs = require('node:fs');
const t = require('tap');
const { buildOutline } = require('../../dist/interp/outline/build');
const { findUnmeasured } = require('../../dist/interp/outline/unmeasured');
const { testsByLine } = require('../../dist/runner/model/coverage');
const { TCLTEST, project, tclsh } = require('../support/project');
const { needsPosix } = require('../support/tcl');

const named = (text, shapes) => findUnmeasured(buildOutline(text, { shapes }), { shapes });
const saved = (p, out = 'coverage') => p.json(`${out}/run.json`).run.coverage;
const CODE = '{\n    set x 1\n    puts $x\n}';

t.test('code that no shape explains is named, with the line that measures it', async (t) => {
  const shapes = {
    [`when READY ${CODE}`]: 'when arg BODY',
    [`either ${CODE} ${CODE}`]: 'either BODY BODY',
    [`defproc p {a b} ${CODE}`]: 'defproc name args BODY',
    [`button .b -command ${CODE} -text Go`]: "button ... '-command' BODY ...",
    [`$rows each row ${CODE}`]: "* 'each' arg BODY",
    'step {\n    report_timing -delay max\n}': 'step BODY',
    [`await host {\n    -re {\\$ } ${CODE}\n    timeout {give_up}\n}`]: 'await arg {pattern BODY ...}',
    'on_error {puts $message}': 'on_error BODY',
  };
  for (const [text, shape] of Object.entries(shapes)) {
    t.strictSame([...new Set(named(text).map((code) => code.shape))], [shape], shape);
    t.strictSame(named(text, [shape]), [], 'which measures it');
  }
});

t.test('code that measuring could change is named with no such line', async (t) => {
  for (const text of [
    `set script ${CODE}`,
    `interp eval child ${CODE}`,
    `$child eval ${CODE}`,
    `array set handlers {\n    open ${CODE}\n}`,
    'proc $name {} "\n    set x $y\n    puts done\n"',
  ])
    t.strictSame(
      named(text).map(({ shape, statements }) => [shape, statements.length]),
      [[undefined, 2]],
      text,
    );
});

t.test('SQL, tables, patterns, prose and other languages are not code', async (t) => {
  const words = [
    '\n    select name from users\n    where id = $id\n',
    '\n    update users\n    set name = $name\n',
    '\n    red 1\n    green 2\n',
    '\n    -width 10\n    -height 20\n',
    '^\\s*(set|if) [a-z]+$',
    '\n    if you set this option the file is read again\n    and then it is closed.\n',
    '\n    Dear $name,\n    your order has left.\n',
    '\n    int n = count(list);\n    if (n > 0) { return n; }\n    return TCL_OK;\n',
    '\n    <p>Hello $name</p>\n',
    '\n    color: red;\n    margin: 0;\n',
    'open close read',
  ];
  for (const word of words) t.strictSame([named(`take {${word}}`), named(`set x {${word}}`)], [[], []], word);
});

t.test('unmeasured code is shown, fails a gate, and can be excused', async (t) => {
  const lib = (comment) =>
    `proc when {event script} {set ::on($event) $script}\n${comment}\nwhen READY {\n    if {$x} {\n        puts yes\n    }\n}\n`;
  const p = project(t, { 'lib.tcl': lib(''), 'a.test': `${TCLTEST}source lib.tcl; test a {} {} {}` });
  const { code, stdout } = p.run(['--min', 'lines=100']);
  t.equal(code, 1);
  t.match(stdout, /Unmeasured: 2 statements .*\n {2}lib.tcl:3-7 {2}--shapes "when arg BODY"\n/);
  t.strictSame(saved(p).files['lib.tcl'].unmeasured, [
    {
      range: { start: { line: 3, column: 11 }, end: { line: 7, column: 1 } },
      command: 'when',
      shape: 'when arg BODY',
      lines: [4, 5],
      statements: 2,
      branches: 2,
      procs: 0,
    },
  ]);
  t.match(p.run(['report']).stdout, /Unmeasured: 2 statements/, 'from the saved run too');
  p.write('lib.tcl', lib('# tcl-test ignore'));
  t.equal(p.run(['--min', 'lines=100']).code, 0);
  t.strictSame(named('when READY { # tcl-test ignore\n    set x 1\n}'), []);
});

t.test('shards add up the tests of each line, and the files that none of them loaded', async (t) => {
  const p = project(t, {
    'lib.tcl': 'proc sign {n} {\n    if {$n < 0} {\n        return -1\n    }\n    return 1\n}\n',
    'extra.tcl': 'set extra 1',
    'idle.tcl': 'set idle 1',
    'a.test': `${TCLTEST}source lib.tcl; test low {} {sign -1; sign -2} -1; test high {} {sign 1} 1`,
    'b.test': `${TCLTEST}source lib.tcl; source extra.tcl; test zero {} {sign 0} 1`,
  });
  t.match(p.run().stdout, /Never loaded: idle.tcl\. --include DIR counts it as 0%\./);
  const whole = saved(p);
  t.strictSame(
    [...testsByLine(whole.files['lib.tcl'])].map(([line, { count, first }]) => [
      line,
      count,
      ...first.map(({ name }) => name),
    ]),
    [
      [2, 3, 'high', 'low', 'zero'],
      [3, 1, 'low'],
      [5, 2, 'high', 'zero'],
    ],
  );
  for (const shard of [1, 2]) p.run(['--shard', `${shard}/2`, '--out', `part${shard}`]);
  p.run(['report', 'part1', 'part2', '--out', 'sum']);
  t.strictSame(saved(p, 'sum'), whole);
});

t.test('one file is one row, whatever links lead to it', needsPosix, async (t) => {
  const p = project(t, {
    'shared/greet.tcl': 'proc greet {} {\n    return hello\n}',
    'app/lib/own.tcl': 'set own 1',
    'app/a.test': `${TCLTEST}source lib/two.tcl; source lib/one.tcl; source lib/alias.tcl; test a {} greet hello`,
  });
  for (const name of ['one', 'two', 'unused'])
    fs.symlinkSync('../../shared/greet.tcl', p.at(`app/lib/${name}.tcl`));
  fs.symlinkSync('own.tcl', p.at('app/lib/alias.tcl'));
  for (const flags of [[], ['--include', 'lib/*.tcl']]) {
    t.equal(p.run([...flags, '--min', 'lines=100'], { cwd: 'app' }).code, 0);
    const { files, neverLoaded } = saved(p, 'app/coverage');
    t.strictSame([Object.keys(files), neverLoaded], [['lib/one.tcl', 'lib/own.tcl'], undefined]);
    t.equal(files['lib/one.tcl'].statements[0].hits, 2);
  }
});

t.test('tests and their helpers are not source, unless --include says so', async (t) => {
  const p = project(t, {
    'lib.tcl': 'set lib 1',
    'tests/helpers.tcl': 'set helper 1',
    'tests/a.test': `${TCLTEST}source lib.tcl; source tests/helpers.tcl; test a {} {} {}`,
  });
  const measured = (...args) => (t.equal(p.run(args).code, 0), Object.keys(saved(p).files));
  t.strictSame(measured(), ['lib.tcl']);
  t.strictSame(measured('--include', 'tests'), ['tests/helpers.tcl']);
  p.write('tcltest.tcl', 'set wrapper 1');
  p.write('tests/a.test', `${TCLTEST}source lib.tcl; source tcltest.tcl; test a {} {} {}`);
  t.strictSame(measured(), ['lib.tcl'], 'nor is a copy of tcltest');
  t.strictSame(measured('--include', 'tests/a.test', '--min', 'lines=100'), ['tests/a.test']);
  p.write('tests/a.test', `${TCLTEST}source tests/helpers.tcl; test a {} {} {}`);
  t.match(p.report().report.warnings, [/^Left out as test code: tests\/helpers.tcl\. --include/]);
  fs.rmSync(p.at('lib.tcl'));
  t.strictSame(measured(), ['tests/helpers.tcl'], 'or there is no other Tcl');
});

t.test('`cover` measures a program that is named like a test, and not a file of tcltest tests', async (t) => {
  const p = project(t, {
    'load-test.tcl': 'puts loaded',
    'tests.tcl': `${TCLTEST}test a {} {exec [interpreter] load-test.tcl} loaded`,
  });
  p.run(['cover', '--', tclsh, 'tests.tcl']);
  t.strictSame(Object.keys(saved(p).files), ['load-test.tcl']);
});

t.test('a file is measured through a `source` that takes a vendor’s flags', async (t) => {
  const p = project(t, {
    'settings.tcl': 'set top cpu',
    'flow.tcl': `rename source plain_source
proc source {args} {uplevel 1 [list plain_source [lindex $args end]]}
source -notrace settings.tcl
catch {plain_source -notrace -quiet settings.tcl} message; puts $message
catch {plain_source -notrace settings.tcl} message; puts $message`,
  });
  t.equal(p.run(['cover', '--', tclsh, 'flow.tcl']).stdout, p.plain(['flow.tcl']).stdout);
  t.equal(saved(p).files['settings.tcl'].statements[0].hits, 1);
});

t.test(
  'a gate counts what is not valid Tcl as not covered, in a whole run and in merged shards',
  async (t) => {
    const p = project(t, {
      'good.tcl': 'proc good {} {return 1}',
      'bad.tcl': '# It stops before its flaw.\nreturn\n\nputs "never closed\n',
      'a.test': `${TCLTEST}source good.tcl; test a {} good 1`,
      'b.test': `${TCLTEST}source bad.tcl; test b {} {} {}`,
    });
    const gate = (...flags) => p.report(flags).report;
    const whole = gate('--min', 'lines=50,procs=100', '--min-file', 'statements=1');
    t.strictSame(whole.coverage.notCounted, { 'bad.tcl': 2 });
    t.strictSame(whole.problems, [
      '--min lines=50 is not met: 33.3% of lines are covered (1 of 3, of which 2 unmeasured). It takes 1 more.',
      '--min procs=100 is not met: bad.tcl could not be measured. --exclude leaves a file out.',
      '--min-file statements=1 is not met: bad.tcl has 0% (0 of 2). It takes 1 more.',
    ]);
    t.match(p.run().stdout, 'Not measured: bad.tcl. --min counts it as not covered.');
    t.equal(gate('--min', 'lines=100,procs=100', '--exclude', 'bad.tcl').ok, true);
    t.equal(gate('a.test', '--min', 'lines=100', '--include', '*.tcl').ok, false, 'though nothing loads it');
    for (const shard of [1, 2]) p.run(['--shard', `${shard}/2`, '--out', `part${shard}`]);
    t.equal(p.run(['report', 'part1', 'part2', '--min', 'lines=50']).code, 1);

    const body = 'proc bad {} {\n    return\n    puts "never closed\n}';
    p.write('bad.tcl', body);
    t.match(gate('--min', 'lines=100').problems, [/\(2 of 4, of which 2 unmeasured\)/], 'nor is one body');
    p.write('bad.tcl', `# tcl-test ignore\n${body}`);
    t.equal(gate('--min', 'lines=100').ok, true);
  },
);
