const fs = require('node:fs');
const t = require('tap');
const { eventually, finished, isAlive } = require('../support/processes');
const { TCLTEST, project } = require('../support/project');
const { isTcl85 } = require('../support/tcl');

const BEFORE = `${TCLTEST}test before {} {} {}\n`;
const NOTE_PIDS =
  'proc note {args} {set f [open pids.new w]; puts $f [concat {*}$args]; close $f; file rename pids.new pids}\n';

t.test('a file that does not finish is an error that keeps its results and names the test', async (t) => {
  const cases = {
    'top-level': ['error boom', 'script', /^boom$/],
    brace: ['test open {} {', 'script', /missing close-brace/],
    'exit-0': ['test during {} {exit 0} {}', 'exit', /exit 0 inside during/, 'during'],
    'exit-cleanup': ['test during {} -cleanup {exit 0}', 'exit', /exit 0 inside during/, 'during'],
    'exit-child': ['test during {} {[interp create] eval {exit 0}} {}', 'exit', /inside during/, 'during'],
    'exit-3': ['cleanupTests; exit 3', 'exit', /code 3/],
    'exit-1': ['catch {error old}; exit 1', 'exit', /code 1/],
    killed: ['test during {} {exec kill -KILL [pid]; after 9000} {}', 'crash', /SIGKILL/, 'during'],
    crash: ['exec kill -SEGV [pid]; after 9000', 'crash', /SIGSEGV/],
    busy: ['test during {} {while 1 {}} {}', 'timeout', /during ran for more than 3 s/, 'during'],
    waiting: ['after 99999 {}; vwait forever', 'timeout', /after before/],
    ...(!isTcl85 && {
      escaped: ['coroutine c test during {} {yield} {}', 'script', /during began and never ended/, 'during'],
    }),
    'lost-record': [
      'file delete -force $env(TCL_LIBRARY); test lost {} {expr 1} 2',
      'crash',
      /damaged or deleted/,
    ],
  };
  const p = project(
    t,
    Object.fromEntries(
      Object.entries(cases).map(([name, [script]]) => [`tests/${name}.test`, BEFORE + script]),
    ),
  );
  const { code, report } = p.report(['--timeout', '3', '-j', '3']);
  t.strictSame([code, report.ok], [1, false]);
  for (const [name, [, kind, message, test]] of Object.entries(cases)) {
    const file = report.files.find(({ path }) => path === `tests/${name}.test`);
    t.match(file, { status: 'error', error: { kind, message } }, name);
    t.equal(file.error.test, test);
    t.strictSame(
      file.tests.map(({ status }) => status),
      test ? ['passed', 'failed'] : ['passed'],
      `${name} keeps its results`,
    );
  }
  t.equal(report.files.find(({ path }) => path === 'tests/top-level.test').error.line, 3);
});

t.test('the limit is for one test, not for the file', async (t) => {
  const p = project(t, { 'a.test': `${TCLTEST}foreach n {1 2 3 4 5 6 7 8} {test $n {} {after 400} {}}` });
  t.equal(p.run(['--timeout', '2.5']).code, 0);
});

t.test('a run in which no test ran fails', async (t) => {
  const p = project(t, { 'none/readme': '', 'tests/empty.test': TCLTEST, 'tests/a.test': BEFORE });
  t.match(p.report(['none']), { code: 1, report: { problems: [/No test file/] } });
  t.match(p.report(['tests/empty.test']), { code: 1, report: { files: [{ status: 'empty' }] } });
  t.match(p.report(['--match', 'nothing']), { code: 1, report: { problems: [/No test ran/] } });
  t.match(p.run(), { code: 0, stdout: /tests\/empty.test/ }, 'an empty file among others is named');
});

t.test('what cannot start is exit 2', async (t) => {
  const p = project(t, { 'a.test': BEFORE });
  t.match(p.run(['nowhere']), { code: 2, stderr: /nowhere: no such file/ });
  t.match(p.run(['--tclsh', 'no-such-tclsh']), { code: 2, stderr: /no-such-tclsh[^]*apt install tcl/ });
  t.match(p.run([], { env: { TMPDIR: p.at('missing') } }), { code: 2, stderr: /missing.*TMPDIR/ });
  t.match(p.report(['--tclsh', 'true']), {
    code: 1,
    report: { files: [{ error: { message: /without running the file as Tcl/ } }] },
  });
});

t.test('a timeout ends the whole process tree', async (t) => {
  const detaches = fs.existsSync('/usr/bin/setsid')
    ? '[exec setsid sleep 600 &] [exec env -i setsid sleep 600 &]'
    : '';
  const p = project(t, { 'a.test': `${NOTE_PIDS}note [pid] [exec sleep 600 &] ${detaches}; after 600000` });
  t.equal(p.run(['--timeout', '2']).code, 1);
  t.ok(await eventually(() => !p.read('pids').trim().split(' ').some(isAlive)));
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  t.test(`${signal} ends the tree, writes the reports and leaves nothing`, async (t) => {
    const p = project(t, {
      'tests/a.test': `${BEFORE}${NOTE_PIDS}test during {} {note [pid] [exec sleep 600 &]; after 600000} {}`,
      'tests/b.test': BEFORE,
      'tmp/.keep': '',
    });
    const child = p.start(['-j', '1', '--reporter', 'json=report.json'], { env: { TMPDIR: p.at('tmp') } });
    t.ok(await eventually(() => p.exists('pids')));
    const [workspace] = fs.readdirSync(p.at('tmp')).filter((name) => name !== '.keep');
    t.equal(fs.statSync(p.at(`tmp/${workspace}`)).mode & 0o077, 0, 'our folder is closed to others');
    child.kill(signal);
    t.equal((await finished(child)).code, 130);
    t.match(p.json('report.json'), {
      ok: false,
      notRun: ['tests/b.test'],
      files: [{ error: { test: 'during' }, tests: [{ status: 'passed' }, { status: 'failed' }] }],
    });
    t.ok(await eventually(() => !p.read('pids').trim().split(' ').some(isAlive)));
    t.strictSame(fs.readdirSync(p.at('tmp')), ['.keep']);
  });
}

t.test('a background process neither holds the run open nor outlives it', async (t) => {
  const detaches = fs.existsSync('/usr/bin/setsid') ? '[exec setsid sleep 600 &]' : '';
  const p = project(t, { 'a.test': `${BEFORE}${NOTE_PIDS}note [exec sleep 600 &] ${detaches}` });
  t.equal(p.run().code, 0);
  t.ok(await eventually(() => !p.read('pids').trim().split(' ').some(isAlive)));
});

t.test('a flood of output is cut in the report, and still read to its end', async (t) => {
  const flood = (end) => `${BEFORE}fconfigure stdout -buffering full; puts first
for {set n 0} {$n < 100} {incr n} {puts -nonewline [string repeat [string repeat x 999]${end} 1000]}
puts "\\nFAIL at last"`;
  const p = project(t, { 'tests/lines.test': flood('\\n'), 'tests/one-line.test': flood('x') });
  for (const file of p.report(['--fail-on', '^FAIL'], { env: { NODE_OPTIONS: '--max-old-space-size=100' } })
    .report.files) {
    t.equal(file.status, 'failed');
    t.match(file.output, /^first\nx[^]*… 99934484 bytes left out …[^]*FAIL at last\n$/);
  }
});

t.test('a test may change, lock or delete its working folder', async (t) => {
  const p = project(t, {
    'tests/deletes.test': `${BEFORE}test a {} {file delete -force [pwd]} {}; test b {} {expr 1} 2`,
    'tests/locks.test': `${BEFORE}test a {} {file mkdir in/side; file attributes in -permissions 0; cd /} {}; test b {} {expr 1} 2`,
    'tmp/.keep': '',
  });
  for (const file of p.report(['--cwd', 'temp'], { env: { TMPDIR: p.at('tmp') } }).report.files) {
    t.strictSame(
      file.tests.map(({ status }) => status),
      ['passed', 'passed', 'failed'],
      file.path,
    );
  }
  t.strictSame(fs.readdirSync(p.at('tmp')), ['.keep']);
});
