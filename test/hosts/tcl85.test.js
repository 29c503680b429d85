// What is particular to Tcl 8.5. `.ci/tcl85` runs these, with a later Tcl as the `tclsh` on PATH.
const t = require('tap');
const { project, TCLTEST, tclsh } = require('../support/project');
const { isTcl85 } = require('../support/tcl');
const { hits, outcomes } = require('./outcome');

const on85 = isTcl85 ? {} : { skip: 'it is about Tcl 8.5' };

t.test('the trace engine is refused before the setup or the file runs', on85, async (t) => {
  const p = project(t, {
    'setup.tcl': 'close [open ran w]',
    'a.test': `${TCLTEST}test a {} {close [open ran w]} {}`,
  });
  for (const host of [tclsh, `env ${tclsh}`]) {
    const run = p.report(['--tclsh', host, '--engine', 'trace', '--setup', 'setup.tcl']);
    t.match(outcomes(run)['a.test'], /^--engine trace needs Tcl 8\.6 or later, and this is 8\.5/);
    t.strictSame([run.code, p.exists('ran')], [1, false]);
  }
});

t.test('a child on 8.5 is measured, or else costs only its own coverage', on85, async (t) => {
  const p = project(t, {
    'main.tcl': 'puts [exec {*}$argv old.tcl]\n',
    'old.tcl': 'puts [info tclversion]\n',
  });
  const cover = (engine) => p.run(['cover', '--engine', engine, '--', 'tclsh', 'main.tcl', tclsh]);
  t.hasStrict(cover('probe'), { code: 0, stdout: '8.5\n' });
  t.strictSame([hits(p, 'main.tcl'), hits(p, 'old.tcl')], [[1], [1]]);

  const traced = cover('trace');
  t.hasStrict(traced, { code: 0, stdout: '8.5\n' });
  t.match(traced.stderr, /old\.tcl was not measured in Tcl 8\.5/);
  t.strictSame([hits(p, 'main.tcl'), hits(p, 'old.tcl')], [[1], undefined]);
});
