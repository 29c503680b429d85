const t = require('tap');
const { TCLTEST, project } = require('../support/project');

/** Sets `attempt`, counting from 1 for each test file. */
const COUNT = `set f [open [file tail [info script]].count a+]; puts -nonewline $f x; set attempt [tell $f]; close $f\n`;

t.test('a test that passes on a retry is flaky in every reporter, and is measured once', async (t) => {
  const p = project(t, {
    'lib/a.tcl': 'proc twice {n args} {switch -- [lindex $args 0] {-loud {} -soft {}}; expr {2 * $n}}',
    'tests/a.test': `${TCLTEST}${COUNT}source lib/a.tcl
test steady {} {twice 1 -loud} 2
test shaky {} {puts "try $attempt"; twice $attempt} 6`,
  });
  const names = ['pretty', 'tap', 'junit', 'github'];
  const reporters = [...names.map((name) => `${name}=out/${name}`), 'html'].flatMap((to) => [
    '--reporter',
    to,
  ]);
  const { code, report, tests } = p.report(['--retries', '5', ...reporters]);
  t.equal(code, 0);
  t.match(report.files, [{ status: 'passed', flaky: true, attempts: 3 }]);
  t.notOk(tests[0].flaky);
  t.match(tests[1], { status: 'passed', flaky: true, failure: { actual: '4' }, output: /try 2/ });
  for (const path of [...names.map((name) => `out/${name}`), 'coverage/html/index.html'])
    t.match(p.read(path), /flaky/i, path);
  t.strictSame(Object.values(p.json('coverage/coverage-final.json'))[0].f, { 0: 2 });
  t.match(p.json('coverage/options.json').commands['::twice'], {
    calls: 2,
    options: { '-loud': { calls: 1 } },
  });
  t.match(p.run(['report']), { code: 0, stdout: /1 flaky, 1 passed/ });
});

t.test('a retry passes only if what failed has passed', async (t) => {
  const cases = {
    always: [`${TCLTEST}test a {} {expr 1} 2`, 'failed'],
    skipped: [
      `${TCLTEST}test ok {} {} {}; testConstraint first [expr {$attempt == 1}]; test a {} first {expr 1} 2`,
      'failed',
    ],
    'crash-between': [
      `${TCLTEST}test ok {} {} {}; if {$attempt == 1} {test a {} {expr 1} 2}; if {$attempt == 2} {error boom}`,
      'failed',
    ],
    'then-empty': [`${TCLTEST}if {$attempt == 1} {error boom}`, 'error'],
    'tap-skipped': [
      'puts "1..2\\nok 1 - a"; puts [expr {$attempt == 1 ? "not ok 2 - b" : "ok 2 - b # SKIP"}]',
      'failed',
    ],
    'crashed-once': [`if {$attempt == 1} {error boom}\n${TCLTEST}test a {} {} {}`, 'passed'],
    'printed-once': [`${TCLTEST}if {$attempt == 1} {puts OOPS}; test a {} {} {}`, 'passed'],
    script: ['exit [expr {$attempt == 1}]', 'passed'],
  };
  const files = Object.entries(cases).map(([name, [script]]) => [`tests/${name}.test`, COUNT + script]);
  const { report } = project(t, Object.fromEntries(files)).report([
    '--retries',
    '2',
    '--no-coverage',
    '--fail-on',
    'OOPS',
  ]);
  for (const [name, [, status]] of Object.entries(cases)) {
    const file = report.files.find(({ path }) => path === `tests/${name}.test`);
    t.strictSame([file.status, Boolean(file.flaky)], [status, status === 'passed'], name);
  }
});
