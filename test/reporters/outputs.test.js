// Where reports go, and what happens when they cannot go there.
const { once } = require('node:events');
const fs = require('node:fs');
const { text: readAll } = require('node:stream/consumers');
const { setTimeout: sleep } = require('node:timers/promises');
const t = require('tap');
const { stageFile } = require('../../dist/runner/files/atomic-write');
const { marked, removeOwnFilesBelow } = require('../../dist/runner/files/own-files');
const { environment, project, TCLTEST } = require('../support/project');
const { lacking, readJunit, readTap, tool } = require('./readers');

const FILES = {
  'lib.tcl': 'proc double {n} {expr {$n * 2}}\n',
  'tests/a.test': `${TCLTEST}source lib.tcl\nclose [open ran w]\ntest a-1 {} {double 2} 4\n`,
};
const reporters = (...names) => names.flatMap((name) => ['--reporter', name]);
const temporaries = (p) =>
  fs.readdirSync(p.root, { recursive: true }).filter((name) => name.endsWith('.tmp'));

t.test('reporters with a path leave standard output to pretty', async (t) => {
  const p = project(t, FILES);
  const { code, stdout } = p.run(
    reporters('tap=out/a.tap', 'junit=out/a.xml', 'json=a.json', 'lcov', 'cobertura', 'html'),
  );
  t.equal(code, 0);
  t.match(stdout, /PASSED.*\nWrote {2}out\/a.tap, .*coverage\/html\/index.html\n$/);
  t.equal(readTap(p.read('out/a.tap')).tests.length, 1);
  t.equal((await readJunit(p.read('out/a.xml'))).cases.length, 1);
  t.match(p.json('a.json'), { version: 1, ok: true, coverage: { procs: { covered: 1, total: 1 } } });
  for (const name of ['lcov.info', 'cobertura-coverage.xml', 'coverage-final.json']) {
    t.match(p.read(`coverage/${name}`), '::double');
  }
  t.equal(fs.statSync(p.at('a.json')).mode, fs.statSync(p.at('lib.tcl')).mode, 'with the usual permissions');
  t.strictSame(temporaries(p), []);
});

t.test('a format on standard output has it to itself', async (t) => {
  const p = project(t, FILES);
  const both = p.run(reporters('pretty', 'json'));
  t.equal(JSON.parse(both.stdout).ok, true);
  t.match(both.stderr, 'PASSED');
  t.match(p.run(reporters('tap', 'junit')), { code: 2, stderr: 'cannot share standard output' });
  t.match(p.run(reporters('tap=x', 'junit=x')), { code: 2, stderr: 'would both write' });
  t.match(p.run(reporters('json=coverage/run.json')), { code: 2, stderr: 'would both write' });
});

t.test('github adds its summary to what the step has written', async (t) => {
  const p = project(t, { ...FILES, 'summary.md': 'earlier\n' });
  p.run(reporters('github'), { env: { GITHUB_STEP_SUMMARY: p.at('summary.md') } });
  t.match(p.read('summary.md'), /^earlier\n## ✅ tcl-test passed.*\| procs \| 1 \| 1 \| 100% \|/s);
});

t.test('a place that cannot be written is refused before any test runs', async (t) => {
  const p = project(t, FILES);
  t.match(p.run(['--out', 'lib.tcl/out']), {
    code: 2,
    stderr: /cannot write .*lib\.tcl.*not a folder.*--out/,
  });
  t.match(p.run(reporters('junit=tests')), { code: 2, stderr: /cannot write .*tests: it is a folder/ });
  t.strictSame(fs.readdirSync(p.root).sort(), ['lib.tcl', 'tests']);
});

t.test(
  'a write that fails midway leaves the earlier report, and the other outputs are written',
  async (t) => {
    const many = `${TCLTEST}for {set n 0} {$n < 50} {incr n} {test a-$n {} {} {}}\n`;
    const p = project(t, { 'tests/a.test': many, 'a.xml': 'earlier' });
    // A limit on file size, in blocks of 512 bytes, stands in for a disk that fills up.
    const script = `const { writeAtomically } = require(${JSON.stringify(require.resolve('../../dist/runner/files/atomic-write'))});
    try { writeAtomically('a.xml', Array(100).fill('x'.repeat(1000))); } catch (error) { console.log(error.message); }`;
    const limited = tool('sh', ['-c', 'ulimit -f 8; exec "$0" -e "$1"', process.execPath, script], {
      cwd: p.root,
      env: environment(),
    });
    t.match(limited.text, 'cannot write a.xml');
    t.equal(p.read('a.xml'), 'earlier');
    t.strictSame(temporaries(p), []);

    p.write('tests/b.test', `${TCLTEST}test b-1 {} {close [open gone w]} {}\n`);
    const result = p.run(reporters('tap=gone/a.tap', 'junit=a.xml'));
    t.match(result, { code: 2, stdout: '51 passed', stderr: /cannot write .*gone\/a\.tap/ });
    t.match(p.read('a.xml'), 'b-1');
  },
);

t.test(
  'a full disk under standard output is an error',
  { skip: !fs.existsSync('/dev/full') && 'no /dev/full' },
  async (t) => {
    const full = fs.openSync('/dev/full', 'w');
    t.teardown(() => fs.closeSync(full));
    const result = project(t, FILES).run(reporters('tap'), { stdio: ['ignore', full, 'pipe'] });
    t.match(result, { code: 2, stderr: 'cannot write to standard output: the disk is full' });
  },
);

t.test("--out . neither replaces nor removes the user's files", async (t) => {
  const theirs = {
    'options.json': '{ "version": 1, "commands": {} }\n',
    'calls.json': '[]',
    'coverage-final.json': '{}',
    'lcov.info': 'TN:\n',
    'index.html': '<p>mine',
    'html/notes.html': '<p>mine',
  };
  const p = project(t, { ...FILES, ...theirs });
  t.match(p.run(['--out', '.', ...reporters('html')]), {
    code: 0,
    stderr: /coverage-final.json: a file that tcl-test did not/,
  });
  t.equal(p.run(['--out', '.', '--no-coverage']).code, 0);
  t.match(p.run(['--out', '.', ...reporters('lcov')]), { code: 2, stderr: 'lcov.info' });
  t.match(p.run(reporters('html=.')), { code: 2, stderr: 'index.html' });
  for (const [name, content] of Object.entries(theirs)) t.equal(p.read(name), content, name);
});

t.test("files of an earlier run do not pass for this run's", async (t) => {
  const p = project(t, FILES);
  const sourcePages = () => fs.readdirSync(p.at('coverage/html/source')).length;
  const names = [
    'coverage-final.json',
    'options.json',
    'options-final.json',
    'calls.json',
    'variables.json',
    'lcov.info',
  ];
  const present = () => names.filter((name) => p.exists(`coverage/${name}`));
  p.run(['--record', 'calls,variables', ...reporters('lcov', 'html')]);
  t.strictSame(present(), names);
  t.equal(sourcePages(), 1);
  const second = p.run(['--no-coverage', ...reporters('lcov', 'html')]);
  t.match(second, { code: 0, stderr: 'no lcov report was written' });
  t.strictSame(present(), []);
  t.equal(sourcePages(), 0);
});

t.test('a link or a named pipe stays what it is', { skip: lacking('mkfifo') }, async (t) => {
  const p = project(t, FILES);
  fs.symlinkSync('real.json', p.at('link.json'));
  tool('mkfifo', [p.at('pipe')]);
  const child = p.start(reporters('json=link.json', 'tap=pipe'), { stdio: 'ignore' });
  const [piped] = await Promise.all([readAll(fs.createReadStream(p.at('pipe'))), once(child, 'close')]);
  t.equal(readTap(piped).ok, true);
  t.equal(p.json('real.json').ok, true);
  t.ok(fs.lstatSync(p.at('link.json')).isSymbolicLink() && fs.statSync(p.at('pipe')).isFIFO());
});

const long = (result) =>
  `${TCLTEST}for {set n 0} {$n < 500} {incr n} {test a-$n [string repeat x 2000] {} {}}\ntest last {} {} {${result}}\n`;

t.test('a reader that leaves changes neither the verdict nor the files', async (t) => {
  for (const [result, code, format] of [
    ['', 0, 'tap'],
    ['wrong', 1, 'pretty'],
  ]) {
    const p = project(t, { 'tests/a.test': long(result) });
    const child = p.start(reporters(format, 'json=a.json'));
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([readAll(child.stderr), once(child, 'close')]);
    t.strictSame([status, stderr, p.json('a.json').ok], [code, '', code === 0]);
  }
});

t.test('a slow reader gets all of a long report', async (t) => {
  const p = project(t, { 'tests/a.test': long('wrong') });
  const child = p.start(reporters('json', 'tap=done'));
  child.stdout.on('readable', () => {});
  while (!p.exists('done') && child.exitCode === null) await sleep(50);
  await sleep(200);
  t.equal(JSON.parse(await readAll(child.stdout)).files[0].tests.length, 501);
});

t.test('tidying a folder leaves the files that another run is about to put in place', async (t) => {
  const p = project(t);
  const staged = stageFile(p.at('html/report.css'), marked('report.css', 'a {}'));
  removeOwnFilesBelow(p.at('html'), new Set());
  staged.commit();
  t.match(p.read('html/report.css'), 'a {}');
});

t.test('--slowest is shown on standard error when a format has standard output', async (t) => {
  const { stdout, stderr } = project(t, FILES).run(['--slowest', '1', '--reporter', 'json']);
  t.equal(JSON.parse(stdout).ok, true);
  t.match(stderr, 'Slowest tests');
});

t.test('two runs at once both succeed and leave whole files', async (t) => {
  const p = project(t, FILES);
  const start = () => once(p.start(reporters('junit=a.xml', 'html', 'lcov'), { stdio: 'ignore' }), 'close');
  t.strictSame(
    (await Promise.all([start(), start()])).map(([code]) => code),
    [0, 0],
  );
  t.equal((await readJunit(p.read('a.xml'))).cases.length, 1);
  t.strictSame(Object.keys(p.json('coverage/coverage-final.json')), [p.at('lib.tcl')]);
  t.strictSame(temporaries(p), []);
});
