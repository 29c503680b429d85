// Each hint stands under its own failure, and its command works when pasted into a shell.
const { spawnSync } = require('node:child_process');
const t = require('tap');
const { isInstalled } = require('../../dist/runner/infer/display');
const { environment, project } = require('../support/project');
const { tests } = require('./suites');

t.setTimeout(300_000);

const env = { DISPLAY: undefined };
const index = 'package ifneeded app 1.0 {package provide app 1.0; proc app {} {return 1}}';
const CASES = {
  'a relative path': [
    { 'tests/a b.test': tests('source ../lib.tcl\ntest a {} {} {}'), 'lib.tcl': '' },
    /found from the folder/,
  ],
  'a package in the root': [
    { 'pkgIndex.tcl': index, 'a.test': tests('package require app\ntest a {} app 1') },
    /is in the root\./,
  ],
  'a package with no index': [
    {
      'my src/app.tcl': 'package provide app 2.0',
      'a.test': tests('package require app 2\ntest a {} {} {}'),
    },
    /no pkgIndex.tcl lists it/,
  ],
  'no -load script': [
    { 'lib/pkgIndex.tcl': index, 'a.test': tests('loadTestedCommands\ntest a {} app 1') },
    /no -load script/,
  ],
  'no -load script and no package': [
    { "it's/app.tcl": 'proc app {} {return 1}', 'a.test': tests('loadTestedCommands\ntest a {} app 1') },
    /no -load script/,
  ],
  'no -load script, in a file that does not read argv': [
    {
      'app.tcl': 'proc app {} {return 1}',
      'a.test': tests('configure -verbose b\nloadTestedCommands\ntest a {} app 1'),
    },
    /no -load script/,
  ],
  'no tcltest': [{ 'a.test': 'test a {} {} {}', 'b.test': 'test b {} {} {}' }, /expects tcltest/],
  ...(isInstalled('xvfb-run') &&
    isInstalled('wish') && {
      'no display': [{ 'a.test': tests('package require Tk\ntest a {} {} {}') }, /needs a display/],
    }),
};

for (const [name, [files, text]] of Object.entries(CASES)) {
  t.test(name, async (t) => {
    const p = project(t, files);
    const [, hint, command] = /Hint: (.*) Try: (.*)/.exec(p.run(['--no-infer'], { env }).stdout) ?? [];
    t.match(hint, text);
    const pasted = spawnSync('sh', ['-c', command], { cwd: p.root, env: environment(env), encoding: 'utf8' });
    const count = Object.keys(files).filter((path) => path.endsWith('.test')).length;
    t.match(pasted, { status: 0, stdout: new RegExp(`^Tests +${count} passed$`, 'm') });
  });
}

t.test('a package that is not in the tree is said not to be', async (t) => {
  t.match(
    project(t, { 'a.test': 'package require absent' }).run().stdout,
    'Hint: The package absent is not in this project.',
  );
});

t.test('a package that is installed in another version is not said to be missing', async (t) => {
  t.match(
    project(t, { 'a.test': 'package require msgcat 99' }).run().stdout,
    'no installed version of it satisfies 99.',
  );
});

t.test('an extension that is not built is named, though it provides no package or has a DLL', async (t) => {
  const p = project(t, {
    Makefile: 'all:\n',
    'pkgIndex.tcl': 'package ifneeded fast 1 [list load $dir/fast[info sharedlibextension]]',
    [process.platform === 'win32' ? 'other/fast.so' : 'other/fast.dll']: '',
    'src/fast.c': 'int Fast_Init(Tcl_Interp *interp) { Tcl_InitStubs(interp, "8.5", 0); }',
    'a.test': tests('package require fast'),
  });
  t.match(p.run(), {
    stdout: 'Hint: The extension fast is not built, and tcl-test builds nothing. Build it first: make',
    stderr: 'The extension fast is not built in this tree',
  });
});

t.test('the hint for a timeout is under the test that timed out', async (t) => {
  const p = project(t, { 'a.test': tests('test quick {} {expr 1} 2\ntest stuck {} {after 60000} {}') });
  const [, quick, stuck] = p.run(['--timeout', '1']).stdout.split(/^✗ a.test:\d/m);
  t.notMatch(quick, 'Hint');
  t.match(stuck, /Hint: If it is only slow.* a.test --timeout 10\n/);
});

t.test('a command that this tcltest lacks is not put down to tcltest being absent', async (t) => {
  const p = project(t, { 'tests/a.test': 'package require tcltest\n::tcltest::noSuchCommand' });
  const { report } = p.report();
  t.strictSame([report.files[0].hint, report.warnings], [undefined, []]);
});

t.test('what the build has yet to write is said not to be built', async (t) => {
  const p = project(t, {
    Makefile: 'NAME = app\ntm/$(NAME)-1.0.tm: app.in\n\tcp $< $@\n',
    'pkgIndex.tcl.in': 'package ifneeded Kit 1.0 [list source $dir/kit.tcl]',
    'kit.tcl.in': 'package provide Kit @PACKAGE_VERSION@',
    'win/kit.tcl': 'package provide Kit 0.9',
    'a.test': tests('source tm/app-1.0.tm'),
    'b.test': tests('package require Kit\ntest b {} {} {}'),
  });
  t.match(
    p.report().report.files.map(({ hint }) => hint),
    [/^tm.app-1.0.tm is not built/, /^The package Kit is not built/],
  );
});
