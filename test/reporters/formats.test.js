// What every format must show, and that no text of a user's can break one.
const fc = require('fast-check');
const t = require('tap');
const { isOk } = require('../../dist/runner/model/run');
const { coverage, file, run, source, test } = require('../html/runs');
const { project } = require('../support/project');
const { FORMATS, lacking, readJunit, readTap, render, tool } = require('./readers');

const judged = (fields) => ({ ...run(fields), ok: isOk(run(fields)) });
const failed = (name, failure, more) => test(name, { status: 'failed', line: 7, failure, ...more });
const fine = file('fine.test', [test('fine-1')]);
const ended = (error, tests = []) => file('bad.test', tests, { status: 'error', error });

/** Whether each format's reader would call the run a success. */
async function verdicts(given) {
  const junit = await readJunit(await render('junit', given));
  return {
    pretty: /PASSED/.test(await render('pretty', given)),
    tap: readTap(await render('tap', given)).ok,
    junit: !junit.cases.some(({ failure, error }) => failure || error),
    junitTotals: junit.totals.failures === '0' && junit.totals.errors === '0',
    json: JSON.parse(await render('json', given)).ok,
    github: !/^::error/m.test(await render('github', given)),
    summary: /tcl-test passed/.test(await render('summary', given)),
  };
}

const FAILING = {
  'a failed test': [
    { files: [file('bad.test', [failed('bad-1', { message: 'it differs' })]), fine] },
    ['bad.test', 'bad-1', 'it differs'],
  ],
  'an error outside any test': [
    { files: [ended({ kind: 'script', message: 'no such thing', line: 3 }, [test('good-1')]), fine] },
    ['bad.test', 'no such thing'],
  ],
  'a hang in a test': [
    { files: [ended({ kind: 'timeout', message: 'too long', test: 'hang-1' }, [failed('hang-1')])] },
    ['bad.test', 'hang-1', 'too long'],
  ],
  'a problem of the whole run': [{ files: [fine], problems: ['lines are short'] }, ['lines are short']],
  'a run of no file': [{ problems: ['no test ran'] }, ['no test ran']],
  'an interruption': [{ files: [fine], interrupted: true }, ['interrupted']],
  'a file that was not run': [{ files: [fine], notRun: ['later.test'] }, ['later.test']],
};

const PASSING = {
  'an empty file': [{ files: [file('none.test', [], { status: 'empty' }), fine] }, ['none.test', 'empty']],
  'a script judged by its exit code': [
    { files: [file('plain.tcl', [test('plain.tcl')], { judgedBy: 'exit-code' })] },
    ['plain.tcl', /exit.code/],
  ],
  'a flaky test': [
    {
      files: [
        file('a.test', [test('shaky-1', { flaky: true, failure: { message: 'once' } })], {
          flaky: true,
          attempts: 2,
        }),
      ],
    },
    ['shaky-1', 'flaky'],
  ],
  'a warning': [{ files: [fine], warnings: ['x.tcl was not measured'] }, ['x.tcl was not measured']],
  'partial coverage': [
    { files: [fine], coverage: coverage({ 'a.tcl': source('set a 1') }, ['lost.test']) },
    ['partial', 'lost.test'],
  ],
  'a stub': [{ files: [fine], stubs: { create_clock: 3 } }, ['create_clock', /stub/i]],
};

for (const [ok, cases] of [
  [false, FAILING],
  [true, PASSING],
]) {
  for (const [kind, [fields, words]] of Object.entries(cases)) {
    t.test(`${kind} is shown in every format, and ${ok ? 'fails in none' : 'fails in each'}`, async (t) => {
      const given = judged(fields);
      for (const [format, passed] of Object.entries(await verdicts(given))) t.equal(passed, ok, format);
      t.strictSame(readTap(await render('tap', given)).strays, []);
      for (const format of FORMATS) {
        const text = await render(format, given);
        for (const word of words) t.match(text, word, format);
      }
    });
  }
}

t.test('junit tells a failure from an error, and counts the test that was running once', async (t) => {
  const tests = [
    test('a', { durationMs: 1500, line: 2, file: 'inner.test' }),
    test('a', { status: 'skipped', skipReason: 'knownBug' }),
    failed('b', { message: 'differs', expected: '1', actual: '2' }, { output: 'said\n' }),
    failed('c'),
  ];
  const given = judged({ files: [ended({ kind: 'crash', message: 'SIGSEGV', test: 'c' }, tests)] });
  const { totals, cases } = await readJunit(await render('junit', given));
  t.match(totals, { tests: '4', failures: '1', errors: '1', skipped: '1' });
  t.strictSame(cases[0].$, {
    name: 'a',
    classname: 'bad.test',
    file: 'inner.test',
    line: '2',
    time: '1.500',
  });
  t.match(cases[1], { $: { name: 'a (2)' }, skipped: [{ $: { message: 'knownBug' } }] });
  t.match(cases[2], { failure: [{ _: /Expected: 1\nActual: 2/ }], 'system-out': ['said\n'] });
  t.match(cases[3], { failure: undefined, error: [{ $: { type: 'crash', message: 'SIGSEGV' } }] });
});

t.test('junit gives each case a name of its own, and the first of a name keeps it', async (t) => {
  const namesOf = async (names) => {
    const error = { kind: 'script', message: 'died' };
    const files = [
      file(
        'a',
        names.map((name) => test(name)),
        { status: 'error', error },
      ),
    ];
    return (await readJunit(await render('junit', judged({ files })))).cases.map(({ $ }) => $.name);
  };
  t.strictSame(await namesOf(['s', 's', 's (2)', 'a']), ['s', 's (3)', 's (2)', 'a', 'a (2)']);
  const name = fc.constantFrom('a', 'a ', 'a (2)', 'a (3)', 'a (2) (2)', '\n', '\\n', '');
  const areDistinct = async (names) => new Set(await namesOf(names)).size === names.length + 1;
  await t.resolves(fc.assert(fc.asyncProperty(fc.array(name), areDistinct), { seed: 1, numRuns: 100 }));
});

t.test('an empty file has its reason and its output in every format', async (t) => {
  const empty = file('e.test', [], {
    status: 'empty',
    emptyReason: 'it only defines procs',
    output: 'needs a display\n',
  });
  for (const format of FORMATS) {
    const text = await render(format, judged({ files: [empty] }));
    for (const words of ['it only defines procs', 'needs a display']) t.match(text, words, format);
  }
});

t.test('tap gives the diagnostics of a failure and the reason for a skip', async (t) => {
  const failure = { message: 'differs', expected: 'a\n"b"\n', actual: ' 007', stack: 'x\n    y' };
  const tests = [failed('a # TODO \\', failure), test('b', { status: 'skipped', skipReason: 'unix' })];
  const read = readTap(await render('tap', judged({ files: [file('a.test', tests)] })));
  t.hasStrict(read.tests[0], { ok: false, todo: false, name: 'a # TODO \\' });
  t.strictSame(read.tests[0].diag, { ...failure, at: { file: 'a.test', line: 7 } });
  t.hasStrict(read.tests[1], { ok: true, skip: 'unix' });
});

t.test('github annotates the line, by its path in the repository', async (t) => {
  const { githubAnnotations } = require('../../dist/reporters/github');
  const given = judged({ files: [file('a,b.test', [failed('x:1', { message: '100%\nsure' })])] });
  t.equal(
    [...githubAnnotations(given, '/')][0],
    '::error file=project/a%2Cb.test,line=7,title=x%3A1 failed::a,b.test:7 x:1%0A100%25%0Asure\n',
  );
});

t.test('the job summary stays under the size at which GitHub drops it', async (t) => {
  const tests = Array.from({ length: 200 }, (_, n) =>
    failed('<'.repeat(9000) + n, { message: '&'.repeat(9000) + n }, { flaky: false }),
  );
  const text = await render('summary', judged({ files: [file('a.test', tests)] }));
  t.ok(Buffer.byteLength(text) < 1024 * 1024);
  t.match(text, 'and 170 more');
});

const AWKWARD = [
  ...['#', ' # SKIP', ' # TODO', ' # time=1ms', '\\', '{', ' ', '"', "'", ': ', '|', '%', '&', '__proto__'],
  ...[
    '\n',
    '\r',
    '\t',
    '\0',
    '\x1b[2J',
    '\x7f',
    '\x85',
    '\x9b',
    '\u2028',
    '\ufeff',
    '\uffff',
    '\ud800',
    '😀',
  ],
  ...[']]>', '</pre>', '<script>', '\nok 1\n', '\n  ...\n', '\nBail out!', '\n::error::x', '&amp;', '&#0;'],
];
const text = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'binary', maxLength: 2 })), { maxLength: 4 })
  .map((parts) => parts.join(''));

function awkwardRun([a, b, c]) {
  const failure = { message: a, expected: b, actual: c, stack: b, errorCode: c };
  const tests = [
    test(a, { description: b }),
    test(b, { status: 'skipped', skipReason: c }),
    failed(c, failure, { description: a, output: b }),
  ];
  const error = { kind: 'script', message: c, stack: a };
  const files = [file(`t${a}`, tests, { status: 'error', error, hint: b, output: c })];
  return judged({ files, notRun: [b], problems: [c], warnings: [a], stubs: { [b]: 1 } });
}

t.test("users' text never breaks a format or changes a verdict", async (t) => {
  const property = fc.asyncProperty(fc.tuple(text, text, text), async (texts) => {
    const assert = require('node:assert');
    const given = awkwardRun(texts);
    const tap = readTap(await render('tap', given));
    const points = (all) => all.map(({ ok, skip, todo }) => (skip || todo ? 'skip' : ok));
    assert.deepEqual(tap.strays, []);
    assert.deepEqual(points(tap.tests), [true, 'skip', false, false]);
    assert.deepEqual(points(tap.files), [false, false, false]);
    assert.equal((await readJunit(await render('junit', given))).cases.length, 6);
    assert.deepEqual(JSON.parse(await render('json', given)).files, given.files);
    assert.equal((await render('github', given)).match(/^::error/gm).length, 4);
    assert.doesNotMatch(await render('summary', given), /<script>/);
    for (const format of ['pretty', 'tap', 'junit', 'github', 'summary']) {
      assert.doesNotMatch(await render(format, given), /(?![\t\n])\p{Cc}/u);
    }
  });
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 200 }));
});

t.test(
  'prove and xmllint read awkward and very long text',
  { skip: lacking('prove', 'xmllint') },
  async (t) => {
    const runs = [...AWKWARD, 'long "line"\n'.repeat(20_000)].map((each) => awkwardRun([each, each, each]));
    const given = judged({ files: runs.flatMap(({ files }) => files) });
    const p = project(t, { 'a.tap': await render('tap', given), 'a.xml': await render('junit', given) });
    const proved = tool('prove', ['--exec', 'cat', p.at('a.tap')]);
    t.match(proved.text, `Tests: ${runs.length} Failed: ${runs.length})`);
    t.notMatch(proved.text, 'Parse errors');
    t.strictSame(tool('xmllint', ['--noout', p.at('a.xml')]), { code: 0, text: '' });
  },
);
