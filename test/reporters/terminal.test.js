// What the terminal shows for real runs, kept as snapshots so that a change to it shows in review.
// After a change that is meant: TAP_SNAPSHOT=1 node test/reporters/terminal.test.js
const { execFileSync } = require('node:child_process');
const t = require('tap');
const { project, TCLTEST } = require('../support/project');

const CART = `namespace eval cart {
    proc total {items} {
        set sum 0
        foreach item $items {
            incr sum [price $item]
        }
        return $sum
    }
    proc price {item} {
        if {[dict exists $item gift]} {
            return 0
        }
        return [dict get $item price]
    }
}
`;
const testFile = (...tests) => `${TCLTEST}source lib/cart.tcl\n${tests.join('\n')}\n`;
const PASSING = testFile(
  'test cart-1 {one item} -body {puts adding; cart::total {{price 2}}} -result 2',
  'test cart-2 {needs a till} -constraints till -body {}',
);
const shop = (t, files) => project(t, { 'lib/cart.tcl': CART, 'tests/cart.test': PASSING, ...files });

/** Times, the scratch folder and the way to start the program differ from run to run. */
function screen(p, ...args) {
  const { code, stdout, stderr } = p.run(['-j', '1', ...args]);
  return `$ ${['tcl-test', ...args].join(' ')}\n${stdout}${stderr}exit ${code}\n`
    .replace(/( {2}|in )[\d.]+ m?s$/gm, '$1TIME')
    .replace(/(Rerun: |Try: ).*?tcl-test(\.js)?(?= )/g, '$1tcl-test')
    .replaceAll(p.root, '/project');
}

t.test('the coverage of chosen tests says so, and failures stand after it', async (t) => {
  const p = shop(t, { 'tests/wrong.test': testFile('test wrong-1 {} -body {cart::total {}} -result 1') });
  t.notMatch(screen(p), 'chosen tests');
  for (const choice of [['--match', 'wrong-1'], ['tests/wrong.test:3']])
    t.match(screen(p, ...choice), /of the chosen tests only\.\n\nCoverage [^]*wrong result/);
});

t.test('a chosen test that misses what an earlier one makes is told to run its file', async (t) => {
  const p = shop(t, {
    'tests/cart.test': testFile(
      'test make {} -body {proc till {} {}; set sum 1} -result 1',
      'test command {} -body till',
      'test variable {} -body {incr sum $sum} -result 2',
      'test deep {} -body {[string cat no such]}',
    ),
  });
  const hint = /Hint: Tests before this one were left out.* Try: tcl-test tests\/cart\.test\n/;
  t.match(screen(p, '--match', 'command'), hint);
  t.match(screen(p, 'tests/cart.test:5'), hint);
  t.notMatch(screen(p, '--match', 'deep'), 'Hint');
  t.notMatch(screen(p), 'Hint');
});

t.test('a passing run', async (t) => {
  t.matchSnapshot(screen(shop(t)), 'plain');
  t.matchSnapshot(screen(shop(t), '--verbose', '--no-coverage'), 'verbose');
});

t.test('a failing run', async (t) => {
  const tests = testFile(
    'test cart-1 {no price} -body {\n    cart::total {{name pen}}\n} -result 0',
    'test cart-2 {a receipt} -body {\n    puts printing\n    list net 2 tax {rate 20 due 0}\n} -result {net 2 tax {rate 19 due 0}}',
    'test cart-3 {a heading} -body {format "%s  %s" Sum due} -result {Sum due}',
    'foreach price {a b c} {\n    test cart-4$price {odd prices} -body {cart::total [list "price $price"]}\n}',
  );
  t.matchSnapshot(screen(shop(t, { 'tests/cart.test': tests })), 'failures');
});

t.test('files that do not finish', async (t) => {
  const files = {
    error: testFile('puts loading', 'cart::total {{name pen}}'),
    exit: testFile('test exit-1 {leaves} -body {exit 3}'),
    timeout: testFile(
      'test quick-1 {wrong} -body {expr 1} -result 2',
      'test stuck-1 {waits} -body {after 60000}',
    ),
  };
  for (const [name, text] of Object.entries(files)) {
    const shown = screen(
      shop(t, { 'tests/cart.test': text }),
      '--no-coverage',
      ...(name === 'timeout' ? ['--timeout', '2'] : []),
    );
    t.matchSnapshot(shown.replace(/^….*\n/m, ''), name);
  }
});

t.test('empty files', async (t) => {
  const guarded = `${TCLTEST}puts "needs a till"\nreturn\ntest till-1 {} -body {}\n`;
  t.matchSnapshot(screen(shop(t, { 'tests/cart.test': guarded }), '--no-coverage'), 'alone');
  const p = shop(t, { 'tests/procs.test': 'proc helper {} {}\n' });
  const [command, ...lines] = screen(p, '--no-coverage').split('\n');
  // The larger file starts first, but nothing promises so.
  t.matchSnapshot([command, ...lines.slice(0, 2).sort(), ...lines.slice(2)].join('\n'), 'beside a test');
});

t.test('gates', async (t) => {
  const p = shop(t);
  t.matchSnapshot(screen(p, '--min', 'branches=100', '--min-file', 'lines=90'), 'totals');
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: p.root });
  git('init', '-q', '-b', 'main');
  git('add', 'lib', 'tests');
  git('commit', '-qm', 'start', '--no-gpg-sign');
  p.write(
    'lib/cart.tcl',
    CART.replace('set sum 0\n', '$&        if {$items eq ""} {\n            error "empty cart"\n        }\n'),
  );
  p.write('lib/till.tcl', 'proc ring {} {\n    puts ding\n}\n');
  t.matchSnapshot(screen(p, '--diff', 'main', '--min', 'changed=80'), 'changed lines');
});
