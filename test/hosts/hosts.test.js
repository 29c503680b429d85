// Suites inside Expect, wish, OpenSTA and Yosys: the same verdicts and counts as in tclsh, and no false green.
const t = require('tap');
const { project } = require('../support/project');
const { HOSTS, needs } = require('./installed');
const { failures, hits, outcomes } = require('./outcome');

const HEAD = 'package require tcltest; namespace import -force ::tcltest::*\n';
const PASSING = `${HEAD}test first {} -body {} -result {}\n`;
const SIGN = `proc sign {n args} {
    array set option {-quiet 0 -strict 0}
    array set option $args
    if {$n < 0} {return -1}
    return 1
}
`;
const USES_SIGN = `${HEAD}source sign.tcl\ntest sign {} -body {sign 1 -quiet 1} -result 1\n`;
const SIGN_HITS = [1, 1, 1, 1, 0, 1];

t.setTimeout(300_000);

for (const [host, tclsh] of Object.entries(HOSTS)) {
  t.test(`${host} gives verdicts, coverage and the audit`, needs(host), async (t) => {
    const p = project(t, {
      'sign.tcl': SIGN,
      'a.test': `${USES_SIGN}test wrong {} -body {list $argv [file tail $argv0]} -result no\ncleanupTests`,
      'error.test': `${PASSING}error boom`,
      'break.test': `${PASSING}break\ntest second {} -body {} -result no`,
      'exit.test': `${HEAD}test leaves {} -body {exit 0}`,
      'no-exit.test': `${PASSING}proc exit {args} {}`,
      'script.test': 'exit 3\nerror unreached',
    });
    const run = p.report(['--tclsh', tclsh, '-j', '2']);
    t.strictSame(outcomes(run), {
      'a.test': 'failed',
      'break.test': 'invoked "break" outside of a loop',
      'error.test': 'boom',
      'exit.test': 'exit 0 inside leaves',
      'no-exit.test': 'passed',
      'script.test': 'the script exited with code 3',
    });
    t.match(run.tests[1], { name: 'wrong', line: 4, failure: { actual: '{} a.test' } });
    t.strictSame(hits(p, 'sign.tcl'), SIGN_HITS);
    t.match(p.json('coverage/options.json').commands['::sign'].options, {
      '-quiet': { calls: 1 },
      '-strict': { calls: 0 },
    });
  });
}

t.test('an error that OpenSTA passes over is not lost', needs('sta'), async (t) => {
  const p = project(t, {
    'bad.sdc': 'set a 1\nerror boom\n',
    'returns.tcl': 'set a 1\nreturn\n',
    'outside.test': `${PASSING}source bad.sdc`,
    'inside.test': `${HEAD}source returns.tcl\ntest inside {} -body {read_sdc bad.sdc; list}`,
  });
  const run = p.report(['--tclsh', HOSTS.sta]);
  t.strictSame(outcomes(run), {
    'inside.test': 'passed',
    'outside.test': 'OpenSTA passed over an error at bad.sdc:2: boom',
  });
  t.strictSame(run.report.warnings, ['During inside, OpenSTA passed over an error at bad.sdc:2: boom']);
  t.match(run.report.files[0].output, 'Error: bad.sdc, 2 boom', 'OpenSTA names the real file');
  t.strictSame(hits(p, 'bad.sdc'), [2, 2]);
});

t.test('what OpenSTA rules out is said, and is not 0%', needs('sta'), async (t) => {
  const p = project(t, {
    'sign.tcl': SIGN,
    'a.test': USES_SIGN,
    'echo.test': `${PASSING}source -echo sign.tcl`,
  });
  const echoed = p.report(['--tclsh', HOSTS.sta, '--include', 'sign.tcl', 'echo.test']);
  t.match(echoed.report.warnings, [/^sign.tcl was not measured where it was sourced with -echo/]);
  t.match(echoed.report.files[0].output, SIGN);
  t.equal(hits(p, 'sign.tcl'), undefined);
  const traced = p.report(['--tclsh', HOSTS.sta, '--engine', 'trace', 'a.test']);
  t.match(traced.report.warnings, [/^sign.tcl was not measured where the host's own `source`/]);
  t.equal(hits(p, 'sign.tcl'), undefined);
});

t.test("a host's own `source` is measured if it calls Tcl's, and named if it cannot be", async (t) => {
  const host = (source) =>
    `rename source tcl_source\nproc source {args} {${source}}\ntcl_source [lindex $argv 0]`;
  const p = project(t, {
    'hosts/wraps.tcl': host('uplevel 1 [list tcl_source {*}[lsearch -all -inline -not $args -notrace]]'),
    'hosts/hides.tcl': host(`
      if {[file tail [lindex $args end]] ne "sign.tcl"} {return [uplevel 1 [list tcl_source {*}$args]]}
      uplevel 1 [exec cat [lindex $args end]]`),
    'sign.tcl': SIGN,
    'a.test': USES_SIGN.replace('source', 'source -notrace'),
  });
  const inHost = (name) =>
    p.report(['--tclsh', `${process.env.TCLSH || 'tclsh'} hosts/${name}.tcl`, '--include', 'sign.tcl']);
  t.strictSame(failures(inHost('wraps')), []);
  t.strictSame(hits(p, 'sign.tcl'), SIGN_HITS);
  t.strictSame(inHost('hides').report.warnings, [
    "sign.tcl was not measured where the host's own `source` read it.",
  ]);
  t.equal(hits(p, 'sign.tcl'), undefined);
});

t.test('a host that ends the process from C has not passed', needs('yosys'), async (t) => {
  const p = project(t, {
    'sign.tcl': SIGN,
    'a.test': `${HEAD}source sign.tcl\ntest dies {} -body {sign 1; yosys nonsense}`,
  });
  t.strictSame(outcomes(p.report(['--tclsh', HOSTS.yosys])), { 'a.test': 'exit 1 inside dies' });
  t.strictSame(hits(p, 'sign.tcl'), SIGN_HITS, 'the counts were sent first');
  p.write('a.test', `${PASSING}interp invokehidden [interp create -safe] exit 0`);
  t.match(outcomes(p.report(['--tclsh', HOSTS.yosys]))['a.test'], 'ended the process before');
});

t.test("Expect's exit handlers and forks are counted once", needs('expect'), async (t) => {
  const p = project(t, {
    'count.tcl': 'proc before {} {list}\nproc child {} {list}\nproc last {} {list}\n',
    'a.test': `${HEAD}source count.tcl
      test forks {} -body {
        exit -onexit last
        before
        lassign [chan pipe] ended alive
        if {[fork] == 0} {child; exit -onexit {}; exit 0}
        # Expect's wait does not block for a fork.
        chan close $alive
        chan read $ended
        list
      }
      exp_exit 0`,
  });
  const run = p.report(['--tclsh', HOSTS.expect]);
  t.strictSame(failures(run), []);
  t.strictSame(hits(p, 'count.tcl'), [1, 1, 1, 1, 1, 1]);
  t.strictSame(run.report.coverage.partial, []);
});

t.test(
  'wish runs what is left to its event loop, and shows no dialog for an error',
  needs('wish'),
  async (t) => {
    const p = project(t, {
      'late.test': `${PASSING}after 50 {test late {} -body {} -result no}`,
      'script.test': 'after 50 {exit 3}',
      'background.test': `${HEAD}test quiet {} -body {after 0 {error boom}; update}\ncleanupTests`,
      'handled.test': `${HEAD}proc bgerror {message} {set ::seen $message}
      test handled {} -body {after 0 {error boom}; vwait ::seen; set ::seen} -result boom`,
    });
    t.strictSame(outcomes(p.report(['--tclsh', HOSTS.wish])), {
      'background.test': 'background error: boom',
      'handled.test': 'passed',
      'late.test': 'failed',
      'script.test': 'the script exited with code 3',
    });
  },
);

t.test('a wish file that hangs is told why', needs('wish'), async (t) => {
  const p = project(t, {
    'dialog.test': `${HEAD}test asks {} -body {tk_messageBox -message Sure?}`,
    'timer.test': `${PASSING}proc tick {} {after 100 tick}; tick`,
  });
  t.match(p.report(['--tclsh', HOSTS.wish, '--timeout', '6', '-j', '2']).report.files, [
    { error: { kind: 'timeout' }, hint: /^tk_messageBox was waiting/ },
    { error: { kind: 'timeout' }, hint: /left a timer/ },
  ]);
});

for (const [host, command] of Object.entries(HOSTS)) {
  t.test(`cover measures a script of ${host}`, needs(host), async (t) => {
    const p = project(t, {
      'sign.tcl': SIGN,
      'main.tcl': `source sign.tcl\nsign 1\n${host === 'wish' ? 'destroy .' : 'list'}\n`,
    });
    const { code, stderr } = p.run([
      'cover',
      '--',
      ...command.replace('xvfb-run', '$& -a').split(' '),
      'main.tcl',
    ]);
    t.equal(code, 0);
    t.notMatch(stderr, 'partial');
    t.strictSame([hits(p, 'main.tcl'), hits(p, 'sign.tcl')], [[1, 1, 1], SIGN_HITS]);
  });
}

t.test('a script that Expect runs for a test is named as not measured', needs('expect'), async (t) => {
  const p = project(t, {
    'sign.tcl': SIGN,
    'main.exp': 'source sign.tcl\nputs [sign 1]\n',
    'a.test': `${HEAD}test runs {} -body {exec expect main.exp} -result 1`,
  });
  const run = p.report(['--include', '*.{exp,tcl}']);
  t.match(run.report.warnings, [/^main.exp was not measured where expect ran it as its script/]);
  t.strictSame([hits(p, 'main.exp'), hits(p, 'sign.tcl')], [undefined, SIGN_HITS]);
});
