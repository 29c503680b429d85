// What a newcomer meets on the first run of a project that was not laid out for tcl-test.
const t = require('tap');
const { TCLTEST, project } = require('../support/project');

t.setTimeout(300_000);

t.test('with no test file, the project’s own test script is suggested', async (t) => {
  const p = project(t, { 'tests.tcl': 'puts fine', 'tests/cases.yml': '' });
  const { code, stdout } = p.run();
  t.match({ code, stdout }, { code: 1, stdout: /Try: tcl-test tests.tcl\n[^]*No test file was found/ });
  t.notMatch(stdout, 'No coverage');
  t.equal(p.run(['tests.tcl']).code, 0);
});

t.test('with no test at all, init is suggested for as long as it would work', async (t) => {
  const p = project(t, { 'app.tcl': 'proc app {} {}' });
  t.match(p.run(), { code: 1, stdout: '`tcl-test init` writes one' });
  p.write('tcl-test.json', '{}');
  t.notMatch(p.run().stdout, 'init');
});

t.test('a file that runs its neighbours is named, since their tests count twice', async (t) => {
  const p = project(t, {
    'tests/all.test': `${TCLTEST}configure -testdir [file dirname [info script]] -notfile all.test\nrunAllTests`,
    'tests/a.test': `${TCLTEST}test a {} {} {}\ncleanupTests`,
  });
  const twice = /counted twice: tests\/all.test ran/;
  t.strictSame(p.report().tests.length, 1, 'by inference it is the runner');
  p.write('tcl-test.json', '{ "infer": false }');
  t.match(p.report().report.warnings, [twice]);
  t.strictSame(p.report(['--ignore', 'all.test']).report.warnings, []);
  t.strictSame(p.report(['--ignore', 'a.test']).report.warnings, []);
  for (const index of [1, 2]) p.run(['--shard', `${index}/2`, '--out', `shards/${index}`]);
  t.match(p.report(['report', 'shards/1', 'shards/2']).report.warnings, [twice]);
});

t.test('a script that prints a failure and exits with 0 gets a warning', async (t) => {
  const p = project(t, { 'a.test': 'puts {  7: [failed] nesting}' });
  t.match(p.report(), {
    code: 0,
    report: { warnings: [/a.test passed by.*7: \[failed\] nesting\n.*--fail-on/] },
  });
  t.match(p.report(['--fail-on', 'failed\\]']), { code: 1, report: { warnings: { length: 0 } } });

  const { printedFailures } = require('../../dist/runner/verdicts/doubts');
  const warns = (output) =>
    printedFailures([{ path: 'a', status: 'passed', judgedBy: 'exit-code', output }]).length > 0;
  const failures = ['FAIL parse', '3 passed, 2 failed', 'Passed: 3 Failed: 1', "'sum' failed: 1 != 2"];
  const others = ['3 passed, 0 failed', 'Failed: 0', '[passed] Failed lookups are false', 'failover works'];
  t.strictSame([...failures, ...others].filter(warns), failures);
});

t.test('a package that has no index yet is found all the same', async (t) => {
  const p = project(t, { 'src/mine.tcl': 'package provide mine 1.0', 'a.test': '\npackage require mine' });
  t.match(
    p.run().stdout,
    /✗ a.test:2 [^]*Hint: src\/mine.tcl provides the package mine, but no pkgIndex.tcl/,
  );
});

t.test('each file that a hint is for shows it', async (t) => {
  const p = project(t, {
    'lib.tcl': '',
    'tests/a.test': 'source ../lib.tcl',
    'tests/b.test': 'source ../lib.tcl',
  });
  t.equal(
    p.run(['--no-infer']).stdout.match(/Hint: \.\.\/lib.tcl is found from the folder of.*--cwd file/g).length,
    2,
  );
});

t.test('a project for another Tcl, a mistyped command, and `help`', async (t) => {
  const p = project(t, { 'a.test': 'package require Tcl 99' });
  t.match(p.run().stdout, /Hint: .*--tclsh/);
  t.match(p.run(['reprot']), { code: 2, stderr: 'no such command. Did you mean report?' });
  t.match(p.run(['help', 'cover']), { code: 0, stdout: /^Usage: tcl-test cover/ });
  p.write('help/b.test', '');
  t.match(p.run(['help']), { stdout: 'help/b.test' }, 'a folder of that name comes first');
});
