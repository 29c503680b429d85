// What a bare run works out where no runner says it.
const t = require('tap');
const { isInstalled } = require('../../dist/runner/infer/display');
const { project } = require('../support/project');
const { outcome, runner, tests, totals } = require('./suites');

t.setTimeout(300_000);

const packageIn = (folder, version) => ({
  [`${folder}/pkgIndex.tcl`]: `package ifneeded calc ${version} [list source [file join $dir calc.tcl]]`,
  [`${folder}/calc.tcl`]: `package provide calc ${version}`,
});

t.test(
  'the tree’s packages come before installed ones, and after those that a flag or a test chose',
  async (t) => {
    const installed = project(t, packageIn('calc', '9.0'));
    const env = { TCLLIBPATH: installed.root };
    const p = project(t, {
      ...packageIn('lib', '1.0'),
      ...packageIn('lib/old/calc', '0.5'),
      'modules/my/util-2.1.tm': '',
      'tests/fixtures/absent-1.0.tm': '',
      'tests/a.test': tests(`test calc {} {package require calc} 1.0
      test module {} {package require my::util} 2.1
      test fixture {} {catch {package require absent}} 1`),
      'tests/b.test': tests('set auto_path [list [pwd]/lib/old]\ntest chosen {} {package require calc} 0.5'),
    });
    t.match(p.run([], { env }), {
      code: 0,
      stderr: /packages calc, my::util from lib\/pkgIndex.tcl, modules\/my\/util-2.1.tm/,
    });
    const version = (args) => p.report(['tests/a.test', ...args], { env }).tests[0].failure.actual;
    t.equal(version(['--lib', installed.at('calc')]), '9.0');
    t.equal(version(['--no-infer']), '9.0');
    t.equal(version(['--provide', 'calc 0.5=lib/old/calc/calc.tcl']), '0.5');
  },
);

t.test('each file gets the folder and the tcltest that it expects', async (t) => {
  const p = project(t, {
    'lib.tcl': 'proc one {} {return 1}',
    'tests/data.txt': 'x',
    'tests/a.test': tests('source ../lib.tcl\ntest a-1 {} one 1'),
    'tests/b.test': tests('source lib.tcl\ntest b-1 {} one 1'),
    'tests/c.test': tests('set name data\ntest c-1 {} {file size $name.txt} 1'),
    'tests/d.test': 'test d-1 {} -body {expr 1} -result 1\ncleanupTests',
    'tests/e.test': 'source lib.tcl\ntest e-1 {} -body one -result 2\ncleanupTests',
  });
  const result = p.report();
  t.strictSame(totals(result), [4, 0, 1]);
  t.match(result.stderr, /--cwd file for tests\/a.test.*--import-tcltest for tests\/d.test/);
  t.strictSame(result.report.warnings.toSorted(), [
    'tests/c.test needed tests/ as the working folder.',
    'tests/e.test needed tcltest loaded and imported first.',
  ]);
  t.strictSame(outcome(p.report(['tests/a.test', '--cwd', 'root'])), ['tests/a.test: (script)']);
});

t.test('what a Makefile passes is passed, and make is never run', async (t) => {
  const p = project(t, {
    'configure.ac': 'AC_INIT([greet],[1.2])',
    'pkgIndex.tcl.in':
      'package ifneeded @PACKAGE_NAME@ @PACKAGE_VERSION@ [list source [file join $dir greet.tcl]]',
    'library/greet.tcl': 'proc greet {} {return hi}',
    'Makefile.in': [
      'srcdir = @srcdir@',
      'STAMP := $(shell touch made.txt)',
      'TCLSH = TCL_LIBRARY=`@CYGPATH@ @TCL_SRC_DIR@/library` GREETING=hi @TCLSH_PROG@',
      'test: binaries',
      '\ttouch made.txt',
      '\t$(TCLSH) `@CYGPATH@ $(srcdir)/tests/all.tcl` $(TESTFLAGS) -notfile gui.test \\',
      '\t\t-load "package ifneeded @PACKAGE_NAME@ @PACKAGE_VERSION@ [list load @PKG_LIB_FILE@]"',
    ].join('\n'),
    'tests/all.tcl': runner(),
    'tests/a.test': tests('loadTestedCommands\ntest a-1 {} greet $env(GREETING)\ntest a-2 {} {} {}'),
    'tests/gui.test': 'error',
  });
  t.strictSame(outcome(p.report()), ['tests/a.test: a-1=passed a-2=passed']);
  t.strictSame(totals(p.report(['--args', '-skip a-2'])), [1, 1, 0], 'given options join the inferred ones');
  t.strictSame(totals(p.report(['--env', 'GREETING=hello'])), [1, 0, 1]);
  t.notOk(p.exists('made.txt'));
});

t.test('an extension that is not built is said to be so', async (t) => {
  const p = project(t, {
    Makefile: 'all:\n\ttouch made.txt\n',
    'generic/fast.c': 'int Fast_Init(Tcl_Interp *interp) { return Tcl_PkgProvide(interp, "fast", "1.0"); }',
    'tests/a.test': tests('package require fast'),
  });
  t.match(p.run(), {
    code: 1,
    stderr: 'The extension fast is not built',
    stdout: /Hint: The extension fast is not built.*: make/,
  });
  t.notOk(p.exists('made.txt'));
});

t.test('tests are told from what is only named like them, and found where they are', async (t) => {
  const listed = (files) => project(t, files).run(['--list']).stdout.trim().split('\n');
  const real = tests('test a-1 {} {} {}');
  t.strictSame(listed({ 'tests/data.txt': '', 'test/a.test': real }), ['test/a.test']);
  t.strictSame(listed({ 'tests/data.txt': '', 'src/a.test': real }), ['src/a.test']);
  t.strictSame(listed({ 'tests/parser.tcl': real, 'tests/helpers.tcl': 'package require tcltest' }), [
    'tests/parser.tcl',
  ]);
  t.strictSame(
    listed({
      'a.test': `source test_helpers.tcl\n${real}`,
      'test_helpers.tcl': 'proc check {name} {test $name {} {} {}}',
      'test_script.tcl': 'exit 1',
      'examples/test_plot.tcl': 'vwait forever',
      'examples/b.test': real,
      'bench.test': 'puts [time {} 1000]',
    }),
    ['a.test', 'examples/b.test', 'test_script.tcl'],
  );
  t.match(project(t, { 'tests/data.txt': '' }).run(), {
    code: 1,
    stdout: 'No test file was found in tests/ or the root.',
  });
});

t.test(
  'a suite that needs a display gets one, or is told how to',
  { skip: !isInstalled('xvfb-run') || !isInstalled('wish') },
  async (t) => {
    const p = project(t, {
      'gui.tcl': 'package require Tk',
      'tests/a.test': tests('if {[catch {package require Tk}]} return\ntest a-1 {} {winfo exists .} 1'),
      'tests/b.test': tests('source gui.tcl\ntest b-1 {} {winfo exists .} 1'),
    });
    const result = p.report([], { env: { DISPLAY: undefined } });
    t.strictSame(outcome(result), ['tests/a.test: a-1=passed', 'tests/b.test: b-1=passed']);
    p.write('name.tcl', 'puts -nonewline [info nameofexecutable]');
    const env = { DISPLAY: undefined, PATH: '', TCLSH: p.plain(['name.tcl']).stdout };
    t.match(p.run([], { env }), {
      code: 1,
      stderr: 'apt install xvfb',
      stdout: /Hint: Tk needs a display.*apt install xvfb/,
    });
  },
);

t.test('files that share a scratch file give the serial result, and it is said', async (t) => {
  const sharing = (write) => {
    const file = (name) =>
      tests(
        `test ${name} {} {${write(name)}; after 700; set f [open scratch.txt]; string trim [read $f][close $f]} ${name}`,
      );
    return project(t, { 'tests/a.test': file('a'), 'tests/b.test': file('b') }).report(['-j', '2']);
  };
  const byTcl = sharing((name) => `set f [open scratch.txt w]; puts $f ${name}; close $f`);
  t.match(byTcl, {
    code: 0,
    report: { warnings: [/waited for another test file, since both write scratch.txt/] },
  });
  const byShell = sharing((name) => `exec sh -c {echo ${name} > scratch.txt}`);
  t.match(byShell, {
    code: 0,
    report: { warnings: [/failed beside other test files, which use scratch.txt too/] },
  });
});

t.test('a failure that has nothing to do with the other files is not tried again', async (t) => {
  const p = project(t, {
    'tests/a.test': tests(
      'test once {} {set seen [file exists seen.txt]; close [open seen.txt w]; set seen} 1',
    ),
    'tests/b.test': tests('test b-1 {} {after 200} {}'),
  });
  t.strictSame(totals(p.report(['-j', '2'])), [1, 0, 1]);
});
