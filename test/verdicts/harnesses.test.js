// Harnesses other than tcltest give results test by test, under `run` and under `cover`.
const { execFileSync } = require('node:child_process');
const fc = require('fast-check');
const t = require('tap');
const { HOSTS, needs } = require('../hosts/installed');
const { project, tclsh, TCLTEST } = require('../support/project');
const { PatternTests } = require('../../dist/runner/verdicts/harnesses/patterns');

const results = (tests) => tests.map(({ name, status }) => `${status} ${name}`);
const byPath = ({ files }) => Object.fromEntries(files.map((file) => [file.path, results(file.tests)]));

/** Under `cover` standard output is the command's, so the report goes to a file. */
function covered(p, flags, command) {
  const run = p.run(['cover', ...flags, '--reporter', 'json=report.json', '--', ...command]);
  return { ...run, report: p.json('report.json') };
}

const OWN = ['--pass-on', '^good (?<name>.+)', '--fail-on', '^bad (?<name>\\S+)', '--skip-on', '^later'];

t.test('each line that a pattern matches is a test', async (t) => {
  const p = project(t, {
    'a_test.tcl':
      'puts "good sum"; puts "got 3"; puts stderr "bad \\x1b\\[31mproduct\\x1b\\[0m here"; puts "later: union"\n',
    'crash_test.tcl': 'puts "good first"; exit 3\n',
    'silent_test.tcl': 'puts nothing\n',
  });
  const { report, code, tests } = p.report(OWN);
  const expected = ['passed sum', 'failed product', 'skipped later: union'];
  t.strictSame(byPath(report), {
    'a_test.tcl': expected,
    'crash_test.tcl': ['passed first'],
    'silent_test.tcl': [],
  });
  t.strictSame(
    report.files.map(({ status }) => status),
    ['failed', 'error', 'empty'],
  );
  t.equal(tests[1].output, 'got 3\nbad product here\n');
  t.equal(code, 1);

  const cover = covered(p, OWN, [tclsh, 'a_test.tcl']);
  t.strictSame(results(cover.report.files[0].tests).sort(), expected.toSorted());
  t.equal(cover.stdout, 'good sum\ngot 3\nlater: union\n');
  t.equal(cover.code, 1);
  t.equal(covered(p, OWN, [tclsh, 'silent_test.tcl']).code, 1, 'no test ran');
  t.equal(covered(p, OWN, [tclsh, 'crash_test.tcl']).code, 3);
});

t.test('a pattern never makes a pass of a line that --fail-on matches', async (t) => {
  const patterns = { passOn: [/a/], skipOn: [/b/], failOn: [/c/] };
  const line = fc.string({ unit: fc.constantFrom('a', 'b', 'c', ' ', '\x1b', '[', 'm') });
  fc.assert(
    fc.property(line, (text) => {
      const reader = new PatternTests(patterns);
      reader.accept(`${text} c`);
      return reader.tests.length === 1 && reader.tests[0].status === 'failed' && reader.tests[0].name !== '';
    }),
    { seed: 7 },
  );
  t.pass();
});

t.test('--golden compares the output with the file beside the script', async (t) => {
  const p = project(t, {
    'test/same.tcl': 'puts one; puts stderr two\n',
    'test/same.ok': 'one\r\ntwo\r\n',
    'test/other.tcl': 'puts one; puts three\n',
    'test/other.ok': 'one\ntwo\n',
    'test/dies.tcl': 'puts one; error stop\n',
    'test/dies.ok': 'one\n',
    'test/support.tcl': 'error "not a test"\n',
    'test/real.test': `${TCLTEST}test a {} -body {puts x}\n`,
  });
  const statuses = ({ report }) =>
    Object.fromEntries(report.files.map(({ path, status }) => [path.slice(5), status]));
  const first = p.report(['--golden', '.ok']);
  t.strictSame(statuses(first), {
    'dies.tcl': 'error',
    'other.tcl': 'failed',
    'real.test': 'passed',
    'same.tcl': 'passed',
  });
  t.hasStrict(first.report.files[1].tests[0].failure, {
    message: 'the output differs from test/other.ok, first on line 2',
    expected: 'one\ntwo\n',
    actual: 'one\nthree\n',
  });
  t.equal(covered(p, ['--golden', 'ok'], [tclsh, 'test/other.tcl']).code, 1);
  t.equal(covered(p, ['--golden', 'ok'], [tclsh, 'test/same.tcl']).code, 0);

  const updated = p.report(['--golden', '.ok', '--update']);
  t.equal(statuses(updated)['other.tcl'], 'passed');
  t.strictSame(updated.report.warnings, ['test/other.tcl: --update rewrote test/other.ok.']);
  t.strictSame(
    ['other', 'same', 'dies'].map((name) => p.read(`test/${name}.ok`)),
    ['one\nthree\n', 'one\r\ntwo\r\n', 'one\n'],
  );
  t.notOk(p.exists('test/real.ok') || p.exists('test/support.ok'));

  p.write('new.tcl', 'puts new\n');
  t.match(p.report(['new.tcl', '--golden', '.ok']).tests[0].failure.message, 'there is no new.ok');
  t.equal(p.run(['new.tcl', '--golden', '.ok', '--update']).code, 0);
  t.equal(p.read('new.ok'), 'new\n');
  t.match(p.run(['--update']), { code: 2, stderr: /--golden/ });
  t.match(p.run(['--golden', '.tcl']), { code: 2, stderr: /hold code/ });
});

t.test('a golden file holds what the host prints by itself', needs('sta'), async (t) => {
  const p = project(t, { 'a.tcl': 'puts before\nread_liberty absent.lib\nputs after\n' });
  const [program, ...flags] = HOSTS.sta.split(' ');
  p.write('a.ok', execFileSync(program, [...flags, 'a.tcl'], { cwd: p.root }));
  t.match(p.read('a.ok'), 'absent.lib');
  const run = (...flags) => p.report(['--tclsh', HOSTS.sta, '--golden', '.ok', ...flags]);
  const compared = run();
  t.strictSame([compared.code, compared.report.warnings], [0, []], 'the error is meant');
  t.match(
    run('--update').report.warnings,
    [/passed over an error at a.tcl:2/],
    'an update takes no error unseen',
  );
  p.write('a.tcl', 'puts before\n');
  t.equal(run().code, 1);
});

t.test('DejaGnu', needs('runtest'), async (t) => {
  const p = project(t, {
    'calc.tcl': 'proc add {a b} {expr {$a + $b}}\n',
    'testsuite/config/unix.exp': 'source $srcdir/../calc.tcl\n',
    'testsuite/calc.a/first.exp': 'set shared [add 1 2]\npass one\nunsupported two\nuntested three\n',
    'testsuite/calc.a/second.exp': `if {$shared == 3} {pass shared}
      setup_xfail *-*-*; fail expected
      setup_kfail bug/1 *-*-*; fail known
      setup_xfail *-*-*; pass surprise
      fail plain
      perror "no answer"; pass doubtful`,
    'testsuite/calc.b/third.exp': 'pass before\nnosuch\npass after\n',
  });
  const check = ({ report, code }) => {
    const [first, second, third] = report.files;
    t.strictSame(results(first.tests), ['passed one', 'skipped two', 'skipped three']);
    t.strictSame(
      second.tests.map(({ status }) => status),
      ['passed', 'skipped', 'skipped', 'failed', 'failed', 'failed'],
    );
    t.match(second.tests[5].failure.message, /^UNRESOLVED: .* after ERROR: no answer$/);
    t.strictSame(
      second.tests.map(({ line }) => line),
      [1, 2, 3, 4, 5, 6],
    );
    t.hasStrict(third, {
      path: 'testsuite/calc.b/third.exp',
      error: { message: 'invalid command name "nosuch"', line: 2 },
    });
    t.strictSame(
      report.files.map(({ status }) => status),
      ['passed', 'failed', 'error'],
    );
    t.equal(p.json('coverage/coverage-final.json')[p.at('calc.tcl')].f[0], 1);
    t.not(code, 0);
  };
  check(p.report());
  t.notOk(p.exists('calc.sum'), 'run leaves nothing behind');
  check(covered(p, [], ['runtest', '--tool', 'calc', '--srcdir', 'testsuite']));
  const one = p.report(['testsuite/calc.a/first.exp']);
  t.strictSame([one.code, one.tests.length], [0, 3]);
});

t.test("a script that prints DejaGnu's lines is read as DejaGnu", async (t) => {
  const { report } = project(t, {
    'a.test': 'puts "PASS: one\\nXFAIL: two\\nXPASS: three"\n',
    'b.test': 'puts "PASS: one\\nPASS: two"\n',
  }).report();
  t.strictSame(byPath(report), {
    'a.test': ['passed one', 'skipped two', 'failed three'],
    'b.test': ['passed b.test'],
  });
});

t.test("cover reports tcltest's results, and passes the exit code on", async (t) => {
  const p = project(t, { 'a.test': `${TCLTEST}test a {} -body {list}\ntest b {} -body {list 1}\n` });
  const { report, code, stderr } = covered(p, [], [tclsh, 'a.test']);
  t.strictSame(byPath(report), { 'a.test': ['passed a', 'failed b'] });
  t.strictSame([code, report.ok, p.run(['report']).code], [0, false, 1]);
  t.match(stderr, 'exited with 0 though tests failed');
});
