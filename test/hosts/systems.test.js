// What differs between Windows and POSIX. Every test here runs on both, and `.ci/wine` runs them under Wine.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { outcome, runner } = require('../infer/suites');
const { eventually, isAlive } = require('../support/processes');
const { environment, project, TCLTEST, tclsh } = require('../support/project');
const { isWindows } = require('../support/tcl');
const { failures, hits, outcomes } = require('./outcome');

const crlf = (text) => text.replaceAll('\n', '\r\n');
const LIB = 'proc sign {n} {\n  if {$n < 0} {\n    return -1\n  }\n  return \\\n    1\n}\n';
const USES_LIB = `${TCLTEST}source lib/sign.tcl\ntest sign {} -body {sign 1} -result 1\n`;
const NOTES_PID = 'set f [open $argv w]; puts $f [pid]; close $f; after 600000';
const onWindows = isWindows ? {} : { skip: 'it is about Windows' };

t.setTimeout(300_000);

t.test('spaces, accents and CRLF, through every reporter, with nothing left behind', async (t) => {
  const p = project(t, {
    'my café/lib/sign.tcl': crlf(LIB),
    'my café/tests/a b.test': crlf(`${USES_LIB}test wrong {} -body {puts said; sign -1} -result 1\n`),
    'José Temp/kept': '',
  });
  const temp = p.at('José Temp');
  const reporters = ['html', 'lcov', 'cobertura', 'junit=junit.xml', 'tap=out.tap', 'github=github.txt'];
  const run = p.report([path.join('tests', '*.test'), ...reporters.flatMap((name) => ['--reporter', name])], {
    cwd: 'my café',
    env: { TMPDIR: temp, TEMP: temp, TMP: temp },
  });
  t.strictSame([run.code, run.report.warnings, outcomes(run)], [1, [], { 'tests/a b.test': 'failed' }]);
  t.strictSame(
    run.tests.map(({ name, line, file }) => [name, line, file]),
    [
      ['sign', 3, undefined],
      ['wrong', 4, undefined],
    ],
  );
  t.match(run.tests[1].output, /^said\r?\n/);
  const lib = p.at('my café/lib/sign.tcl');
  t.strictSame(Object.values(p.json('my café/coverage/coverage-final.json')[lib].s), [1, 2, 1, 1]);
  t.match(p.read('my café/coverage/lcov.info'), /^SF:.*lib.sign\.tcl\r?$/m);
  t.match(p.read('my café/coverage/cobertura-coverage.xml'), 'sign.tcl');
  t.match(p.read('my café/junit.xml'), 'tests/a b.test');
  t.match(p.read('my café/out.tap'), /not ok \d+ - wrong/);
  t.match(p.read('my café/github.txt'), 'file=tests/a b.test,line=4');
  const links = [...p.read('my café/coverage/html/index.html').matchAll(/href="(?!data:)([^"#]+)/g)].map(
    ([, to]) => to,
  );
  t.ok(links.length > 1);
  t.strictSame(
    links.filter((to) => to.includes('\\') || !p.exists(`my café/coverage/html/${decodeURIComponent(to)}`)),
    [],
  );
  t.strictSame(fs.readdirSync(temp), ['kept']);
});

t.test('a timeout ends a test and its child, and what is left running ends with its file', async (t) => {
  const p = project(t, {
    'wait.tcl': NOTES_PID,
    'hangs.test': `${TCLTEST}test hangs {} -body {exec [info nameofexecutable] wait.tcl child.pid}`,
    'leaves.test': `${TCLTEST}test leaves {} -body {
      exec [info nameofexecutable] wait.tcl left.pid &
      while {![file exists left.pid] || ![file size left.pid]} {after 20}
    }`,
  });
  t.strictSame(outcomes(p.report(['hangs.test', '--timeout', isWindows ? '6' : '2'])), {
    'hangs.test': `hangs ran for more than ${isWindows ? 6 : 2} s`,
  });
  t.strictSame(outcomes(p.report(['leaves.test'])), { 'leaves.test': 'passed' });
  for (const name of ['child.pid', 'left.pid']) t.ok(await eventually(() => !isAlive(p.read(name))), name);
});

t.test('processes that report at once lose nothing', async (t) => {
  const p = project(t, {
    'lib/sign.tcl': LIB,
    'child.tcl': `${TCLTEST}source lib/sign.tcl\nfor {set i 0} {$i < 100} {incr i} {test t$i {} -body {sign 1} -result 1}`,
    'a.test': `${TCLTEST}test children {} -body {
      foreach n {1 2 3} {lappend pipes [open |[list [info nameofexecutable] child.tcl]]}
      foreach pipe $pipes {read $pipe; close $pipe}
    }`,
  });
  t.strictSame(failures(p.report()), []);
  t.strictSame(hits(p, 'lib/sign.tcl'), [3, 300, 0, 300]);
});

t.test('an event is sent once, though the agent asks a question while it sends it', async (t) => {
  // On Windows, sending reads errorInfo, and the runner is asked to mend a stack that quotes a long command.
  const p = project(t, {
    'lib.tcl': `proc fails {} {\n  foreach x $missing {${'\n    set a 1'.repeat(20)}\n  }\n}\n`,
    'a.test': `${TCLTEST}source lib.tcl\ntest caught {} -body {catch fails} -result 1`,
  });
  const { tests } = p.report();
  t.strictSame([tests.map(({ name }) => name), hits(p, 'lib.tcl').slice(0, 3)], [['caught'], [1, 1, 0]]);
});

t.test("the agent gets each of the runner's answers", async (t) => {
  const p = project(t, { 'a.test': 'time {::tcl::_test::Ask is-nested} 300' });
  t.strictSame(outcomes(p.report(['--no-coverage'])), { 'a.test': 'passed' });
});

t.test('a file that a test holds open in its temporary folder fails nothing', async (t) => {
  const p = project(t, {
    'a.test': `${TCLTEST}test holds {} -body {open held w; file attributes held; list}`,
  });
  t.equal(p.run(['--cwd', 'temp']).code, 0);
});

t.test('cover and trace pass on output and exit code', async (t) => {
  const p = project(t, {
    'lib/sign.tcl': LIB,
    'main.tcl': 'source lib/sign.tcl\nputs [sign [lindex $argv 0]]\nexit 4\n',
  });
  t.match(p.run(['cover', '--', tclsh, 'main.tcl', '-5']), { code: 4, stdout: /^-1\r?\n$/ });
  t.strictSame(
    [hits(p, 'main.tcl'), hits(p, 'lib/sign.tcl')],
    [
      [1, 1, 1],
      [1, 1, 1, 0],
    ],
  );
  t.match(p.run(['trace', 'main.tcl', '5']), { code: 4, stderr: '→ ::sign n=5  at main.tcl:2' });
});

t.test('--safe, stubs and the recorders work', async (t) => {
  const p = project(t, { 'lib/sign.tcl': LIB, 'a.test': `${USES_LIB}vendor` });
  for (const flags of [[], ['--safe']]) {
    const run = p.report([...flags, '--stub-unknown', '--record', 'calls,variables']);
    t.strictSame([failures(run), run.report.warnings, run.report.stubs], [[], [], { vendor: 1 }]);
    t.strictSame(hits(p, 'lib/sign.tcl'), [1, 1, 0, 1]);
    t.match(p.json('coverage/calls.json').edges, [
      { callee: '::sign', calls: 1, sites: [{ file: 'a.test' }] },
    ]);
  }
});

t.test('watch mode reruns on a save', async (t) => {
  const p = project(t, { 'lib/sign.tcl': LIB, 'a.test': USES_LIB, 'b.test': `${TCLTEST}test b {} {} {}` });
  const child = p.start(['--watch', '--reporter', 'json=coverage/report.json']);
  let said = '';
  child.stdout.resume();
  child.stderr.on('data', (chunk) => (said += chunk));
  const cycles = (count) => eventually(() => said.split('Watching for changes').length > count);
  t.ok(await cycles(1));
  p.write('lib/sign.tcl', 'proc sign {n} {}');
  t.ok(await cycles(2));
  t.strictSame(outcomes({ report: p.json('coverage/report.json') }), { 'a.test': 'failed' });
  child.kill();
  await new Promise((done) => child.on('close', done));
});

t.test("a bare run finds the project's package and runner, and init writes them down", async (t) => {
  const p = project(t, {
    'my café/lib/sign.tcl': crlf(`${LIB}package provide sign 1\n`),
    'my café/lib/pkgIndex.tcl': crlf('package ifneeded sign 1 [list source [file join $dir sign.tcl]]\n'),
    'my café/tests/all.tcl': crlf(runner('-skip off')),
    'my café/tests/a.test': crlf(
      `${TCLTEST}package require sign\ntest sign {} {sign 1} 1\ntest off {} {} 1\ncleanupTests\n`,
    ),
  });
  const cwd = 'my café';
  t.strictSame(outcome(p.report([], { cwd })), ['tests/a.test: sign=passed off=skipped']);
  t.equal(p.run(['init'], { cwd }).code, 0);
  t.hasStrict(p.json('my café/tcl-test.json'), { runner: ['tests/all.tcl'], lib: ['lib'] });
});

t.test('mutate ends an endless mutant that holds a file open, and leaves nothing behind', async (t) => {
  const source = crlf('proc down {n} {\n  while {$n} {incr n -1}\n  set ::done 1\n}\n');
  const p = project(t, {
    'my café/lib.tcl': source,
    'my café/a.test': `${TCLTEST}source lib.tcl\nopen held w\ntest down {} {down 3; list} {}\ncleanupTests\n`,
    'José Temp/kept': '',
  });
  const temp = p.at('José Temp');
  const given = { cwd: 'my café', env: { TMPDIR: temp, TEMP: temp, TMP: temp }, timeout: 280_000 };
  const { code, stderr } = p.run(['mutate', '-j', '1', '--reporter', 'html'], given);
  t.equal(code, 0, stderr);
  const { mutants } = p.json('my café/coverage/mutation.json').files['lib.tcl'];
  const status = (start) => mutants.find(({ description }) => description.startsWith(start)).status;
  t.strictSame(['incr n -1 is removed', 'set ::done 1'].map(status), ['Timeout', 'Survived']);
  t.strictSame([p.read('my café/lib.tcl'), p.exists('my café/held')], [source, false]);
  t.strictSame(fs.readdirSync(temp), ['kept']);
});

t.test("the rerun command works in the system's shell", async (t) => {
  const names = ['a b', 'a&b|c', '%PATH% $x', 'a"b\\', 'a[1],*'];
  const tests = names.map(
    (name, n) => `test [binary format H* ${Buffer.from(name).toString('hex')}] {} {} ${n}\n`,
  );
  const p = project(t, { 'my tests/a.test': `${TCLTEST}${tests.join('')}test a {} {} {}` });
  const commands = [...p.run(['--no-coverage']).stdout.matchAll(/Rerun: (.*)/g)].map(
    ([, command]) => command,
  );
  const rerun = commands.flatMap((command) => {
    const options = { shell: true, cwd: p.root, env: environment(), encoding: 'utf8' };
    const { tests } = JSON.parse(spawnSync(`${command} --reporter json`, options).stdout).files[0];
    return tests.filter(({ status }) => status !== 'skipped').map(({ name }) => name);
  });
  t.strictSame(rerun, names);
});

t.test('letter case, drive letters and backslashes name the same files', onWindows, async (t) => {
  const p = project(t, {
    'Project/lib/sign.tcl': LIB,
    'Project/Setup.tcl': '',
    'Project/Tests/Check.tcl': USES_LIB.replace('lib/sign', 'LIB/Sign'),
  });
  const run = p.report(['TESTS\\check.TCL', '--setup', 'SETUP.tcl', '--include', 'LIB\\*.TCL'], {
    cwd: p.at('Project').toLowerCase(),
  });
  t.strictSame([outcomes(run), run.report.warnings], [{ 'Tests/Check.tcl': 'passed' }, []]);
  const coverage = p.json('Project/coverage/coverage-final.json');
  t.strictSame(Object.keys(coverage), [p.at('Project/lib/sign.tcl')]);
  t.strictSame(Object.values(Object.values(coverage)[0].s), [1, 1, 0, 1]);
});

t.test('the interpreter may be a batch file, or have a version in its name', onWindows, async (t) => {
  const p = project(t, {
    'lib/sign.tcl': LIB,
    'a.test': USES_LIB,
    'where.tcl': 'puts -nonewline [info library]',
  });
  const library = p.plain(['where.tcl']).stdout;
  p.write('Vendor Tools/tool.bat', crlf(`@echo off\nset TCL_LIBRARY=${library}\n${tclsh} %2\n`));
  for (const command of ['tclsh86t.exe', `"${p.at('Vendor Tools/tool.bat')}" -batch`]) {
    t.strictSame(outcomes(p.report(['--tclsh', command])), { 'a.test': 'passed' }, command);
    t.strictSame(hits(p, 'lib/sign.tcl'), [1, 1, 0, 1]);
  }
  t.match(p.run(['--tclsh', 'absent']), { code: 2, stderr: 'cannot find the interpreter absent' });
});
