// Wrappers and makefiles that set TCL_LIBRARY themselves, and hosts that cannot take the agent.
const fs = require('node:fs');
const t = require('tap');
const { project, TCLTEST, tclsh } = require('../support/project');
const { HOSTS, needs } = require('./installed');
const { failures, hits, outcomes } = require('./outcome');

const LIB = 'proc double {n} {\n  expr {2 * $n}\n}\n';
const SUITE = `${TCLTEST}source lib.tcl\ntest double {} -body {double 2} -result 4\ncleanupTests\n`;

/** A project whose `./tool` starts a host with Tcl's real library, as a vendor's launcher does. */
function wrapped(t, files, host = tclsh, prefix = '') {
  const p = project(t, { 'lib.tcl': LIB, 'where.tcl': 'puts -nonewline [info library]', ...files });
  const library = p.plain(['where.tcl']).stdout;
  p.write('tool', `#!/bin/sh\nexec ${prefix} env TCL_LIBRARY='${library}' ${host} "$@"\n`);
  p.write('Makefile', `test:\n\t@TCL_LIBRARY='${library}' ${tclsh} $(SCRIPT)\n`);
  fs.chmodSync(p.at('tool'), 0o755);
  return p;
}

t.setTimeout(300_000);

t.test('--tclsh measures through a wrapper, and so do its children', async (t) => {
  const files = {
    'child.tcl': 'source lib.tcl\nputs [double 4]\n',
    'a.test': `${TCLTEST}source lib.tcl
      test process {} -body {exec [info nameofexecutable] child.tcl} -result 8
      test interp {} -body {[interp create] eval {source lib.tcl; double 1}} -result 2`,
  };
  for (const prefix of ['', 'env -i "PATH=$PATH"']) {
    const p = wrapped(t, files, tclsh, prefix);
    fs.mkdirSync(p.at('a $temp [é]'));
    const run = p.report(['--tclsh', './tool'], { env: { TMPDIR: p.at('a $temp [é]') } });
    t.strictSame([failures(run), run.report.warnings, run.tests.length], [[], [], 2]);
    t.strictSame(
      [hits(p, 'lib.tcl'), hits(p, 'child.tcl')],
      [
        [3, 2],
        [1, 1],
      ],
    );
  }
});

t.test('a wrapper of OpenSTA is followed too', needs('sta'), async (t) => {
  const p = wrapped(t, { 'a.test': SUITE }, HOSTS.sta);
  t.strictSame(failures(p.report(['--tclsh', './tool'])), []);
  t.strictSame(hits(p, 'lib.tcl'), [1, 1]);
});

t.test("cover measures a wrapper's script, and gives it its arguments", async (t) => {
  const p = wrapped(t, { 'main.tcl': 'source lib.tcl\nputs "$argv0 [double {*}$argv]"\n' });
  t.match(p.run(['cover', '--', './tool', 'main.tcl', '3']), { code: 0, stdout: /^main.tcl 6\n$/ });
  t.strictSame(
    [hits(p, 'main.tcl'), hits(p, 'lib.tcl')],
    [
      [1, 1],
      [1, 1],
    ],
  );
});

t.test('cover gets past a makefile by way of tcltest, and the program sees no change', async (t) => {
  const p = wrapped(t, {
    'all.tcl': `puts [package require tcltest]
      puts [list [package provide tcltest] [package versions tcltest] [tcl::tm::path list] [array names env *TM_PATH]]
      ${SUITE}`,
  });
  const run = p.run(['cover', '--', 'make', 'test', 'SCRIPT=all.tcl']);
  t.strictSame([run.code, run.stdout], [0, p.plain(['all.tcl']).stdout]);
  t.strictSame(hits(p, 'lib.tcl'), [1, 1]);
  t.match(run.stderr, 'all.tcl was started with a TCL_LIBRARY of its own');
});

t.test('a tcltest of another version than was foreseen still loads', async (t) => {
  const p = wrapped(t, {
    'all.tcl': `${SUITE}puts [package provide tcltest]`,
    'tclsh-new': `#!/bin/sh\necho 'puts "[info tclversion] 2.99"' | ${tclsh}\n`,
  });
  fs.chmodSync(p.at('tclsh-new'), 0o755);
  const run = p.run(['cover', '--', 'make', 'test', 'SCRIPT=all.tcl'], { env: { TCLSH: './tclsh-new' } });
  t.strictSame([run.code, run.stdout], [0, p.plain(['all.tcl']).stdout]);
  t.strictSame(hits(p, 'lib.tcl'), [1, 1]);
});

t.test('cover says how to reach a script that it could not, and that works', async (t) => {
  const main = 'source lib.tcl\nputs [double 1]\n';
  const p = wrapped(t, { 'main.tcl': main });
  const cover = (...command) => p.run(['cover', '--include', '*.tcl', '--', ...command]);
  const [, line] = /Nothing was measured: .*TCL_LIBRARY.*with: (.*)/.exec(
    cover('make', 'SCRIPT=main.tcl').stderr,
  );
  p.write('main.tcl', `${line}\n${main}`);
  const run = cover('make', '-s', 'SCRIPT=main.tcl');
  t.strictSame([run.stdout, hits(p, 'lib.tcl'), hits(p, 'main.tcl')], ['2\n', [1, 1], undefined]);
  t.match(run.stderr, 'main.tcl was not measured');
  t.strictSame(
    [cover(tclsh, 'main.tcl').stdout, hits(p, 'lib.tcl')],
    ['2\n', [1, 1]],
    'it is harmless elsewhere',
  );
});

t.test('cover --setup runs once before each script, but not for what a test starts', async (t) => {
  const p = wrapped(t, {
    'setup.tcl': 'incr ::prepared',
    'child.tcl': 'puts [info exists prepared]',
    'main.tcl': 'package require tcltest\nputs "$prepared [exec [info nameofexecutable] child.tcl]"',
  });
  for (const command of [
    [tclsh, 'main.tcl'],
    ['./tool', 'main.tcl'],
    ['make', '-s', 'SCRIPT=main.tcl'],
  ])
    t.equal(p.run(['cover', '--setup', 'setup.tcl', '--', ...command]).stdout, '1 0\n', command[0]);
});

t.test("cover --setup waits for a host's commands", needs('sta'), async (t) => {
  const p = project(t, {
    'setup.tcl': 'lappend seen [info commands get_clocks]',
    'main.tcl': 'puts $seen\n',
  });
  const run = p.run(['cover', '--setup', 'setup.tcl', '--', ...HOSTS.sta.split(' '), 'main.tcl']);
  t.strictSame([run.stdout, hits(p, 'main.tcl')], ['get_clocks\n', [1]]);
});

t.test("OpenSTA's messages name the file and line that they would without us", needs('sta'), async (t) => {
  const p = project(t, {
    'a.test': `${TCLTEST}catch get_clocks message; puts $message\n\ntest a {} -body {\n  catch get_clocks message\n  puts $message\n}\n`,
  });
  const [sta, ...flags] = HOSTS.sta.split(' ');
  const plain = p.run(['cover', '--', sta, ...flags, 'a.test']).stdout;
  t.match(plain, /^Error: a.test, 2 .*\nError: a.test, 7 /);
  t.equal(p.report(['--tclsh', HOSTS.sta]).report.files[0].output, plain);
});

t.test('a script that make gives to Yosys is named as not measured', needs('yosys'), async (t) => {
  const p = project(t, {
    'lib.tcl': LIB,
    'flow.tcl': 'source lib.tcl\ndouble 1\n',
    Makefile: 'all:\n\tyosys -q -c flow.tcl\n',
  });
  const { stderr } = p.run(['cover', '--', 'make', '-s']);
  t.strictSame(stderr.match(/^!.*/gm), [
    '! flow.tcl was not measured where another program started Yosys on it. Put `tcl-test cover --` right before `yosys`.',
  ]);
  t.strictSame(hits(p, 'lib.tcl'), [1, 1]);

  p.write('flow.tcl', 'yosys log alone\n');
  t.match(p.run(['cover', '--', 'make', '-s']).stderr, /^No coverage: no source file could be measured\.$/m);
});

t.test('Jim is judged by its TAP and its exit code', needs('jimsh'), async (t) => {
  const p = project(t, {
    'setup.tcl': 'set name given',
    'error.test': 'error boom',
    'exit.test': 'exit 3',
    'failed.test': 'puts "not ok 1\\n1..1"',
    'harness.test': 'package require tcltest\ntest a {} {list 1} 2',
    'passed.test': 'puts "ok 1 - $name [file tail $argv0]\\n1..1"',
    'short.test': 'puts "1..2\\nok 1"',
  });
  const run = p.report(['--tclsh', 'jimsh', '--setup', 'setup.tcl']);
  t.match(outcomes(run), {
    'error.test': 'boom',
    'exit.test': 'the script exited with code 3',
    'failed.test': 'failed',
    'harness.test': /tcltest/,
    'passed.test': 'passed',
    'short.test': /2/,
  });
  t.strictSame(
    run.report.files.filter(({ status }) => status === 'passed').map(({ tests }) => tests[0].name),
    ['given passed.test'],
  );
  t.match(run.report.warnings, [/^Nothing was measured: the interpreter is not Tcl 8.5 or later/]);
});

t.test('Jim runs no file that asks for what it cannot give', needs('jimsh'), async (t) => {
  const p = project(t, { 'a.test': 'close [open made w]' });
  for (const flags of [['--safe'], ['--stub', 'open']])
    t.match(outcomes(p.report(['--tclsh', 'jimsh', ...flags]))['a.test'], 'needs Tcl 8.5 or later');
  t.notOk(p.exists('made'));
});
