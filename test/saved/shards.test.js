const fc = require('fast-check');
const t = require('tap');
const { filesOfShard } = require('../../dist/runner/choose/shard');
const { eventually, finished } = require('../support/processes');
const { tclsh } = require('../support/project');
const { ALL, SHOP, shop, testFile } = require('../support/shop');

/** Runs one shard in a checkout of its own, and returns its --out. */
function shard(t, part, flags = [], files = {}) {
  const p = shop(t, files);
  p.run(['--shard', part, ...flags]);
  return p.at('coverage');
}

t.test('shards have no overlap and no gap, and differ by one file at most', async (t) => {
  const isSplit = (suite, count) => {
    const shards = Array.from({ length: count }, (_, at) => filesOfShard(suite, { index: at + 1, count }));
    const sizes = shards.map(({ length }) => length);
    return (
      String(shards.flat().sort()) === String(suite.toSorted()) &&
      Math.max(...sizes) - Math.min(...sizes) <= 1
    );
  };
  t.doesNotThrow(() =>
    fc.assert(fc.property(fc.uniqueArray(fc.string()), fc.integer({ min: 1, max: 20 }), isSplit), {
      seed: 1,
    }),
  );
});

t.test('what a machine remembers narrows its shard, and never moves a file to another', async (t) => {
  const p = shop(t, { 'lib/name.tcl': '' });
  p.run();
  t.strictSame(
    [1, 2, 3].map((index) => p.chosen('--failed', '--shard', `${index}/3`).files),
    [[], [ALL[1]], []],
  );
});

t.test('shards from different folders merge into what one run gives', async (t) => {
  const files = {
    'lib/unused.tcl': 'proc constructor {} {}\n',
    'tests/name.test': testFile(['name'], 'test name-1 {} {name} wrong'),
  };
  const crlf = { ...files, 'lib/price.tcl': SHOP['lib/price.tcl'].replaceAll('\n', '\r\n') };
  const flags = ['--include', 'lib/*.tcl', '--api', '::price', '--record', 'calls,variables'];
  const outs = [3, 1, 4, 2].map((index) => shard(t, `${index}/4`, flags, index === 1 ? crlf : files));
  const p = shop(t, files);
  const timeless = ({ report }) =>
    JSON.parse(
      JSON.stringify(report, (key, value) => (['durationMs', 'startedAt'].includes(key) ? undefined : value)),
    );
  const whole = p.report([...flags, '--out', 'whole']);
  const merged = p.report(['report', ...outs]);
  t.equal(merged.code, 1);
  t.strictSame(timeless(merged), timeless(whole));
  for (const name of ['coverage-final', 'options', 'options-final', 'calls', 'variables'])
    t.equal(p.read(`coverage/${name}.json`), p.read(`whole/${name}.json`), name);
  t.strictSame(timeless(p.report(['report'])), timeless(whole), 'the merged run is saved too');
});

t.test(
  'report names a missing or repeated shard, and refuses runs that do not belong together',
  async (t) => {
    const p = shop(t);
    const [first, second] = ['1/2', '2/2'].map((part) => shard(t, part));
    const missing = p.report(['report', first]);
    t.match(missing, {
      code: 1,
      report: { ok: false, problems: [/shard 2\/2 is missing/], files: { length: 2 } },
    });
    t.equal(p.run(['report', 'coverage', second, '--out', 'late']).code, 0, 'it can be added later');

    const other = (flags, files) => shard(t, '2/2', flags, files);
    for (const [out, why] of [
      [shard(t, '1/2'), /shard 1\/2 is repeated/],
      [shard(t, '2/3'), /one of 2 shards, the second one of 3/],
      [other([], { 'tests/stray.test': '' }), /different sets of test files. Only .* has tests\/stray.test/],
      [
        other([], { 'lib/name.tcl': 'proc name {} {string trim shop}' }),
        /different source: lib\/name.tcl differs/,
      ],
      [other([], { 'lib/price.tcl': '' }), /different source: lib\/price.tcl differs/],
      [other([], { 'tests/cart.test': '' }), /different source: tests\/cart.test differs/],
      [other(['--no-coverage']), /the first ran without --no-coverage, the second with --no-coverage/],
      [other(['--exclude', 'lib/name.tcl']), /the second with --exclude lib\/name.tcl/],
      [other(['--match', 'name-*']), /the second with --match name-\*/],
      [p.at('nowhere'), /there is no saved run at .*nowhere/],
    ])
      t.match(p.run(['report', first, out]), { code: 2, stdout: /^$/, stderr: why }, why.source);
    t.equal(
      p.run(['report', first, other([], { 'scratch.tcl': 'x' })]).code,
      0,
      'a file that no run used may differ',
    );
  },
);

t.test('runs of different files, and of cover, merge; no run or verdict counts twice', async (t) => {
  const p = shop(t);
  p.run([ALL[0], '--out', 'a']);
  p.run([ALL[0], ALL[1], '--out', 'b']);
  p.run(['cover', '--out', 'c', '--', tclsh, ALL[2]]);
  t.match(p.run(['report', 'a', 'b']), { code: 2, stderr: /both ran tests\/cart.test/ });
  t.match(p.run(['report', 'c', 'c/run.json']), { code: 2, stderr: /the same run/ });
  const before = p.read('b/run.json');
  t.equal(p.run(['report', 'b', 'c', '--out', 'b']).code, 0);
  t.strictSame(p.json('b/coverage-final.json')[p.at('lib/price.tcl')].f, { 0: 3 });
  t.equal(p.read('b/run.json'), before, 'an input is not replaced by the sum');
});

t.test('a shard with no test passes, and a merged run with none does not', async (t) => {
  const p = shop(t);
  const codes = [1, 2].map(
    (index) => p.run(['--shard', `${index}/2`, '--match', 'none', '--out', `s${index}`]).code,
  );
  t.strictSame(codes, [0, 0]);
  t.match(p.run(['report', 's1', 's2']), { code: 1, stdout: /No test ran: a filter/ });
  t.match(p.run(['--shard', '4/4']), { code: 0, stdout: /No test ran in this shard/ });
  t.match(p.run(['--shard', '1/2', 'lib']), { code: 1, stdout: /No test file was found/ });
  t.equal(p.run(['--shard', '1/1', '--match', 'none']).code, 1);
});

t.test('what only the whole suite can meet is judged at the merge', async (t) => {
  const p = shop(t, { 'tcl-test.json': '{"min": {"options": 100}, "api": ["::price", "::prize"]}' });
  t.match(p.run(['--shard', '1/2', '--out', 's1']), { code: 0, stdout: /--min was not checked/ });
  t.match(
    p.run(['--shard', '2/2', '--out', 's2', '--min', 'options=1']),
    { code: 1 },
    'a typed --min applies at once',
  );
  const { problems, warnings } = p.report(['report', 's1', 's2']).report;
  t.match(problems, [/--api ::prize matches no command/, /options=100 is not met/]);
  t.strictSame([problems.length, warnings], [2, []]);
});

t.test('report fails for a run that was cut short', async (t) => {
  const hang = testFile([], 'test hang {} {close [open started w]; after 60000} {}');
  const p = shop(t, { 'tests/a.test': testFile([], 'test a {} {expr 1} 2'), 'slow/hang.test': hang });
  p.run(['--bail', '-j', '1']);
  t.match(p.run(['report']), { code: 1, stdout: /Not run: tests\/cart.test/ });
  const child = p.start(['slow']);
  await eventually(() => p.exists('started'));
  child.kill('SIGTERM');
  await finished(child);
  t.match(p.run(['report']), { code: 1, stdout: /The run was interrupted/ });
});
