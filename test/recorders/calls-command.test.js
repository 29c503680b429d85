// tcl-test calls: the tree and DOT.
const { spawnSync } = require('node:child_process');
const t = require('tap');
const { needs } = require('../hosts/installed');
const { TCLTEST, project } = require('../support/project');
const { record } = require('./recorded');

const ODD = 'say "&lt;\\N';
const FILES = {
  'lib.tcl': [
    'namespace eval db {proc get {n} {if {$n} {get 0}; log}}',
    'proc log {} {}',
    'proc page {} {',
    '    db::get 1',
    '    db::get 0',
    '}',
    'proc unused {} {}',
    `proc {${ODD}} {} {}`,
  ].join('\n'),
  'a.test': `${TCLTEST}source lib.tcl\ntest t-1 {} -body {page; {${ODD}}}\n`,
};
const p = record(t, 'calls', FILES);
const shown = (...args) => p.run(['calls', ...args]).stdout;

t.test('the tree has callers and callees, with counts and sites', async (t) => {
  t.strictSame(shown('::db::get').split('\n'), [
    '::db::get  3 calls',
    '',
    'Called by',
    '├─ ::page  2×  lib.tcl:4 1×, :5 1×',
    '│  └─ a.test  1×  a.test:3',
    '└─ ::db::get  1×  lib.tcl:1  (recursive)',
    '',
    'Calls',
    '├─ ::log  3×  lib.tcl:1',
    '└─ ::db::get  1×  lib.tcl:1  (recursive)',
    '',
  ]);
});

t.test('a name may be short, or a glob', async (t) => {
  for (const name of ['db::get', 'get', 'db::*']) t.match(shown(name), /^::db::get {2}3 calls\n/);
});

t.test('--depth says what it left out', async (t) => {
  t.match(shown('page', '--depth', '1'), /Calls\n└─ ::db::get .*\(2 more\)\n$/);
});

t.test('a proc that never ran is said to be so', async (t) => {
  t.equal(shown('unused'), '::unused  no call was recorded\n');
});

t.test('Graphviz reads the DOT as the same graph', needs('dot'), async (t) => {
  const read = (...args) => {
    const dot = spawnSync('dot', ['-Tjson'], { input: shown('--dot', ...args), encoding: 'utf8' });
    t.strictSame([dot.status, dot.stderr], [0, '']);
    const { objects, edges } = JSON.parse(dot.stdout);
    const drawn = (at) => objects[at]._ldraw_.find(({ op }) => op === 'T').text;
    return edges.map(({ tail, head, label }) => `${drawn(tail)} > ${drawn(head)} ${label}`).sort();
  };
  const { edges } = p.json('coverage/calls.json');
  t.strictSame(read(), edges.map(({ caller, callee, calls }) => `${caller} > ${callee} ${calls}`).sort());
  t.ok(edges.some(({ callee }) => callee === `::${ODD}`));
  t.strictSame(read('page', '--depth', '1'), ['::page > ::db::get 2', 'a.test > ::page 1']);
});

t.test('what is missing is named', async (t) => {
  const bare = project(t, FILES);
  const refusal = ({ code, stderr }) => `${code} ${stderr}`;
  t.match(refusal(p.run(['calls', 'pgae'])), /^2 .*no call of pgae was recorded.*::page/);
  t.match(refusal(p.run(['calls'])), /^2 .*needs the name of a proc/);
  t.match(refusal(bare.run(['calls', 'page'])), /^2 .*coverage/);
  bare.run();
  t.match(refusal(bare.run(['calls', 'page'])), /^2 .*--record calls/);
});
