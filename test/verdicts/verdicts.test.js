const t = require('tap');
const { TCLTEST, project } = require('../support/project');
const { isTcl85, needsTcl86 } = require('../support/tcl');

const verdicts = (tests) => tests.map(({ name, status }) => `${name} ${status}`);

function suite(t, script, args = [], files = {}) {
  return project(t, { 'tests/a.test': TCLTEST + script, ...files }).report(args);
}

t.test('every way of passing and failing gets tcltest’s own verdict', async (t) => {
  const { tests, code, report } = suite(
    t,
    `test old {} {expr 1} 1
test old-constrained {} knownBug {expr 1} 2
test braced {} {-body {expr 2} -result 2}
test result { a description } -body {list a b} -result {a c}
test output {} -body {puts hello} -output bye\\n
test stderr {} -body {puts stderr hello} -errorOutput hello\\n
test codes {} -body {error boom} -returnCodes error -result boom
test no-error {} -body {list} -returnCodes error
test raises {} -body {puts before; error boom {} {MY CODE}}
test setup {} -setup {error early} -body {}
test cleanup {} -body {} -cleanup {error late}
customMatch longer {apply {{a b} {expr {[string length $b] > [string length $a]}}}}
test custom {} -body {list abc} -match longer -result a
test bad-pattern {} -body {} -match regexp -result (
foreach n {1 2} {test twin {} {set n} 1}
namespace eval inner {test in-namespace {} {namespace current} ::inner}
test lies {} {puts "++++ other PASSED\\n==== other FAILED"} {}
cleanupTests`,
  );
  t.equal(code, 1);
  t.equal(report.files[0].status, 'failed');
  t.strictSame(verdicts(tests), [
    'old passed',
    'old-constrained skipped',
    'braced passed',
    'result failed',
    'output failed',
    'stderr passed',
    'codes passed',
    'no-error failed',
    'raises failed',
    'setup failed',
    'cleanup failed',
    'custom passed',
    'bad-pattern failed',
    'twin passed',
    'twin failed',
    'in-namespace passed',
    'lies passed',
  ]);
  const byName = Object.fromEntries(tests.map((test) => [test.name, test]));
  t.hasStrict(byName.result, {
    description: 'a description',
    line: 5,
    failure: { expected: 'a c', actual: 'a b' },
  });
  t.hasStrict(byName.output.failure, { message: 'wrong output', expected: 'bye\n', actual: 'hello\n' });
  t.hasStrict(byName.raises, {
    output: 'before\n',
    failure: { message: 'boom', ...(!isTcl85 && { errorCode: 'MY CODE' }) },
  });
  t.notMatch(byName.raises.failure.stack, /uplevel|tcltest|_test/);
  t.equal(byName['old-constrained'].skipReason, 'knownBug');
  t.equal(byName.setup.failure.message, '-setup failed: early');
  t.equal(byName.cleanup.failure.message, '-cleanup failed: late');
  t.match(byName['bad-pattern'].failure.message, /^cannot compare the result/);
});

t.test('verdicts survive whatever a file does to tcltest and to the core commands', async (t) => {
  const tests = 'test a {} {expr 1} 1\ntest b {} {expr 1} 2\n';
  const cases = {
    wrapped: `rename ::tcltest::test ::tcltest::real; proc ::tcltest::test {args} {uplevel 1 [list ::tcltest::real {*}$args]}; namespace import -force ::tcltest::test\n${tests}`,
    twice: 'test a {} {expr 1} 1; cleanupTests; test b {} {expr 1} 2; cleanupTests',
    overridden: `proc ::tcltest::cleanupTests {args} {}\n${tests}cleanupTests`,
    quiet: `configure -verbose {} -outfile log.txt\n${tests}`,
    closed: `configure -outfile log2.txt -errfile log2.txt; close stdout; close stderr; close stdin\n${tests}`,
    stubbed: `configure -outfile log3.txt; outputChannel
foreach name {open close file clock after} {rename $name real_$name; proc $name args {}}
proc puts args {}
rename exit {}\n${tests}`,
    'no-env': `array unset env\n${tests}`,
    child: `interp create c; c eval {${TCLTEST}${tests}}; interp delete c`,
    'child-no-env': `array unset env; interp create c; c eval {${TCLTEST}${tests}}`,
    'loaded-into-child': `interp create c; [info commands ::tcltest::loadInto*Interpreter] c; c eval {namespace import ::tcltest::*\n${tests}cleanupTests}; cleanupTests`,
  };
  const p = project(
    t,
    Object.fromEntries(
      Object.entries(cases).map(([name, script]) => [`tests/${name}.test`, TCLTEST + script]),
    ),
  );
  const { files } = p.report().report;
  t.equal(files.length, Object.keys(cases).length);
  for (const file of files)
    t.strictSame([file.status, ...verdicts(file.tests)], ['failed', 'a passed', 'b failed'], file.path);
});

t.test('tests run from inside a test are not counted', async (t) => {
  const { tests, code } = suite(
    t,
    `test direct {} {test inner {} {expr 1} 2} {}
interp create early; early eval {${TCLTEST}}
test child {} {early eval {test inner {} {expr 1} 2}} {}
test process {} {exec [interpreter] inner.tcl; list} {}`,
    ['--match', 'direct child process', '--bail'],
    { 'inner.tcl': `${TCLTEST}test inner {} {expr 1} 2; test after {} {} {}; cleanupTests` },
  );
  t.strictSame([code, ...verdicts(tests)], [0, 'direct passed', 'child passed', 'process passed']);
});

t.test('a failure that the suite counts by hand still fails', async (t) => {
  t.equal(suite(t, 'test a {} {} {}; incr ::tcltest::numTests(Failed)').code, 1);
});

t.test('the file looks as it would to `tclsh FILE`', async (t) => {
  const look =
    'puts [list [expr {$::argv0 eq [info script]}] $::argv $::argc [info level] [info frame] [file tail [info script]]]\n';
  const p = project(t, {
    'a.test': `${look}source lib.tcl; puts <[read stdin]>; puts [lsort [chan names]]; puts [interp slaves]`,
    'lib.tcl': look,
  });
  const { stdout } = p.plain([p.at('a.test')], { input: '' });
  t.equal(p.report(['a.test']).report.files[0].output, stdout.replaceAll('\r\n', '\n'));
});

t.test('all.tcl reports what runAllTests runs', needsTcl86, async (t) => {
  for (const single of [0, 1]) {
    const p = project(t, {
      'tests/all.tcl': `package require tcltest; tcltest::configure -testdir [file dirname [info script]] -singleproc ${single}; exit [tcltest::runAllTests]`,
      'tests/a.test': `${TCLTEST}test a {} {set fromSetup} 1; test unwanted {} {} {}; cleanupTests`,
      'tests/b.test': `${TCLTEST.replace('import', 'import -force')}test b {} {expr 1} 2; cleanupTests`,
      'setup.tcl': 'set fromSetup 1',
    });
    const { tests, report } = p.report(['tests/all.tcl', '--setup', 'setup.tcl', '--skip', 'unwanted']);
    t.strictSame(verdicts(tests), ['a passed', 'unwanted skipped', 'b failed']);
    t.hasStrict(tests[2], { file: 'tests/b.test', line: 2 });
    t.equal(report.files[0].status, 'failed');

    p.write('tests/b.test', 'error "broken at once"');
    p.write('tests/all.tcl', p.read('tests/all.tcl').replace(/exit \[(.*)\]/, '$1'));
    t.match(p.report(['tests/all.tcl', '--setup', 'setup.tcl']), {
      code: 1,
      report: { files: [{ error: { message: /tests\/b.test.*broken at once/ } }] },
    });
  }
});

t.test('a script without tcltest is judged by its exit code, its TAP and --fail-on', async (t) => {
  const p = project(t, {
    'tests/exit.test': 'exit 3',
    'tests/fine.test': 'puts "ok then"',
    'tests/harness.test': 'puts "FAIL: 1 of 2"',
    'tests/short.test': 'puts "1..2\\nok 1 - only"',
    'tests/tap.test':
      'puts "1..3\\nok 1 - first\\nnoise\\nnot ok 2 - second\\n# why\\nok 3 - third # SKIP no time"',
  });
  const { files } = p.report(['--fail-on', '^FAIL']).report;
  t.strictSame(
    files.map(({ status, judgedBy }) => `${status} ${judgedBy}`),
    ['error exit-code', 'passed exit-code', 'failed exit-code', 'error tap', 'failed tap'],
  );
  t.match(files[2].tests[0].failure.message, 'FAIL: 1 of 2');
  t.equal(files[3].error.message, 'the script planned 2 tests and ran 1');
  t.strictSame(verdicts(files[4].tests), ['first passed', 'second failed', 'third skipped']);
  t.equal(p.run(['tests/harness.test']).code, 0, 'without --fail-on, what it prints is its own affair');
  t.equal(p.run(['tests/fine.test', '--match', 'other']).code, 1, 'a filter can leave it out');
});

t.test('--match, --skip and --constraints select as tcltest’s options do', async (t) => {
  const script = 'test a-1 {} {} {}; test a-2 {} {} {}; test b-1 {} slow {} {}; test {c d} {} {} {}';
  const ran = (...args) =>
    suite(t, script, args)
      .tests.filter(({ status }) => status === 'passed')
      .map(({ name }) => name);
  t.strictSame(ran('--match', 'a-*', '--skip', '*-2'), ['a-1']);
  t.strictSame(ran('--match', 'a-2 b-*', '--constraints', 'fast,slow'), ['a-2', 'b-1']);
  t.strictSame(ran('--match', 'c d'), ['c d']);
});

t.test('files that make the same name do not disturb each other', async (t) => {
  const makes = (first, second) => `${TCLTEST}
test own {} -body {
    makeFile [info script] ${first}; after 300; makeFile [info script] ${second}; after 100
    foreach name {x y} {set channel [open $name]; lappend own [string equal [gets $channel][close $channel] [info script]]}
    set own
} -result {1 1}
cleanupTests`;
  for (const other of [makes('x', 'y'), makes('y', 'x')]) {
    const p = project(t, { 'tests/a.test': makes('x', 'y'), 'tests/b.test': other });
    const { code, tests } = p.report(['-j', '2']);
    t.strictSame(
      [code, ...verdicts(tests), p.exists('x'), p.exists('y')],
      [0, 'own passed', 'own passed', false, false],
    );
  }
});

t.test('files run at once, but a --serial one alone', async (t) => {
  const meets = (own, other) =>
    `close [open ${own} w]; while {![file exists ${other}]} {after 10}; after 100; close [open ${own}.done w]`;
  const p = project(t, {
    'tests/0.test':
      'exit [expr {[file exists a] != [file exists a.done] || [file exists b] != [file exists b.done]}]',
    'tests/a.test': meets('a', 'b'),
    'tests/b.test': meets('b', 'a'),
  });
  t.equal(p.run(['-j', '3', '--serial', '0.test', '--timeout', '20']).code, 0);
});

t.test('the slowest file starts first once durations are known', async (t) => {
  const notes = (name, ms) => `set log [open order a]; puts $log ${name}; close $log; after ${ms}`;
  const p = project(t, {
    'tests/a.test': notes('a', 200),
    'tests/b.test': notes('b', 200),
    'tests/c.test': notes('c', 200),
    'tests/d.test': notes('d', 0),
  });
  p.write(
    'coverage/.tcl-test-durations.json',
    JSON.stringify({ 'tests/a.test': 1, 'tests/b.test': 2, 'tests/c.test': 900, 'tests/d.test': 3 }),
  );
  p.run(['-j', '2']);
  t.strictSame(
    p
      .read('order')
      .split(/\r?\n/)
      .slice(0, 2)
      .filter((name) => name === 'c'),
    ['c'],
  );
  t.ok(p.json('coverage/.tcl-test-durations.json')['tests/a.test'] >= 200);
});

t.test('--bail skips the rest of the file, lets it clean up, and starts no other', async (t) => {
  const p = project(t, {
    'tests/a.test': `${TCLTEST}makeFile {} made; test a {} {expr 1} 2; test b {} {} {}; cleanupTests`,
    'tests/b.test': `${TCLTEST}test c {} {} {}`,
  });
  const { tests, report, code } = p.report(['--bail', '-j', '1']);
  t.strictSame(
    [code, verdicts(tests), report.notRun, p.exists('made')],
    [1, ['a failed', 'b skipped'], ['tests/b.test'], false],
  );
});

t.test('--cwd, --lib and --setup, and the hints that lead to them', async (t) => {
  const p = project(t, {
    'tests/beside.test': 'source helper.tcl',
    'tests/helper.tcl': '',
    'tests/package.test': 'package require mine; package require own::module',
    'tests/bare.test': 'test a {} {glob -nocomplain *} {}',
    'src/pkgIndex.tcl': 'package ifneeded mine 1 {package provide mine 1}',
    'src/own/module-1.0.tm': '',
    'setup.tcl': TCLTEST,
  });
  t.match(
    p.report(['--no-infer']).report.files.map(({ hint }) => hint),
    [/--import-tcltest$/, /--cwd file/, /--lib src/],
  );
  t.equal(p.run(['tests/beside.test', '--cwd', 'file']).code, 0);
  t.equal(p.run(['tests/package.test', '--lib', 'src']).code, 0);
  t.equal(p.run(['tests/bare.test', '--setup', 'setup.tcl', '--cwd', 'temp']).code, 0);
  p.write('setup.tcl', '\nerror "bad setup"');
  t.match(p.report(['tests/bare.test', '--setup', 'setup.tcl']).report.files[0].error, {
    kind: 'script',
    message: 'bad setup',
    stack: /setup.tcl" line 2\)$/,
  });
});
