// A pass needs evidence. Each way to pass without any has a test here, beside the innocent script that looks like it.
const t = require('tap');
const { project, TCLTEST } = require('../support/project');
const { needsPosix } = require('../support/tcl');

const passing = (name) => `test ${name} {} -body {list 1} -result 1\n`;
const CHECK = 'proc check {a b} {\n if {$a != $b} {puts wrong; exit}\n}\n';
const TOOL = 'proc double {n} {expr {2 * $n}}\nif {![llength $::argv]} {puts usage; exit}\n';

/** Runs the files in one go, and gives each one's result by its name. */
function verdicts(t, files, flags = []) {
  const run = project(t, files).report(flags);
  const byName = Object.fromEntries(run.report.files.map((file) => [file.path.replace(/\.test$/, ''), file]));
  const statuses = Object.fromEntries(Object.entries(byName).map(([name, { status }]) => [name, status]));
  return { ...run, byName, statuses };
}

for (const flags of [[], ['--no-coverage']]) {
  t.test(`an exit before the end of the file is red ${flags}`, async (t) => {
    const { statuses, byName, code } = verdicts(
      t,
      {
        'tool.tcl': TOOL,
        'finish.tcl': 'proc finish {} {exit 0}\n',
        'before.test': `source tool.tcl\n${TCLTEST}${passing('a')}`,
        'between.test': `${TCLTEST}${passing('a')}source tool.tcl\n${passing('b')}cleanupTests\n`,
        'one-line.test': `${TCLTEST}source tool.tcl; ${passing('a')}`,
        'nested.test': `${TCLTEST}namespace eval n {\n source tool.tcl\n ${passing('a')}}\n`,
        'by-proc.test': 'source finish.tcl\nfinish\nif {1 != 2} {exit 1}\n',
        'own-proc.test': `${CHECK}check 1 1\ncheck 1 2\ncheck 2 2\n`,
        'own-proc-last.test': 'proc main {} {\n exit 0\n}\nif {1 != 1} {exit 1}\nmain\n',
        'own-proc-guard.test': 'proc skip {} {\n exit 0\n}\nif {![file exists absent]} skip\nexec absent\n',
        'own-script.test': 'if {[string length ab] != 2} {exit 1}\nexit 0\nexec absent\n',
        'own.test': `${TCLTEST}${passing('a')}exit\n${passing('b')}`,
        'loop.test': 'foreach file {tool.tcl other.tcl} {\n source $file\n}\n',
        'last.test': `${TCLTEST}${passing('a')}exit 0\n`,
        'last-by-proc.test': `${TCLTEST}source finish.tcl\n${passing('a')}finish\nnamespace delete x\nreturn\n`,
        'program-last.test': 'set argv {}\nsource tool.tcl\n',
        'stubbed.test': `${TCLTEST}rename exit real; proc exit args {}\nsource tool.tcl\n${passing('a')}rename exit {}; rename real exit\n`,
        'check-passed.test': 'if {1 + 1 == 2} {exit 0}\nputs wrong\nexit 1\n',
        'other-arm.test': `${TCLTEST}${passing('a')}if 1 {exit 0} else {\n${passing('b')}}\n`,
      },
      flags,
    );
    t.strictSame(statuses, {
      before: 'error',
      between: 'error',
      'one-line': 'error',
      nested: 'error',
      'by-proc': 'error',
      'own-proc': 'error',
      'own-proc-last': 'passed',
      'own-proc-guard': 'empty',
      'own-script': 'passed',
      own: 'error',
      loop: 'error',
      last: 'passed',
      'last-by-proc': 'passed',
      'program-last': 'passed',
      stubbed: 'passed',
      'check-passed': 'passed',
      'other-arm': 'passed',
    });
    t.hasStrict(byName.between.error, {
      kind: 'exit',
      message: 'exit 0 at tool.tcl:2 ended between.test on line 3, before the rest of it had run',
      file: 'tool.tcl',
      line: 2,
    });
    t.equal(byName.own.error.message, 'exit 0 at own.test:3 ended the file, so 1 later test never ran');
    t.equal(code, 1);
  });
}

t.test('a file that checks nothing is empty, and says why', async (t) => {
  const { byName, code } = verdicts(t, {
    'blank.test': '',
    'comments.test': '# later\n\n',
    'guard.test': `if {[catch {package require Absent}]} {\n puts "no Absent"\n return\n}\n${TCLTEST}${passing('a')}`,
    'guard-exit.test': `${TCLTEST}if {![file exists absent]} {exit 0}\n${passing('a')}`,
    'guard-script.test': 'if {![file exists absent]} {\n return\n}\nif {[exec absent] ne "x"} {exit 1}\n',
    'helper.test':
      'package require msgcat\nnamespace eval h {\n variable n 0\n proc p {} {exit 1}\n}\nputs loaded\n',
    'data.test': 'set port 80\narray set hosts {a b}\n',
    'unguarded.test': 'if {[file exists absent]} return\nproc p {} {return 1}\nif {[p] != 1} {exit 1}\n',
    'checks-elsewhere.test': 'proc check {a b} {if {$a != $b} {exit 1}}\nsource checks.tcl\n',
    'checks.tcl': 'check 1 1\n',
  });
  const reasons = Object.entries(byName).map(([name, file]) => [name, file.emptyReason ?? file.status]);
  t.strictSame(Object.fromEntries(reasons), {
    blank: 'it is empty',
    comments: 'it holds only comments',
    guard: 'it ended before it loaded tcltest',
    'guard-exit': 'it exited at guard-exit.test:2, before any test',
    'guard-script': 'it returned at guard-script.test:2, before any test',
    helper: 'it only defines commands',
    data: 'it only sets variables',
    unguarded: 'passed',
    'checks-elsewhere': 'passed',
  });
  t.hasStrict(byName.guard, { status: 'empty', output: 'no Absent\n' });
  t.strictSame(byName.guard.tests, []);
  t.equal(code, 0, 'beside real tests');
  t.equal(project(t, { 'a.test': 'proc p {} {}\n' }).run().code, 1, 'alone');
});

t.test('tests that a deliberate end leaves out are named', async (t) => {
  const { byName, code, report } = verdicts(t, {
    'returns.test': `${TCLTEST}${passing('a')}if 1 return\n${passing('b')}${passing('c')}`,
    'exits.test': `${TCLTEST}${passing('a')}if 1 {cleanupTests; exit}\n${passing('b')}`,
    'whole.test': `${TCLTEST}${passing('a')}if 0 {\n${passing('b')}}\ncleanupTests\nreturn\n`,
  });
  t.strictSame(byName.returns.remarks, ['it ended before line 4, so 2 later tests never ran']);
  t.strictSame(byName.exits.remarks, ['it ended at exits.test:3, so 1 later test never ran']);
  t.equal(byName.whole.remarks, undefined);
  t.equal(code, 0);
  t.equal(report.ok, true);
});

t.test('a background error is red unless the program handles it', async (t) => {
  const body = 'test a {} -body {after 0 {error broken}; update} -result {}\n';
  const { statuses, byName } = verdicts(t, {
    'unhandled.test': TCLTEST + body,
    'in-child.test': 'interp create c\nc eval {after 0 {error broken}; update}\n',
    'handler-fails.test': `${TCLTEST}proc bgerror {message} {error again}\n${body}`,
    'bgerror.test': `${TCLTEST}proc bgerror {message} {rename bgerror {}}\n${body}`,
    'interp-bgerror.test': `${TCLTEST}interp bgerror {} list\n${body}`,
    'program.test': `${TCLTEST}test a {} -body {catch {exec [interpreter] << {after 0 {error x}; update}}} -result 1\n`,
  });
  t.strictSame(statuses, {
    unhandled: 'error',
    'in-child': 'error',
    'handler-fails': 'error',
    bgerror: 'passed',
    'interp-bgerror': 'passed',
    program: 'passed',
  });
  t.equal(byName.unhandled.error.message, 'background error during a: broken');
  t.match(byName.unhandled.error.stack, '("after" script)');
});

t.test('a failure that a body counts fails its test', async (t) => {
  const count = (more) =>
    `${TCLTEST}proc miss {name} {\n puts missed; ${more}incr ::tcltest::numTests(Failed)\n}\n`;
  const { byName } = verdicts(t, {
    'helper.test': `${count('')}test a {} -body {miss x; list} -result {}\n${passing('b')}`,
    'with-total.test': `${count('incr ::tcltest::numTests(Total); ')}test a {} -body {miss x; list}\n`,
    'taken-back.test': `${count('')}test a {} -body {miss x; incr ::tcltest::numTests(Failed) -1; list}\n`,
    'inner-test.test': `${TCLTEST}test a {} -body {test inner {} -body {list 1} -result 2; list}\n`,
  });
  const results = ({ tests }) => tests.map(({ name, status }) => `${name} ${status}`);
  t.strictSame(results(byName.helper), ['a failed', 'b passed']);
  t.hasStrict(byName.helper.tests[0], {
    failure: { message: "its code added 1 to tcltest's count of failures, at helper.test:5" },
    output: 'missed\n',
  });
  t.strictSame(results(byName['with-total']), ['a failed']);
  t.strictSame(results(byName['taken-back']), ['a passed']);
  t.strictSame(results(byName['inner-test']), ['a passed']);
});

t.test("a test file that dies in a runner's catch is red", async (t) => {
  const p = project(t, {
    'good.test': `catch {source optional.tcl}\ntest a {} -body {source dead.test} -returnCodes 1 -result gone\n`,
    'dead.test': `\nerror gone\n${passing('b')}`,
    'cases.tcl': `error gone\n${passing('b')}`,
    'optional.tcl': 'error "not here"\n',
    'run.tcl': `${TCLTEST}foreach file $env(FILES) {catch {source $file}}\n`,
    'spawn.tcl': 'catch {exec [info nameofexecutable] dead.test}\n',
  });
  const errorOf = (FILES, runner = 'run.tcl') => p.report([runner], { env: { FILES } }).report.files[0].error;
  t.equal(errorOf('good.test'), undefined);
  t.hasStrict(errorOf('good.test dead.test'), { message: 'dead.test:2: gone', file: 'dead.test', line: 2 });
  t.hasStrict(errorOf('good.test cases.tcl'), { message: 'cases.tcl:1: gone' });
  t.hasStrict(errorOf('', 'spawn.tcl'), { message: 'dead.test:2: gone' });
});

t.test('TAP counts in a file that loads tcltest and defines no test', async (t) => {
  const { statuses } = verdicts(t, {
    'tap.test': `${TCLTEST}puts "1..1\\nnot ok 1"\n`,
    'text.test': `${TCLTEST}test a {} -body {puts "1..1\\nnot ok 1"}\n`,
  });
  t.strictSame(statuses, { tap: 'failed', text: 'passed' });
});

t.test('reopening /dev/stdout loses nothing', needsPosix, async (t) => {
  const reopen =
    'set log [open /dev/stdout w]; puts $log second; close $log\nexec sh -c {echo third > /dev/stderr} 2>@ stderr\n';
  const { byName } = verdicts(t, {
    'tap.test': `puts "1..1\\nnot ok 1"\n${reopen}`,
    'tcltest.test': `${TCLTEST}puts before\n${passing('a')}test b {} -body {puts first\n${reopen}} -result x\n`,
  });
  t.hasStrict(byName.tap, { status: 'failed', output: '1..1\nnot ok 1\nsecond\nthird\n' });
  t.equal(byName.tcltest.tests[1].output, 'first\nsecond\nthird\n');
  t.match(byName.tcltest.output, /^before\nfirst\n/);
});

t.test('a line is 1 or more, or absent', async (t) => {
  const { tests } = verdicts(t, {
    'a.test': `${TCLTEST}set i [interp create -safe]; interp alias $i test {} test\n$i eval {test a {} -body {list 1}}\n`,
  });
  t.ok(tests[0].line === undefined || tests[0].line >= 1);
});
