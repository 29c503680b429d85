const fs = require('node:fs');
const t = require('tap');
const { ALL, SHOP, shop, testFile } = require('../support/shop');

const [CART, NAME, PRICE] = ALL;

/** Committed, and run once. */
function known(t, files, flags = []) {
  const p = shop(t, files);
  p.commit();
  p.run(flags);
  return p;
}

t.test('--changed runs the test files that load an edited file, and no other', async (t) => {
  const p = known(t, {}, ['--no-coverage']);
  const before = p.read('coverage/run.json');
  t.match(p.run(['--changed']), { code: 0, stdout: /^$/, stderr: /No change since HEAD affects/ });
  t.equal(p.read('coverage/run.json'), before, 'running nothing leaves the last reports');
  t.match(p.report(['--changed']).report, { ok: true, warnings: [/3 of 3 test files were not chosen/] });

  p.edit('lib/price.tcl');
  const { report, stderr } = p.report(['--changed']);
  t.strictSame(
    report.files.map(({ path }) => path),
    [CART, PRICE],
  );
  t.match(stderr, 'Running 2 of 3 test files, since lib/price.tcl changed');
  t.strictSame(p.chosen('--changed').files, [CART, PRICE], 'git decides, so having run makes no difference');

  p.write('lib/price.tcl', SHOP['lib/price.tcl']);
  p.edit('lib/name.tcl');
  p.write('lib/.name.tcl.swp', '');
  t.strictSame(p.chosen('--changed').files, [NAME], 'an edit that was undone, and a swap file, do not count');
  p.commit();
  t.strictSame(p.chosen('--changed', 'HEAD~1').files, [NAME], 'committed changes count from the revision');
});

t.test('new, renamed and deleted files', async (t) => {
  const p = known(t);
  p.write('tests/new é.test', SHOP[NAME]);
  p.git('mv', 'lib/cart.tcl', 'lib/cart.tcl~');
  fs.rmSync(p.at(PRICE));
  t.strictSame(p.chosen('--changed').files, [CART, 'tests/new é.test']);
});

t.test('what it cannot know runs everything, and it says why', async (t) => {
  const p = shop(t, { 'tcl-test.json': '{"setup": "setup.tcl"}', 'setup.tcl': '', 'data/rates.csv': '' });
  const runsAll = (why) =>
    t.strictSame(
      [p.chosen('--changed')].map((c) => [c.files, why.test(c.why)]),
      [[ALL, true]],
      why.source,
    );
  runsAll(/no earlier run/);
  p.run();
  runsAll(/git cannot tell what changed/);
  p.git('init');
  runsAll(/no commit yet/);
  p.commit();
  for (const [name, why] of [
    ['tcl-test.json', /the config tcl-test.json changed/],
    ['setup.tcl', /the setup file setup.tcl changed/],
    ['data/rates.csv', /data\/rates.csv changed, and any test may read it/],
    ['lib/pkgIndex.tcl', /lib\/pkgIndex.tcl changed/],
  ]) {
    p.write(name, `${p.exists(name) ? p.read(name) : ''}\n`);
    runsAll(why);
    p.git('checkout', '.');
  }
  fs.rmSync(p.at('lib/pkgIndex.tcl'));
  t.strictSame(
    p.chosen('--changed', '--constraints', 'slow').files,
    ALL,
    'other settings may load other files',
  );
  p.write(
    'coverage/.tcl-test-history.json',
    p.read('coverage/.tcl-test-history.json').replace('price', 'name'),
  );
  runsAll(/history.json is damaged/);
});

t.test('a revision that git does not know is refused', async (t) => {
  const p = known(t);
  t.match(p.run(['--changed', 'mian']), { code: 2, stderr: /git knows no revision mian/ });
  t.match(p.run(['--changed', 'tests']), { code: 2, stderr: /Put paths before --changed/ });
  t.match(p.run(['--changed=--output=x']), { code: 2, stderr: /git knows no revision/ });
});

const LAZY = {
  'tests/lazy.test': testFile(
    [],
    'test early {} {if {[info exists env(CRASH)]} {exit 1}} {}\ntest late {} {source lib/name.tcl; name} shop',
  ),
};

t.test('a run that was narrowed, or that crashed, hides nothing', async (t) => {
  const runs = {
    '--match': (p) => p.run(['--match', 'early']),
    crash: (p) => p.run([], { env: { CRASH: '1' } }),
    'one file': (p) => p.run([NAME]),
  };
  for (const [name, run] of Object.entries(runs)) {
    const p = shop(t, LAZY);
    p.commit();
    run(p);
    p.edit('lib/name.tcl');
    t.ok(p.chosen('--changed').files.includes('tests/lazy.test'), `as the only run: ${name}`);
    p.run();
    run(p);
    t.strictSame(p.chosen('--changed').files, ['tests/lazy.test', NAME], `after a whole run: ${name}`);
  }
});

t.test('a commit since the last run may have changed what a test file loads', async (t) => {
  const p = known(t);
  p.edit('lib/cart.tcl', 'source lib/name.tcl\n');
  p.commit();
  p.edit('lib/name.tcl');
  t.match(p.chosen('--changed'), { files: [CART, NAME], why: /cart.test, since no complete run shows/ });
});

t.test('a test file that loads a whole folder is run for a file that is new there', async (t) => {
  const p = known(t, {
    'plugins/a.tcl': '',
    'tests/plugins.test': testFile([], 'test all {} {foreach f [glob plugins/*] {source $f}} {}'),
  });
  p.write('plugins/b.tcl', '');
  p.edit('lib/name.tcl', 'source plugins/b.tcl\n');
  p.run([NAME]);
  t.ok(p.chosen('--changed').files.includes('tests/plugins.test'));
});

t.test('a script that a test runs as a child process counts as loaded', async (t) => {
  const body = 'test child {} {exec [info nameofexecutable] lib/name.tcl} {}';
  const p = known(t, { 'tests/child.test': testFile([], body) }, ['--no-coverage']);
  p.edit('lib/name.tcl');
  t.strictSame(p.chosen('--changed').files, ['tests/child.test', NAME]);
});

t.test('a project below the top of its repository, with --out in the root', async (t) => {
  const nested = Object.fromEntries(Object.entries(SHOP).map(([name, text]) => [`app/${name}`, text]));
  const p = shop(t, nested);
  const run = (...args) => p.run([...args, '--out', '.'], { cwd: 'app' });
  p.commit();
  run();
  p.edit('app/lib/name.tcl');
  t.equal(run('--list', '--changed').stdout, `${NAME}\n`);
  p.edit('lib/name.tcl');
  t.match(run('--list', '--changed').stderr, 'Running every test file, since ../lib/name.tcl changed');
});
