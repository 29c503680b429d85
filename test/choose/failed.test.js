const t = require('tap');
const { finished } = require('../support/processes');
const { ALL, shop, testFile } = require('../support/shop');

const [CART, NAME] = ALL;
const MOODY = 'tests/moody.test';

/** Its tests do as the environment says. */
const moody = {
  [MOODY]: testFile(
    [],
    `testConstraint online [expr {![info exists env(OFFLINE)]}]
test fine {} {} {}
test moody {} -constraints online -body {info exists env(FAIL)} -result 0
test rare {} -constraints slow -body {info exists env(FAIL_RARE)} -result 0
if {[info exists env(CRASH)]} {error boom}`,
  ),
};

t.test('--failed runs what failed until it passes', async (t) => {
  const p = shop(t, moody);
  t.match(p.chosen('--failed'), { files: { length: 4 }, why: /no earlier run/ });
  p.run([], { env: { FAIL: '1' } });
  const again = p.report(['--failed'], { env: { FAIL: '1' } });
  t.strictSame([again.code, again.report.files.map(({ path }) => path)], [1, [MOODY]]);
  t.equal(p.run(['--failed']).code, 0);
  t.match(p.run(['--failed']), { code: 0, stdout: /^$/, stderr: /No test file is failing/ });
});

t.test('a failure that a later run left out is remembered, and that run says so', async (t) => {
  const p = shop(t, moody);
  const run = (args, env) => p.run([...args, '--no-coverage'], { env });
  const failing = () => p.chosen('--failed').files;
  run([MOODY], { FAIL: '1' });
  run([NAME]);
  t.match(run([MOODY, '--match', 'fine']), {
    code: 0,
    stdout: /Earlier failures in tests\/moody.test were not run/,
  });
  run([MOODY, '--skip', 'moody']);
  run([MOODY], { OFFLINE: '1' });
  t.strictSame(failing(), [MOODY], 'after another file, --match, --skip and a constraint that is off');
  run([MOODY, '--match', 'moody']);
  t.strictSame(failing(), [], 'a narrow run of the failed test answers for it');

  run([MOODY], { CRASH: '1' });
  run([MOODY, '--match', 'moody']);
  t.strictSame(failing(), [MOODY], 'but not for a file that did not finish');

  run([MOODY, '--constraints', 'slow'], { FAIL_RARE: '1' });
  p.edit(MOODY);
  run([MOODY]);
  t.strictSame(failing(), [MOODY], 'a run without the constraint is narrower');
  p.write(MOODY, p.read(MOODY).replace('-constraints slow', '-constraints knownBug'));
  run([MOODY, '--constraints', 'slow']);
  t.strictSame(failing(), [], 'marking the test as a known bug answers for it');
});

t.test('--failed and --changed add up', async (t) => {
  const p = shop(t, moody);
  p.commit();
  p.run([], { env: { FAIL: '1' } });
  t.match(p.run(['--changed']).stderr, 'Earlier failures in tests/moody.test');
  p.edit('lib/cart.tcl');
  t.strictSame(p.chosen('--failed', '--changed').files, [CART, MOODY]);
});

t.test("runs at once in one project keep each other's failures, and leave a whole saved run", async (t) => {
  const names = ['a', 'b', 'c'].map((name) => `tests/${name}.test`);
  const meet = (name) =>
    `close [open [file tail ${name}].here w]; while {[llength [glob *.here]] < ${names.length}} {after 5}`;
  const p = shop(
    t,
    Object.fromEntries(names.map((name) => [name, testFile(['name'], `${meet(name)}\ntest x {} {name} no`)])),
  );
  const ends = await Promise.all(names.map((name) => finished(p.start([name]))));
  t.strictSame(
    ends.map(({ code }) => code),
    [1, 1, 1],
  );
  t.strictSame(p.chosen('--failed').files, names);
  t.match(p.run(['report']), { code: 1, stdout: /Tests +1 failed/ });
});

t.test('--list prints the files that would run, and runs and writes nothing', async (t) => {
  const p = shop(t);
  t.strictSame(p.run(['--list', '--watch', '--tclsh', 'no-such-tclsh']), {
    code: 0,
    stdout: `${ALL.join('\n')}\n`,
    stderr: '',
  });
  t.notOk(p.exists('coverage'));
  t.match(p.run(['--list', 'lib']), { code: 1, stdout: /^$/, stderr: /No test file was found/ });
});
