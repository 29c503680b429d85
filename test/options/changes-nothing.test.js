const t = require('tap');
const { audited, counts } = require('../support/audit');
const { project } = require('../support/project');

const LIB = `namespace eval cfg {variable table}
proc cfg::register {name} {variable table; set table($name) 0}
proc cfg::configure args {
    variable table
    foreach {option value} $args {if {![info exists table($option)]} {error "bad option $option"}}
}
foreach name [lsort {size color}] {cfg::register -$name}
proc note {call args} {lappend ::defined [lindex $call 1]}`;

const WATCHERS = {
  'a trace on proc': 'trace add execution proc leave note',
  'a wrapper of proc':
    'rename proc real; real proc args {note [list proc {*}$args]; uplevel 1 [list real {*}$args]}',
};

for (const [name, watcher] of Object.entries(WATCHERS)) {
  t.test(`${name} sees only the program's own procs`, async (t) => {
    const { commands } = audited(t, {
      lib: LIB,
      files: { 'late.tcl': 'foreach name {made} {proc $name args {}}' },
      script: `
        test late {} -body {
            ${watcher}
            source late.tcl
            cfg::configure -size 1
            set ::defined
        } -result made`,
    });
    t.strictSame(counts(commands['::cfg::configure']), { '-color': 0, '-size': 1 });
  });
}

t.test('a fault in the audit is reported, and is no error of the program', async (t) => {
  const p = project(t, {
    'lib.tcl': LIB,
    'tests/a.test': `package require tcltest
      source lib.tcl
      proc ::tcl::_test::options::Inspect args {error broken}
      tcltest::test call {} {cfg::configure -size 1} {}
      tcltest::cleanupTests`,
  });
  const { stdout } = p.run([]);
  t.match(stdout, /a measurement failed.*the option audit: broken/);
  t.match(stdout, /1 passed/);
});
