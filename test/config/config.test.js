const t = require('tap');
const { FLAG_GROUPS, FLAGS } = require('../../dist/runner/config/flags');
const { project } = require('../support/project');

const listed = (p, args = [], options) =>
  p
    .run(['--list', ...args], options)
    .stdout.split('\n')
    .filter(Boolean);

t.test('test files are found by name, outside hidden folders and node_modules', async (t) => {
  const found = ['a.test', 'b.test.tcl', 'c_test.tcl', 'd-test.tcl', 'deep/er/e.test', 'test_f.tcl'].map(
    (name) => `tests/${name}`,
  );
  const others = [
    'tests/helper.tcl',
    'tests/contest.tcl',
    'tests/.git/g.test',
    'tests/node_modules/h.test',
    'test/i.test',
  ];
  const p = project(t, Object.fromEntries([...found, ...others].map((path) => [path, ''])));
  t.strictSame(listed(p), found);
  t.strictSame(
    listed(p, ['tests/helper.tcl', '--ignore', '**']),
    ['tests/helper.tcl'],
    'a file named outright always runs',
  );
  t.strictSame(listed(p, ['**/[ei].test']), ['test/i.test', 'tests/deep/er/e.test']);
  t.strictSame(listed(p, ['--ignore', '*.tcl', '--ignore', 'tests/deep']), ['tests/a.test']);
  t.match(p.run(['tests/*.nothing']), { code: 2, stderr: /no test file matches/ });
});

t.test('tcl-test.json sets the root, and a flag beats it', async (t) => {
  const p = project(t, {
    'tcl-test.json': JSON.stringify({ setup: 'one.tcl', coverage: false }),
    'one.tcl': 'set code 0',
    'tests/two.tcl': 'set code 1',
    'tests/a.test': 'exit $code',
  });
  const { code, report } = p.report([], { cwd: 'tests' });
  t.strictSame([code, report.files[0].path, report.coverage], [0, 'tests/a.test', undefined]);
  t.equal(p.run(['--setup', 'two.tcl'], { cwd: 'tests' }).code, 1);
});

t.test('config reads the same however it was saved', async (t) => {
  const text = '{\n\t"ignore": ["é.test"]\n}';
  const little = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const content of [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    `${text}\r\n\x1a`,
    little,
    Buffer.from(little).swap16(),
  ]) {
    t.strictSame(listed(project(t, { 'tcl-test.json': content, 'a.test': '', 'é.test': '' })), ['a.test']);
  }
  t.match(project(t, { 'tcl-test.json': Buffer.from(text, 'latin1') }).run(), {
    code: 2,
    stderr: /tcl-test.json: line 2 is not UTF-8/,
  });
});

t.test('a mistake is refused, with its place and the nearest right thing', async (t) => {
  const p = project(t, { 'a.test': '' });
  const refused = (args, stderr) => {
    const result = p.run(args);
    t.match(result, { code: 2, stdout: /^$/, stderr }, args.join(' ') || String(stderr));
    t.notMatch(result.stderr, /\n +at /);
  };
  refused(['--timout', '5'], /--timeout/);
  refused(['--reporter', 'juint'], /Did you mean junit/);
  refused(['--jobs', '0'], /--jobs: "0" is not a whole number of 1 or more/);
  refused(['--timeout', 'soon'], /--timeout: "soon"/);
  refused(['--fail-on', '('], /--fail-on: .*regular expression/);
  refused(['--min', 'line=80'], /Did you mean lines/);
  refused(['--shard', '3/2'], /--shard/);
  refused(['--setup', 'none.tcl'], /there is no file none.tcl/);
  for (const [config, stderr] of [
    ['{"fail-on": []}', /tcl-test.json: unknown key "fail-on". Did you mean failOn/],
    ['{"jobs": "two"}', /"jobs" must be a number/],
    ['{"cwd": "tmp"}', /tcl-test.json: "cwd": "tmp" is not known. Did you mean temp/],
    ['{\n"bail": true,\n"jobs": NaN\n}', /tcl-test.json:3: this is not valid JSON: Unexpected token 'N'\n/],
    ['{\n"jobs": 2,\n}', /tcl-test.json:3: this is not valid JSON/],
    ['[]', /must hold an object/],
  ]) {
    p.write('tcl-test.json', config);
    refused([], stderr);
  }
});

t.test('--help names every flag and command', async (t) => {
  const forMutants = Object.values(FLAG_GROUPS.Mutants).map(({ usage }) => usage);
  const { code, stdout } = project(t).run(['--help']);
  t.equal(code, 0);
  t.strictSame(
    [
      ...Object.values(FLAGS).flatMap(({ usage }) => (forMutants.includes(usage) ? [] : usage)),
      'cover',
      'report',
      'calls',
      'trace',
    ].filter((usage) => !stdout.includes(usage)),
    [],
  );
});
