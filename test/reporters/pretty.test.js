// The pretty reporter's layout, on Runs built for the purpose.
const t = require('tap');
const { prettyReporter } = require('../../dist/reporters/pretty');
const { coverage, file, run, source, test } = require('../html/runs');
const { invocation, render } = require('./readers');

const failed = (name, failure, more) => test(name, { status: 'failed', line: 7, failure, ...more });
const pretty = (fields) => render('pretty', run(fields));
const numbered = (count, make) => Array.from({ length: count }, (_, n) => make(n));

async function difference(expected, actual, match) {
  const failure = { message: 'differs', expected, actual, match };
  const text = await pretty({ files: [file('a.test', [failed('a-1', failure)])] });
  return /\+ actual\n(.*)\n {2}Rerun/s
    .exec(text)[1]
    .split('\n')
    .map((line) => line.slice(2));
}

t.test('a diff keeps to the lines around a change', async (t) => {
  const lines = numbered(100, (n) => `line ${n}`);
  t.strictSame(await difference(lines.join('\n'), lines.with(50, 'other').join('\n')), [
    '  … 47 equal lines',
    ...['  line 47', '  line 48', '  line 49', '- line 50', '+ other', '  line 51', '  line 52', '  line 53'],
    '  … 46 equal lines',
  ]);
});

t.test('a difference that cannot be seen is spelled out', async (t) => {
  t.strictSame(await difference('a b', 'a b  '), ['- a b', '+ a b··']);
  t.strictSame(await difference('a b', 'a\tb'), ['- a b', '+ a\\tb']);
  t.strictSame(await difference('a b', 'a\u00a0b\r'), ['- a b', '+ a\\xa0b\\r']);
  t.strictSame(await difference('a b c', 'a  b c'), ['- a·b c', '+ a··b c']);
  t.strictSame(await difference('a\nb', ' a\n b'), ['- a', '+ ·a', '- b', '+ ·b']);
  t.strictSame(await difference('a', 'a\n'), ['  a', '+ (empty)']);
  t.strictSame(await difference('', 'a'), ['- (empty)', '+ a']);
  t.strictSame(await difference('😀', '😁'), ['- 😀', '+ 😁']);
});

t.test('a difference deep in a long line stays in view', async (t) => {
  const [around, kept] = ['x'.repeat(100_000), 'x'.repeat(40)];
  t.strictSame(await difference(`${around}A${around}`, `${around}B${around}`), [
    `- …${kept}A${kept}…`,
    `+ …${kept}B${kept}…`,
  ]);
});

t.test('two long texts with nothing in common give a short diff', async (t) => {
  const lines = await difference(
    numbered(20_000, (n) => `a${n}`).join('\n'),
    numbered(20_000, (n) => `b${n}`).join('\n'),
  );
  t.equal(lines.length, 42);
  t.equal(lines.at(-1), '+ … 19,980 more lines');
});

t.test('many failures with one cause are shown once, and different results apart', async (t) => {
  const same = numbered(300, (n) =>
    failed(`a-${n}`, { message: 'invalid command name "x"', stack: 'the stack' }),
  );
  const apart = numbered(3, (n) =>
    failed(`b-${n}`, { message: 'differs', expected: 'e', actual: `got ${n}` }),
  );
  const text = await pretty({ files: [file('a.test', same, { hint: 'Try --lib.' }), file('b.test', apart)] });
  t.equal(text.match(/invalid command name/g).length, 1);
  t.equal(text.match(/Try --lib/g).length, 1);
  t.match(text, 'The same failure 300 times');
  t.match(text, 'a-1, a-2, a-3, a-4, a-5 and 294 more');
  t.strictSame(text.match(/got \d/g), ['got 0', 'got 1', 'got 2']);
});

t.test(
  'scripts that fail with one exit code each show what they printed, and a stack only once',
  async (t) => {
    const stack = 'oops\n    while executing\n"it"';
    const script = (path, error, output) =>
      file(path, [failed(path)], {
        status: 'error',
        judgedBy: 'exit-code',
        error: { ...error, test: path },
        output,
      });
    const files = numbered(3, (n) => script(`${n}.tcl`, { kind: 'exit', message: 'code 1' }, `said ${n}`));
    files.push(script('e.tcl', { kind: 'script', message: 'oops', stack }, `before\n${stack}\n`));
    t.strictSame((await pretty({ files })).match(/said \d|oops|while executing|before/g), [
      'said 0',
      'said 1',
      'said 2',
      'oops',
      'while executing',
      'before',
    ]);
  },
);

t.test('past fifty failures, the rest are named in a line each', async (t) => {
  const text = await pretty({
    files: [
      file(
        'a.test',
        numbered(60, (n) => failed(`a-${n}`, { message: `m${n}` })),
      ),
    ],
  });
  t.equal(text.match(/Rerun:/g).length, 50);
  t.match(text, /10 more, in brief:\n✗ a.test:7 {2}a-50\n/);
});

t.test('a hint stands under the failure that it is about', async (t) => {
  const [wrong, lacking] = [
    failed('a-1', { message: 'wrong' }),
    failed('a-2', { message: 'lacking', hint: 'Own' }),
  ];
  const under = async (tests, more) =>
    (await pretty({ files: [file('a.test', tests, more)] }))
      .split('\n\n')
      .flatMap((part) => (part.includes('Hint:') ? /a-\d/.exec(part)[0] : []));
  t.strictSame(await under([wrong, lacking], { hint: 'Own' }), ['a-2']);
  const error = { kind: 'timeout', message: 'too long', test: 'a-3' };
  const stuck = failed('a-3', { message: 'too long' });
  t.strictSame(await under([wrong, stuck], { status: 'error', error, hint: 'Of release 0.1.0' }), ['a-3']);
});

t.test('--verbose keeps apart the output of files that run at once', async (t) => {
  let text = '';
  const reporter = prettyReporter({ write: (piece) => (text += piece) }, invocation, { verbose: true });
  for (const event of [
    { type: 'test-started', path: 'a.test', name: 'a-1' },
    { type: 'output', path: 'a.test', text: 'one\ntw' },
    { type: 'output', path: 'b.test', text: 'loading\x1b\n' },
    { type: 'output', path: 'a.test', text: 'o\nno newline' },
    { type: 'test-finished', path: 'a.test', test: test('a-1') },
  ])
    reporter.event(event);
  t.strictSame(text.split('\n'), [
    ...[
      '    a.test › a-1',
      '    │ one',
      '    b.test',
      '    │ loading\\x1b',
      '    a.test › a-1',
      '    │ two',
      '    │ no newline',
    ],
    ...['  ✓ a.test › a-1  1 ms', ''],
  ]);
});

t.test('--slowest lists the tests that ran longest', async (t) => {
  const tests = [3.14, 1500, 0.2].map((durationMs, n) => test(`a-${n}`, { durationMs, line: n + 1 }));
  const report = await prettyReporter(undefined, invocation, { slowest: 2 }).report(
    run({ files: [file('a.test', tests)] }),
  );
  t.match([...report].join(''), '\nSlowest tests\n 1.5 s  a.test:2  a-1\n3.1 ms  a.test:1  a-0\n\n');
});

const hits = (text) => Number(!text.startsWith('never'));

t.test('the coverage table gives uncovered lines, and a dash for what a file does not have', async (t) => {
  const files = {
    'a.tcl': source('set a 1\nnever\n\nnever\nset a 1\nnever\n', hits),
    'b.tcl': source('set a 1\nif {$a} {never}\n', hits),
    'c.tcl': source('# nothing\n'),
  };
  t.strictSame((await pretty({ coverage: coverage(files) })).split('\n'), [
    'Coverage     Stmts Branch  Procs  Lines  Uncovered lines',
    'a.tcl        40.0%      –      –  40.0%  2-4, 6',
    'b.tcl        66.6%  50.0%      –   100%  part of 2',
    'c.tcl            –      –      –      –',
    'All 3 files  50.0%  50.0%      –  57.1%',
    '',
  ]);
});

t.test('the table of 400 files is short and narrow, and shows the worst', async (t) => {
  const entry = (n) => [`${'deep/'.repeat(30)}f${n}.tcl`, source('set a 1\nnever\n'.repeat(n % 200), hits)];
  const lines = (await pretty({ coverage: coverage(Object.fromEntries(numbered(400, entry))) })).split('\n');
  t.equal(lines.length, 19);
  t.ok(lines.every((line) => line.length <= 100));
  t.match(lines.join('\n'), /f399\.tcl .* 2, 4, .*…\nNot shown: 383 with smaller gaps, 2 with none/);
});

t.test('what was not measured gets no percentage', async (t) => {
  t.notMatch(await pretty({ files: [file('a.test', [test('a')])] }), /%|overage/);
  t.match(await pretty({ coverage: coverage({}) }), /^No coverage[^%]*$/);
});

async function watched(terminal, env) {
  const saved = process.env;
  process.env = env;
  let text = '';
  const reporter = prettyReporter({ terminal, write: (piece) => (text += piece) }, invocation);
  process.env = saved;
  const files = [file('a.test', [test('a-1')]), file('b.test', [test('b-1')])];
  reporter.event({ type: 'run-started', paths: ['a.test', 'b.test'] });
  for (const { path } of files) reporter.event({ type: 'file-started', path });
  reporter.event({ type: 'test-slow', path: 'b.test', name: 'b-1', elapsedMs: 5000 });
  reporter.event({ type: 'file-finished', file: files[0] });
  const live = text;
  const end = [...(await reporter.report(run({ files })))].join('');
  return { live, all: text + end };
}

t.test('a pipe gets plain lines as things happen, and each file once', async (t) => {
  const { live, all } = await watched(undefined, {});
  t.equal(live, '… b.test: b-1 is still running after 5.0 s\n✓ a.test  1 passed  20 ms\n');
  t.strictSame(all.match(/✓ \S+/g), ['✓ a.test', '✓ b.test']);
  t.notMatch(all, '\x1b');
});

t.test('a terminal gets live progress, and colour unless NO_COLOR is set', async (t) => {
  const terminal = { columns: 80, rows: 24 };
  const green = '\x1b[32m';
  const { live, all } = await watched(terminal, { NO_COLOR: '1' });
  t.match(live, /b\.test .*slow: b-1\n\n.* 1\/2 files {2}1 passed/);
  t.match(all.slice(live.length), '\r\x1b[3A\x1b[J', 'its three rows are erased at the end');
  t.notMatch(all, green);
  t.match((await watched(terminal, {})).all, green);
  t.match((await watched(undefined, { FORCE_COLOR: '1' })).all, green);
});
