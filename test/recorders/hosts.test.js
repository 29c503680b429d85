// The recorders and the trace log, within hosts and among stubs.
const t = require('tap');
const { HOSTS, needs } = require('../hosts/installed');
const { project } = require('../support/project');
const { calls, record, variables } = require('./recorded');
const { logLines } = require('./traced');

const LIB = 'set x 1\nproc inner {} {return $::x}\nproc outer {} {inner}\n';

for (const host of ['expect', 'sta']) {
  t.test(host, needs(host), async (t) => {
    const flags = ['--tclsh', HOSTS[host]];
    const test = 'package require tcltest\nsource lib.tcl\ntcltest::test t-1 {} -body {outer} -result 1\n';
    const p = record(t, 'calls,variables', { 'lib.tcl': LIB, 'a.test': test, 's.tcl': `${LIB}outer` }, flags);
    t.strictSame(calls(p), ['::outer > ::inner 1× lib.tcl:3', 'a.test > ::outer 1× a.test:3']);
    t.equal(variables(p).counts['::x'], '1 1 0 0');
    t.strictSame(logLines(p.run(['trace', ...flags, '--filter', '*er', 's.tcl']).stderr).slice(0, 4), [
      '→ ::outer  at s.tcl:4: outer',
      '  → ::inner  at s.tcl:3: inner',
      '  ← ::inner ⇒ 1',
      '← ::outer ⇒ 1',
    ]);
  });
}

t.test('a script that needs stubs can be traced', async (t) => {
  const p = project(t, { 's.tcl': 'proc peek {} {examine clock}\npeek' });
  t.match(logLines(p.run(['trace', '--stub', 'examine=42', 's.tcl']).stderr).at(-2), '← ::peek ⇒ 42');
});
