const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const t = require('tap');
const { mergeRuns } = require('../../dist/runner/saved/merge');
const { UserError } = require('../../dist/runner/model/user-error');
const { openSavedRun } = require('../../dist/runner/saved/read');
const { project } = require('../support/project');
const { shop, testFile } = require('../support/shop');

/** Written by the first release. They are never to be written again: every release must read them as they are. */
const VERSION_1 = [1, 2].map((index) => path.join(__dirname, 'version-1', `shard-${index}.json`));

t.test('shards that were saved in format version 1 still merge, with no source and no Tcl', async (t) => {
  const p = project(t);
  const reporters = ['html', 'lcov', 'junit=junit.xml'].flatMap((name) => ['--reporter', name]);
  const { code, report, tests } = p.report(['report', ...VERSION_1, ...reporters], {
    env: { TCLSH: 'none' },
  });
  t.equal(code, 1);
  t.strictSame(
    tests.map(({ name, status }) => `${name} ${status}`),
    ['a-1 passed', 'b-1 failed'],
  );
  t.match(report, {
    coverage: { branches: { covered: 2, total: 3 } },
    audit: { options: { covered: 2, total: 2 } },
  });
  t.strictSame(p.json('coverage/coverage-final.json')[p.at('say.tcl')].f, { 0: 2 });
  t.match(p.json('coverage/options.json').commands['::say'], { calls: 2, pairs: { covered: 0, total: 1 } });
  t.equal(p.json('coverage/variables.json').variables['::said'].writes, 2);
  t.match(p.json('coverage/calls.json').edges, [{ callee: '::say' }]);
});

t.test('a saved run that is cut short, newer or damaged is refused by name', async (t) => {
  const p = project(t);
  const text = fs.readFileSync(VERSION_1[1], 'utf8');
  const edited = (edit) => {
    const saved = JSON.parse(text);
    edit(saved);
    return JSON.stringify(saved);
  };
  const open = (content) => () => {
    p.write('out/run.json', content);
    return openSavedRun(p.at('out'));
  };
  t.throws(open(''), /out\/run.json is cut short/);
  t.throws(open(text.slice(0, -10)), /out\/run.json is cut short/);
  t.throws(open('{"version": 1}'), /is not a saved run/);
  t.throws(
    open(edited(({ run }) => (run.files[0].status = 'passed'))),
    /damaged at run.files.0: the file holds a failure/,
  );
  t.throws(
    open(edited(({ run }) => (run.audit.commands.constructor = 1))),
    /damaged at run.audit.commands.constructor/,
  );
  t.equal(open(`\ufeff${edited(({ run }) => (run.later = 1))}`)().run.later, 1, 'an added key is kept');
  p.write(
    'out/run.json',
    edited((saved) => Object.assign(saved, { version: 2, run: [] })),
  );
  t.match(p.run(['report', 'out']), {
    code: 2,
    stderr: /^tcl-test: out\/run.json was saved by a newer tcl-test.*\n$/,
  });
});

t.test('no damage to one value makes a merge crash, or turns its failure into a pass', async (t) => {
  const p = project(t);
  const text = fs.readFileSync(VERSION_1[1], 'utf8');
  const places = (value) =>
    Object.entries(value).flatMap(([key, inner]) => [
      [value, key],
      ...(inner instanceof Object ? places(inner) : []),
    ]);
  const survives = (at, wrong) => {
    const saved = JSON.parse(text);
    const all = places(saved);
    const [owner, key] = all[at % all.length];
    owner[key] = wrong;
    p.write('run.json', JSON.stringify(saved));
    try {
      return !mergeRuns([VERSION_1[0], p.root], {}).run.ok;
    } catch (error) {
      return error instanceof UserError;
    }
  };
  const wrong = fc.constantFrom(undefined, null, -1, 'x', true, [], {}, [null]);
  t.doesNotThrow(() => fc.assert(fc.property(fc.nat(), wrong, survives), { seed: 1, numRuns: 300 }));
});

t.test('names that JavaScript objects have already are saved and merged as any other', async (t) => {
  const files = ['a', 'b'].map((name) => [
    `odd/${name}.test`,
    testFile([], 'source __proto__\ntest __proto__ {} {constructor} 1'),
  ]);
  const p = shop(t, Object.fromEntries(files));
  p.write('__proto__', 'proc constructor {} {return 1}');
  for (const index of [1, 2]) p.run(['odd', '--shard', `${index}/2`, '--out', `s${index}`]);
  t.equal(p.run(['report', 's1', 's2']).code, 0);
  t.strictSame(p.json('coverage/coverage-final.json')[p.at('__proto__')].f, { 0: 2 });
});

t.test("--out . replaces our own run.json, even cut short, and never the user's", async (t) => {
  const p = shop(t, { 'run.json': '{"mine": true}' });
  t.match(p.run(['--out', '.']), {
    code: 0,
    stderr: /the run was not saved: .*run.json: a file that tcl-test did not write/,
  });
  t.match(p.run(['--out', '.', '--shard', '1/2']), { code: 2, stdout: /^$/, stderr: /is in the way/ });
  t.equal(p.read('run.json'), '{"mine": true}');
  fs.rmSync(p.at('run.json'));
  p.run(['--out', '.', '--no-coverage']);
  fs.truncateSync(p.at('run.json'), 200);
  t.match(p.run(['--out', '.', '--failed']), { code: 0, stderr: /No test file is failing/ });
  t.match(p.run(['--out', '.']), { code: 0, stderr: /^$/ });
  t.equal(openSavedRun(p.root).run.files.length, 3);
});

t.test('tests alone run where nothing can be saved, and --failed then runs everything', async (t) => {
  // A file in the folder's place stops the superuser too, as a read-only checkout would.
  const p = shop(t, { coverage: 'mine' });
  t.match(p.run(['--no-coverage']), { code: 0, stderr: /the run was not saved: cannot write/ });
  t.match(p.chosen('--failed'), { files: { length: 3 }, why: /no earlier run/ });
  t.match(p.run(['--no-coverage', '--shard', '1/2']), { code: 2, stderr: /cannot write/ });
  t.equal(p.read('coverage'), 'mine');
});

t.test('a lock that a killed run left does not stop the next', async (t) => {
  const p = shop(t, { 'lib/name.tcl': '' });
  const lock = p.at('coverage/.tcl-test-history.json.lock');
  fs.mkdirSync(lock, { recursive: true });
  fs.utimesSync(lock, 0, 0);
  p.run(['--no-coverage']);
  t.strictSame([p.chosen('--failed').files, fs.existsSync(lock)], [['tests/name.test'], false]);
});
