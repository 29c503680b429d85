const t = require('tap');
const { buildOutline } = require('../../dist/interp/outline/build');
const { OutlinedFiles } = require('../../dist/runner/measure/sources/outlined-files');
const { TCLTEST, project, tclsh } = require('../support/project');

const BODY = '{\n    set ran 1\n}';

/** The usage lines that are learned for `use.tcl`. */
function learned(t, files) {
  const p = project(t, files);
  const outlines = new OutlinedFiles({ root: p.root, lib: [], setup: [], shapes: [] });
  const file = outlines.open({ absolute: p.at('use.tcl'), encoding: 'utf-8', namespace: '::', shadows: [] });
  return (file.options.learned ?? []).map(({ usage }) => usage);
}

t.test('an argument that is only run is a body', async (t) => {
  const bodies = [
    'uplevel 1 $body',
    'uplevel #0 "$body"',
    'catch {uplevel 1 ${body}} result options; return -options $options $result',
    'tailcall try $body finally {puts done}',
    'if {$body eq ""} return; eval $body',
    'if {[string length $body] > 0} {eval $body}',
    '# runs $body\nwhile {[incr n] < 3} $body',
    'uplevel 1 [list namespace eval ::inner $body]',
    'apply [list {} $body]',
    'set script "upvar 1 x x\\n$body"; eval $script',
    'set script {set a 1}; append script \\n $body; eval $script',
    'eval [concat "catch {" $body "}"]',
    'uplevel 1 [list other $body]',
    'switch -- $::mode a $body b {puts b}',
  ];
  for (const body of bodies) {
    const lib = `proc run {body} {\n${body}\n}\nproc other {script} {uplevel 1 $script}`;
    t.strictSame(learned(t, { 'lib.tcl': lib, 'use.tcl': `run ${BODY}` }), ['run SCRIPT'], body);
  }
});

t.test('an argument that is also used as text stays untouched', async (t) => {
  const bodies = [
    'puts $body; uplevel 1 $body',
    'uplevel 1 $body; return $body',
    'set ::last $body; uplevel 1 $body',
    'variable last; set last $body; eval $last',
    'if {$body eq "stop"} return; eval $body',
    'if {[string length $body] > 80} return; eval $body',
    'eval $body; puts [set body]',
    'eval $body; upvar 0 body text; puts $text',
    'eval $body; puts [subst {$body}]',
    'eval $body; puts [info level 0]',
    'eval $body more',
    'eval "puts $body"',
    'set body "puts $body"; eval $body',
    'set command puts; append command " " $body; eval $command',
    'eval [list puts $body]',
    'after idle $body',
    '$::child eval $body',
    'eval [string map {a b} $body]',
    'run $body',
    'return',
  ];
  for (const body of bodies)
    t.strictSame(
      learned(t, { 'lib.tcl': `proc run {body} {\n${body}\n}`, 'use.tcl': `run ${BODY}` }),
      [],
      body,
    );
});

t.test('the elements of `args` are followed one by one', async (t) => {
  const usage = (body) =>
    learned(t, { 'use.tcl': `proc run {args} {\n${body}\n}\nrun x {a b} ${BODY}` }).join();
  t.equal(
    usage('puts [lrange $args 0 end-1][llength $args]; uplevel 1 [lindex $args end]'),
    'run arg arg SCRIPT',
  );
  t.equal(usage('tailcall proc {*}$args'), 'run name args SCRIPT');
  t.equal(usage('lassign $args n p b; proc $n $p $b'), 'run name args SCRIPT');
  t.equal(usage('puts [lrange $args 1 end]; uplevel 1 [lindex $args end]'), '');
  t.equal(usage('puts [lindex $args $::at]; uplevel 1 [lindex $args end]'), '');
  t.equal(usage('eval $args'), '');
});

t.test('a name is resolved as Tcl resolves it, and all its definitions must agree', async (t) => {
  const lib = 'namespace eval ctl {proc run {body} {uplevel 1 $body}}';
  const usage = (use, more) => learned(t, { 'lib.tcl': lib, 'use.tcl': use, ...more }).join();
  t.equal(usage(`ctl::run ${BODY}`), 'ctl::run SCRIPT');
  t.equal(usage(`namespace eval ctl {run ${BODY}}`), 'run SCRIPT');
  t.equal(usage(`ctl run ${BODY}`), "ctl 'run' SCRIPT");
  t.equal(usage(`namespace import ctl::*\nrun ${BODY}`), 'run SCRIPT');
  t.equal(usage(`run ${BODY}`), '', 'not when nothing imports it');
  t.equal(
    usage(`ctl::run ${BODY}`, { 'a.test': 'proc ctl::run {body} {return $body}' }),
    '',
    'not with a mock',
  );
});

/** The hits of the statements of a file, in order. */
const hits = (p, name) => Object.values(p.json('coverage/coverage-final.json')[p.at(name)].s);

t.test('shapes come from commands that only the interpreter can show', async (t) => {
  const p = project(t, {
    'use.tcl': `made ${BODY}\nshown ${BODY}`,
    'a.test': `foreach {name extra} {made {} shown {puts $body}} {proc $name {body} "$extra\\nuplevel 1 \\$body"}
source use.tcl`,
  });
  const { report } = p.report();
  t.strictSame([report.ok, report.warnings, report.files[0].output], [true, [], '\n    set ran 1\n\n']);
  t.strictSame(hits(p, 'use.tcl'), [1, 1, 1]);
});

t.test('a file that is sourced again after a change goes by the commands as they then are', async (t) => {
  const p = project(t, {
    'use.tcl': `made ${BODY}`,
    'a.test': `proc [set name made] {body} {uplevel 1 $body}
source use.tcl; source use.tcl
proc $name {body} {puts $body}
set f [open use.tcl w]; puts $f {made {set changed 1}}; close $f
source use.tcl`,
  });
  t.equal(p.report().report.files[0].output, 'set changed 1\n');
});

t.test('shapes come from an installed package that the file itself requires', async (t) => {
  const p = project(t, {
    'site/loops/pkgIndex.tcl': 'package ifneeded loops 1 [list source [file join $dir loops.tcl]]',
    'site/loops/loops.tcl':
      'package provide loops 1; namespace eval loops {proc once {body} {uplevel 1 $body}}',
    'site/again-1.0.tm': 'proc again {body} {uplevel 1 $body; uplevel 1 $body}',
    'app/use.tcl': `package require loops; package require again\nloops::once ${BODY}\nagain ${BODY}`,
    'app/a.test': 'lappend auto_path ../site; tcl::tm::path add [file normalize ../site]; source use.tcl',
  });
  t.equal(p.run([], { cwd: 'app' }).code, 0);
  const [file] = Object.values(p.json('app/coverage/coverage-final.json'));
  t.strictSame(Object.values(file.s), [1, 1, 1, 1, 1, 2]);
});

t.test('a body that only some tests could measure is in the total, with a warning', async (t) => {
  const define = 'proc [set name made] {body} {uplevel 1 $body}';
  const p = project(t, {
    'use.tcl': `proc go {} {made ${BODY}}`,
    'a.test': `${define}; source use.tcl; go`,
    'b.test': `source use.tcl; ${define}; go`,
  });
  t.match(p.report().report.warnings, [/^use.tcl: the bodies on line 1 were measured in only some/]);
  t.strictSame(hits(p, 'use.tcl'), [2, 2, 1]);
});

t.test('a project’s own `expect` is not Expect’s, even when it is loaded later', async (t) => {
  const p = project(t, {
    'main.tcl': 'source check.tcl\nexpect [list a b] {a b}',
    'check.tcl': 'proc expect {actual wanted} {puts [string equal $actual $wanted]}',
  });
  t.equal(p.run(['cover', '--', tclsh, 'main.tcl']).stdout, '1\n');
});

t.test('a mock of `after` is handed the script as it was written', async (t) => {
  const p = project(t, {
    'lib.tcl': 'proc retry {} {after 5 {close $f; reconnect}}',
    'a.test': `${TCLTEST}source lib.tcl
test a {} -setup {rename after real; proc after args {set args}} -body retry -cleanup {
    rename after {}; rename real after
} -result {5 {close $f; reconnect}}`,
  });
  t.equal(p.run().code, 0);
});

t.test('`case`, and a command that takes patterns and bodies, are branches', async (t) => {
  const text =
    'case $x in {a {one} {b c} {two}}\nawait {\n    yes {go}\n    -re no {stop}\n}\ncase name {set x 1 2}';
  const { branches } = buildOutline(text, { shapes: ['await {pattern BODY ...}'] });
  t.strictSame(
    branches.map(({ arms, missing }) => [
      ...arms.map(({ start, end }) => text.slice(start, end)),
      missing?.keyword,
    ]),
    [
      ['one', 'two', 'default'],
      ['go', 'stop', undefined],
    ],
  );
});

t.test('a word that only seems to fit a host’s shape is left alone', async (t) => {
  for (const text of [
    'redirect 302 /login',
    'bind pub - {a b; c}',
    '$dbInterp eval $command {a b}',
    '$db eval set x {a b}',
    'list instate disabled {a b}',
    'expect $how {a pattern} {puts matched}',
    'expect $flag {one} {puts 1} $flag {two} {puts 2}',
    'expect -unheard {a b} {c d}',
  ])
    t.equal(buildOutline(text).statements.length, 1, text);
});
