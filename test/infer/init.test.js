const t = require('tap');
const { project } = require('../support/project');
const { outcome, runner, tests } = require('./suites');

t.setTimeout(120_000);

t.test('init writes what was inferred, so that the run needs no inference and can move', async (t) => {
  const files = {
    Makefile: "test:\n\tcd tests && DATA=$(CURDIR)/data tclsh all.tcl -load 'package require app'\n",
    'data/x': '',
    'lib/pkgIndex.tcl': 'package ifneeded app 1.0 {package provide app 1.0; proc app {} {return 1}}',
    'tests/all.tcl': runner('-skip off'),
    'tests/a.test': tests(
      'loadTestedCommands\ntest a {} {list [app] [file exists $env(DATA)/x]} {1 1}\ntest off {} {} 1',
    ),
  };
  const p = project(t, files);
  t.match(p.run(['init', '--timeout', '5']), { code: 0, stdout: 'Wrote tcl-test.json' });
  t.strictSame(p.json('tcl-test.json'), {
    infer: true,
    runner: ['tests/all.tcl'],
    cwd: 'file',
    lib: ['lib'],
    args: ['-load', 'package require app'],
    env: ['DATA=${root}/data'],
    timeout: 5,
  });
  const moved = project(t, { ...files, 'tcl-test.json': p.read('tcl-test.json') });
  for (const args of [[], ['--no-infer']])
    t.strictSame(outcome(moved.report(args)), ['tests/a.test: a=passed off=skipped']);
});

t.test('a project with no test gets a first one, which passes, and nothing is written over', async (t) => {
  const p = project(t, { 'lib/my/app-1.0.tm': 'proc app {} {}' });
  t.match(p.run(['init']), { code: 0, stdout: 'tests/first.test' });
  t.match(p.read('tests/first.test'), 'package require my::app');
  t.strictSame(outcome(p.report()), ['tests/first.test: first-1=passed first-2=passed']);
  p.write('tcl-test.json', '{ "jobs": 1 }');
  t.match(p.run(['init']), { code: 2, stderr: 'tcl-test.json is there already' });
  t.equal(p.read('tcl-test.json'), '{ "jobs": 1 }');
});
