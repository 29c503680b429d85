// What goes wrong around a run. None of it may hang, leave anything behind, damage a report or end green by mistake.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const t = require('tap');
const { eventually, finished, isAlive } = require('../support/processes');
const { TCLTEST, bin, environment, project } = require('../support/project');

t.setTimeout(600_000);

const LIB = 'proc double {n} {expr {$n * 2}}\n';
const START = `${TCLTEST}source [file dirname [info script]]/../lib.tcl\ntest before {} {double 1} 2\n`;
const FAILS = 'test after {} {double 2} 5\n';
const NOBODY = 65534;

/** A project whose runs keep their temporary files in `tmp`. */
function watched(t, files) {
  const p = project(t, { 'lib.tcl': LIB, ...files });
  fs.mkdirSync(p.at('tmp'));
  const env = { TMPDIR: p.at('tmp') };
  const litter = () =>
    fs.readdirSync(p.root, { recursive: true }).filter((name) => /^tmp[\\/]|\.tmp$|\.lock$/.test(name));
  return { ...p, env, litter };
}

function statuses({ tests }) {
  return tests.map(({ status }) => status).join(' ');
}

/** A POSIX shell in which `tcl_test` runs the CLI. `wrapper` is a command to start the shell with. */
function shell(p, script, wrapper = []) {
  const [program, ...args] = [...wrapper, 'sh', '-c', `tcl_test() { "$NODE" "$BIN" "$@"; }\n${script}`];
  const env = environment({ ...p.env, NODE: process.execPath, BIN: bin });
  return spawnSync(program, args, { cwd: p.root, env, encoding: 'utf8', timeout: 200_000 });
}

t.test('whatever a test does to its channels, folder or environment, later verdicts count', async (t) => {
  const deeds = {
    'closes-stdout': 'close stdout; set ::tcltest::outputChannel [open log w]',
    'closes-stderr': 'close stderr',
    'closes-stdin': 'close stdin',
    reconfigures: 'foreach c {stdout stderr} {fconfigure $c -blocking 0 -translation cr -encoding ascii}',
    transforms: 'zlib push gzip stdout',
    'changes-encoding': 'encoding system iso8859-5',
    'changes-folder': 'cd /',
    'deletes-folder': 'file delete -force [pwd]',
    'clears-env': 'foreach name [array names ::env] {unset ::env($name)}',
    'clears-part-of-env': 'array unset ::env TCL_TEST*; interp delete [interp create]',
    'unsets-env': 'unset ::env',
  };
  const p = watched(t, {
    ...Object.fromEntries(
      Object.entries(deeds).map(([name, deed]) => [
        `tests/${name}.test`,
        `${START}${deed}\ntest then {} {source [file dirname [info script]]/../late.tcl} 6\n${FAILS}`,
      ]),
    ),
    'late.tcl': 'double 3',
  });
  const { code, report } = p.report(['--cwd', 'temp'], { env: p.env });
  t.equal(code, 1);
  for (const file of report.files)
    t.strictSame([file.error, statuses(file)], [undefined, 'passed passed failed'], file.path);
  const coverage = p.json('coverage/coverage-final.json');
  const runs = Object.keys(deeds).length;
  t.strictSame([coverage[p.at('lib.tcl')].f, coverage[p.at('late.tcl')].s], [{ 0: 3 * runs }, { 0: runs }]);
  t.strictSame(p.litter(), []);
});

t.test('a failure counts even when tcltest has no channel left to tell of it', async (t) => {
  const p = watched(t, {
    'tests/a.test': `${START}foreach c [chan names] {close $c}\ncatch {${FAILS}}`,
    'tests/b.test': `${START}foreach c [chan names] {close $c}\n${FAILS}`,
  });
  const { code, report } = p.report([], { env: p.env });
  t.strictSame([code, ...report.files.map(statuses)], [1, 'passed failed', 'passed failed']);
});

t.test('a test that deletes the next test file, with its folder, fails the run by name', async (t) => {
  const p = watched(t, { 'tests/a.test': `${START}file delete -force ../unit`, 'unit/b.test': START });
  const { code, stdout, stderr } = p.run(['tests', 'unit', '--cwd', 'file', '-j', '1'], { env: p.env });
  t.not(code, 0);
  t.match(stdout + stderr, /unit\/b.test.*(is gone|no such file)/);
  t.strictSame(p.litter(), []);
});

t.test('a test that deletes the whole project is still reported', async (t) => {
  const p = watched(t, {
    'in/lib.tcl': LIB,
    'in/tests/a.test': `${START}file delete -force [pwd]\n${FAILS}`,
  });
  t.match(p.run([], { cwd: 'in', env: p.env }), { code: 1, stdout: '1 failed, 1 passed', stderr: /^$/ });
  t.strictSame(p.litter(), []);
});

t.test('2 GB of output passes through a small heap, and a line that never ends times out', async (t) => {
  const prints = (loop, end) =>
    `${START}fconfigure stdout -translation binary -buffering full -buffersize 1000000
set block [encoding convertto ascii [string repeat [string repeat x 1023]${end} 1024]]
test prints {} {${loop} {puts -nonewline $block}} {}\nconfigure -verbose {} -outfile log\n${FAILS}`;
  const p = watched(t, {
    'tests/much.test': prints('for {set n 0} {$n < 2048} {incr n}', '\\n'),
    'tests/endless.test': prints('while 1', 'x'),
  });
  const options = { env: { ...p.env, NODE_OPTIONS: '--max-old-space-size=100' } };
  const [much] = p.report(['tests/much.test', '--timeout', '0'], options).report.files;
  t.equal(statuses(much), 'passed passed failed');
  t.match(much.output, `… ${2 ** 31 - 2 ** 16} bytes left out …`, 'no byte is lost on the way');
  t.match(p.report(['tests/endless.test', '--timeout', '3', '--fail-on', '^FAIL'], options), {
    code: 1,
    report: { files: [{ error: { kind: 'timeout', test: 'prints' }, hint: '--timeout' }] },
  });
  t.strictSame(p.litter(), []);
});

const posix = { skip: process.platform === 'win32' && 'it needs a POSIX shell' };

t.test('a background process does not hold the pipe that the run writes to', posix, async (t) => {
  const p = watched(t, {
    'tests/a.test': `${START}set f [open pid w]; puts $f [exec sleep 600 >@ stdout 2>@ stderr &]; close $f`,
  });
  t.match(shell(p, 'tcl_test 2>&1 | cat'), { status: 0, stdout: 'PASSED' });
  t.ok(await eventually(() => !isAlive(p.read('pid'))));
  t.strictSame(p.litter(), []);
});

t.test('tcl-test | head', posix, async (t) => {
  const p = watched(t, { 'tests/a.test': START, 'tests/b.test': START + FAILS });
  const { stdout, stderr } = shell(p, '{ tcl_test -j 1; echo "exit $?" >&2; } | head -n 1');
  t.match(stdout, /^✓ tests\/a.test.*\n$/);
  t.equal(stderr, 'exit 1\n');
  t.equal(p.json('coverage/run.json').run.files.length, 2);
  t.strictSame(p.litter(), []);
});

t.test('SIGTERM to cover ends the command and all that it started', posix, async (t) => {
  const p = watched(t, {
    'a.tcl': 'source lib.tcl; set f [open new w]; puts $f [pid]; close $f; file rename new pid; after 600000',
  });
  const child = p.start(['cover', '--', 'sh', '-c', '"${TCLSH:-tclsh}" a.tcl >log 2>&1; true'], {
    env: p.env,
  });
  t.ok(await eventually(() => p.exists('pid')));
  t.teardown(() => isAlive(pid) && process.kill(pid, 'SIGKILL'));
  const pid = Number(p.read('pid'));
  child.kill('SIGTERM');
  t.equal((await finished(child)).code, 130);
  t.ok(await eventually(() => !isAlive(pid)));
  t.strictSame(p.litter(), []);
});

t.test('the next run recovers from a runner that was killed', posix, async (t) => {
  const p = watched(t, { 'tests/a.test': START });
  p.run(['--reporter', 'junit=junit.xml'], { env: p.env });
  const reports = () => ['junit.xml', 'coverage/run.json', 'coverage/coverage-final.json'].map(p.read);
  const earlier = reports();
  p.write(
    'tests/b.test',
    `${START}set f [open new w]; puts $f [pid]; close $f; file rename new pid; after 600000`,
  );
  const child = p.start(['--reporter', 'junit=junit.xml'], { env: p.env });
  t.ok(await eventually(() => p.exists('pid')));
  child.kill('SIGKILL');
  await finished(child);
  process.kill(Number(p.read('pid')), 'SIGKILL');
  t.strictSame(reports(), earlier);
  t.equal(p.run(['tests/a.test'], { env: p.env }).code, 0);
});

const UNSHARE = ['unshare', '--map-root-user', '--mount'];
const mounts = {
  skip:
    spawnSync(UNSHARE[0], [...UNSHARE.slice(1), 'mount', '-t', 'tmpfs', 'none', __dirname]).status !== 0 &&
    'it needs a mount namespace, for a small disk',
};

t.test('a full disk under --out keeps the earlier reports', mounts, async (t) => {
  const p = watched(t, {
    'tests/a.test': `${START}if {[file exists fill]} {catch {exec cat /dev/zero > disk/filler}}`,
  });
  const { stdout } = shell(
    p,
    `mkdir disk; mount -t tmpfs -o size=2m none disk
    run() { tcl_test --out disk/out --reporter html --reporter lcov --reporter junit=disk/out/junit.xml 2>&1; echo "exit $?"; }
    run >/dev/null; rm disk/out/.tcl-test-*; cp -R disk/out earlier; touch fill
    run; echo again; run; diff -r earlier disk/out && echo unchanged`,
    UNSHARE,
  );
  const [filling, full] = stdout.split('again\n');
  t.match(filling, /1 passed[^]*the disk is full\nexit 2\n$/, 'it fills while the tests run');
  t.match(
    full,
    /^tcl-test: cannot write .*the disk is full.*--out.\nexit 2\nunchanged\n$/,
    'it is full already',
  );
  t.strictSame(p.litter(), []);
});

t.test('a full disk under TMPDIR is never a pass, and is named', mounts, async (t) => {
  const many = 'for {set n 0} {$n < 300} {incr n} {test more-$n {} {} {}}\n';
  const p = watched(t, {
    'tests/a.test': `${START}catch {exec cat /dev/zero > tmp/filler}\n${many}${FAILS}`,
  });
  const { stdout } = shell(
    p,
    `mount -t tmpfs -o size=2m none tmp
    for round in filling full; do tcl_test 2>&1; echo "exit $?"; ls -A tmp; echo end; done`,
    UNSHARE,
  );
  const rounds = stdout.split('end\n');
  for (const round of rounds.slice(0, 2)) t.match(round, /the disk is full.*TMPDIR[^]*exit [12]\nfiller\n$/);
});

/** Root may write anywhere, so it runs these as another user. */
const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const permissions = {
  skip:
    posix.skip ||
    (spawnSync(process.execPath, [bin, '--version'], { ...user, cwd: '/', env: environment() }).status !==
      0 &&
      'no other user can read this checkout'),
};

function readOnly(t, files) {
  const p = watched(t, files);
  const chmod = (mode) => spawnSync('chmod', ['-R', mode, p.root]);
  return {
    ...p,
    /** Runs tcl-test as a user who can write only in `tmp`. */
    confined(args) {
      chmod('a+rX,a-w');
      fs.chmodSync(p.at('tmp'), 0o777);
      const result = p.run(args, { ...user, env: p.env });
      chmod('u+w');
      return result;
    },
  };
}

t.test('a read-only checkout, and an --out that may not be written', permissions, async (t) => {
  const p = readOnly(t, { 'tests/a.test': START });
  const refusal = { code: 2, stdout: /^$/, stderr: /cannot write .*coverage.*permission.*--out/ };
  t.match(p.confined([]), refusal);
  t.match(p.confined(['--no-coverage']), { code: 0, stdout: '1 passed', stderr: 'the run was not saved' });
  p.run();
  const earlier = p.read('coverage/run.json');
  t.match(p.confined([]), refusal);
  t.equal(p.read('coverage/run.json'), earlier);
  t.match(p.confined(['report', '--min', 'lines=100']), { code: 0, stdout: '1 passed' }, 'report only reads');
  t.strictSame(p.litter(), []);
  t.match(p.confined(['--out', 'tmp/out']), { code: 0, stdout: /lib.tcl +100%/, stderr: /^$/ });
});

t.test('makeFile in a read-only checkout gets a hint that works', permissions, async (t) => {
  const p = readOnly(t, {
    'tests/a.test': `${START}test makes {} {makeFile text a.txt; viewFile a.txt} text`,
  });
  t.match(p.confined(['--out', 'tmp/out']), { code: 1, stdout: /Hint: .*--cwd temp/ });
  t.equal(p.confined(['--out', 'tmp/other', '--cwd', 'temp']).code, 0);
});

t.test('a test file or a folder that may not be read is never passed over', permissions, async (t) => {
  const p = watched(t, { 'tests/a.test': START, 'tests/b.test': START, 'more/closed/c.test': START });
  for (const name of ['.', 'tmp']) fs.chmodSync(p.at(name), 0o777);
  for (const name of ['tests/b.test', 'more/closed']) fs.chmodSync(p.at(name), 0);
  const run = (args) => p.run(args, { ...user, env: p.env });
  t.match(run([]), { code: 1, stdout: /tests\/b.test.*permission denied/ });
  t.match(run(['more']), { code: 2, stderr: /cannot read the folder .*closed: permission/ });
  fs.chmodSync(p.at('more/closed'), 0o700);
});

t.test('a folder that a test locks is removed all the same', permissions, async (t) => {
  const p = readOnly(t, {
    'tests/a.test': `${START}file mkdir in/side; file attributes in -permissions 0`,
  });
  t.equal(p.confined(['--cwd', 'temp', '--no-coverage']).code, 0);
  t.strictSame(p.litter(), []);
});

t.test('with any umask, a run keeps to one closed folder and opens no channel', posix, async (t) => {
  const p = watched(t, {
    'tests/a.test': `${START}test channels {} {lsort [chan names]} {stderr stdin stdout}
test folder {} {lmap path [glob -directory $env(TMPDIR) *] {expr {[scan [string map {o {}} [file attributes $path -permissions]] %o] & 511}}} ${0o700}`,
  });
  t.match(shell(p, 'umask 0; tcl_test'), { status: 0, stdout: '3 passed' });
});
