// The flags of the daily loop that choose or repeat tests: FILE:LINE, --list-tests, --repeat and --verbose.
const t = require('tap');
const { run } = require('../..');
const { project, TCLTEST } = require('../support/project');

const FILE = `${TCLTEST}proc check {name body} {test $name {} -body $body}
test first {the first} -body {
  close [open ran w]
}

foreach n {1 2} {
  test loop-$n {} -body list
  test other-$n {} -body list
}
check wrapped {
  list
}
test absent {} -constraints never -body list
cleanupTests
`;

t.test('FILE:LINE runs the tests on that line', async (t) => {
  const p = project(t, { 'a.test': FILE, 'b.test': `${TCLTEST}test b {} -body list\n` });
  const ran = (...paths) =>
    p.report(paths).tests.flatMap(({ name, status }) => (status === 'passed' ? name : []));
  t.strictSame(ran('a.test:8'), ['loop-1', 'loop-2']);
  t.notOk(p.exists('ran'));
  t.strictSame(ran('a.test:4'), ['first']);
  t.strictSame(ran('a.test:7'), ['loop-1', 'other-1', 'loop-2', 'other-2']);
  t.strictSame(ran('a.test:12:3', 'a.test:3', 'b.test'), ['first', 'wrapped', 'b']);
  t.match(p.run(['a.test:6']), {
    code: 2,
    stderr: 'a.test has no test on line 6. Try a.test:3 or a.test:14.',
  });
  t.equal(p.run(['a.test:15']).code, 1);
});

t.test('--list-tests names the tests and runs none', async (t) => {
  const p = project(t, { 'a.test': FILE, 'script.test': 'close [open ran w]\n' });
  t.strictSame(p.run(['--list-tests', '--skip', 'other-*']), {
    code: 0,
    stdout:
      'a.test:3  first  the first\na.test:8  loop-1\na.test:8  loop-2\na.test:11  wrapped\nscript.test\n',
    stderr: '',
  });
  t.notOk(p.exists('ran') || p.exists('coverage'));
  p.write('a.test', `${TCLTEST}error broken\n`);
  t.match(p.run(['--list-tests']), { code: 1, stderr: 'a.test could not be loaded to its end: broken' });
});

t.test('--repeat stops at the first round that fails', async (t) => {
  const p = project(t, {
    'a.test': `${TCLTEST}test a {} -body {set f [open count a]; puts -nonewline $f x; close $f; expr {[file size count] != 5}} -result 1\n`,
  });
  t.strictSame([p.run(['--repeat', '2']).code, p.read('count')], [0, 'xx']);
  const { code, report } = p.report(['--repeat', '9']);
  t.strictSame([code, p.read('count')], [1, 'xxxxx']);
  t.strictSame(report.warnings, ['Round 3 of 9 failed, so --repeat stopped there.']);
});

t.test('with verbose, what a test prints comes between its start and its end', async (t) => {
  const p = project(t, {
    'a.test': `${TCLTEST}puts 0\ntest a {} -body {puts 1}\nputs 2\ntest b {} -body {puts 3}\nputs 4\n`,
  });
  let heard = '';
  const onEvent = ({ type, text }) =>
    (heard += { output: text, 'test-started': '<', 'test-finished': '>' }[type] ?? '');
  await run({ root: p.root, verbose: true, onEvent });
  t.equal(heard, '0\n<1\n>2\n<3\n>4\n');
});
