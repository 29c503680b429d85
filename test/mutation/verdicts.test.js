const { once } = require('node:events');
const fs = require('node:fs');
const { setTimeout: sleep } = require('node:timers/promises');
const t = require('tap');
const { project } = require('../support/project');
const { library, mutate } = require('./mutants');

const SIGN = 'proc sign {n} {\n  if {$n < 0} {return -1}\n  return 1\n}\n';

t.test('each verdict is that of writing the mutant into the file and running plain tclsh', async (t) => {
  const source = `
namespace eval store {variable items {}; variable table {}}
proc store::key {name} {string tolower $name}
proc store::put {name value} {variable items; dict set items [key $name] $value; return}
proc store::get {name} {variable items; dict get $items [key $name]}
proc store::square {n} {
  variable table
  if {![llength $table]} {foreach i {0 1 2 3} {lappend table [expr {$i * $i}]}}
  lindex $table $n
}
proc store::twice {n} {set ::busy 1; set n [expr {$n + $n}]; set ::busy 0; return $n}
oo::class create Counter {
  variable n
  constructor {} {set n 5}
  method up {} {incr n}
}
proc unused {} {f; g}
`;
  const tests = `
test put {} {store::put A 1} {}
test get {} {store::get a} 1
test fill {} {store::square 0} 0
test cached {} {store::square 3} 9
test twice {} {store::twice 2} 4
test idle {} {set ::busy} 0
test object {} {set c [Counter new]; $c up} 6
if {$::tcltest::numTests(Failed)} {exit 1}`;
  const p = library(t, source, tests);
  const { code, mutants, status } = mutate(p);
  t.equal(code, 0);
  t.equal(status(/tolower becomes/), 'Survived', 'the writer and the reader change together');
  t.equal(status(/^set ::busy 0 is removed/), 'Killed', 'by a test that never runs the proc');
  t.equal(status(/^\* becomes/), 'Killed');
  t.equal(status(/body of ::unused/), 'NoCoverage');
  const lines = source.split('\n');
  const offset = ({ line, column }) => lines.slice(0, line - 1).join('\n').length + column;
  for (const { location, replacement, description, status: found } of mutants) {
    p.write(
      'lib.tcl',
      source.slice(0, offset(location.start)) + replacement + source.slice(offset(location.end)),
    );
    t.equal(found === 'Killed', p.plain(['tests/lib.test']).code !== 0, description);
  }
});

t.test('a suite that fails unchanged runs no mutant', async (t) => {
  const { code, stdout, report } = mutate(library(t, SIGN, 'test a {} {sign 1} 2'));
  t.equal(code, 1);
  t.match(stdout, /No mutant was run/);
  t.equal(report, undefined);
});

t.test('a flaky test kills nothing', async (t) => {
  const log = project(t).at('runs');
  const p = library(
    t,
    SIGN,
    `test flaky {} {sign 1; sign -1; set f [open ${log} a]; puts -nonewline $f .; close $f; expr {[file size ${log}] % 2}} 1`,
  );
  const { mutants, stdout } = mutate(p);
  t.strictSame([...new Set(mutants.map(({ status }) => status))], ['Survived']);
  t.match(stdout, /flaky gave different results on the same code/);
});

t.test('a test that needs a slow one before it does not kill by running alone', async (t) => {
  const p = library(
    t,
    'proc note {} {\n  set ::noted 1\n}\n',
    'test first {} {after 300; set ::ready 1} 1\ntest second {} {note; set ::ready} 1',
  );
  t.equal(mutate(p).status(/removed/), 'Survived');
});

t.test('an endless loop is a timeout', async (t) => {
  const source =
    'proc down {n} {\n  while {$n} {incr n -1}\n  set n\n}\nproc pad {s} {\n  while {$s ne "xx"} {append s $s; set s [string range $s 0 1]}\n  set s\n}\n';
  const { status, find } = mutate(
    library(t, source, 'test down {} {down 3} 0\ntest pad {} {pad xx; pad x} xx'),
  );
  t.equal(status(/^incr n -1 is removed/), 'Timeout');
  t.strictSame(find(/^incr n -1 is removed/).killedBy, ['tests/lib.test#down']);
  t.equal(status(/^append s \$s is removed/), 'Timeout');
});

t.test('memory is capped', { skip: process.platform !== 'linux' && 'only Linux has the cap' }, async (t) => {
  const source = 'proc fill {really} {\n  if {$really} {lrepeat 200000000 x}\n  return\n}\n';
  t.equal(mutate(library(t, source, 'test fill {} {fill 0} {}')).status(/always true/), 'Killed');
});

t.test('a mutant that deletes or writes files harms neither the project nor the next mutant', async (t) => {
  const source =
    'proc tidy {really} {\n  if {$really} {file delete -force data; close [open junk w]}\n}\nproc later {} {\n  set ::x 1\n}\n';
  const tests =
    'test tidy {} {tidy 0; list [file exists data/keep] [file exists junk]} {1 0}\ntest later {} {later; list [file exists data/keep] [file exists junk]} {1 0}';
  // With many files the copy is watched, and with few it is scanned.
  for (const count of [0, 120]) {
    const others = Object.fromEntries(Array.from({ length: count }, (_, at) => [`more/${at}`, '']));
    const p = library(t, source, tests, { 'data/keep': 'mine', ...others });
    const { status } = mutate(p);
    t.equal(status(/always true/), 'Killed');
    t.equal(status(/^set ::x 1 is removed/), 'Survived');
    t.strictSame([p.read('data/keep'), p.read('lib.tcl'), p.exists('junk')], ['mine', source, false]);
  }
});

t.test('Ctrl-C leaves the project as it was, and no scratch copy', async (t) => {
  const temporary = project(t).root;
  const p = library(t, SIGN, 'test a {} {after 200; list [sign 1] [sign -1]} {1 -1}');
  const child = p.start(['mutate', '-j', '1'], { env: { TMPDIR: temporary } });
  await once(child.stderr, 'data');
  await sleep(100);
  child.kill('SIGINT');
  t.equal((await once(child, 'exit'))[0], 130);
  t.equal(p.read('lib.tcl'), SIGN);
  t.strictSame(fs.readdirSync(temporary), []);
  t.ok(p.json('coverage/mutation.json').files['lib.tcl'].mutants.some(({ status }) => status === 'Pending'));
});

t.test('a script with no harness, and code in a child process', async (t) => {
  const p = project(t, {
    'lib.tcl': SIGN,
    'tests/sign_test.tcl':
      'if {[exec [info nameofexecutable] << {source lib.tcl; puts [sign -3]}] != -1} {exit 1}',
  });
  const { status } = mutate(p);
  t.strictSame([/always false/, /always true/, /returns 0 for 1/].map(status), [
    'Killed',
    'Survived',
    'NoCoverage',
  ]);
});

t.test('an option that is passed and never checked survives, and the audit says so', async (t) => {
  const source = `proc greet {name args} {
  array set opts {-greeting hello -width 20 -color none}
  foreach {option value} $args {
    switch -- $option {
      -greeting - -width - -color {set opts($option) $value}
      default {error "bad option $option"}
    }
  }
  string range "$opts(-greeting) $name" 0 $opts(-width)
}`;
  const p = library(
    t,
    source,
    'test a {} {greet Ann -width 30 -greeting hi} {hi Ann}\ntest b {} {greet Bo} {hello Bo}',
  );
  const { status, stdout } = mutate(p);
  t.strictSame([/ignores -greeting/, /ignores -width/, /ignores -color/].map(status), [
    'Killed',
    'Survived',
    'NoCoverage',
  ]);
  t.strictSame([/^-greeting .* defaults/, /^-width .* defaults/].map(status), ['Killed', 'Survived']);
  t.match(stdout, /never passed +-color/);
  t.match(stdout, /never checked +-width, default of -color, default of -width\n/);
});

t.test('mutants share a process under runAllTests, and with -output', async (t) => {
  const log = project(t).at('starts');
  const steps = Array.from({ length: 20 }, (_, at) => `  incr n ${at + 1}\n`).join('');
  const p = library(
    t,
    `proc count {} {\n  set n 1\n${steps}  puts $n\n  lappend seen $n\n  return\n}\nproc quiet {n} {\n  if {$n} {puts stderr debug}\n}\n`,
    `set f [open ${log} a]; puts -nonewline $f .; close $f\ntest count {} -body count -output "211\\n"\ntest quiet {} {quiet 0} {}`,
    {
      'tests/all.tcl':
        'package require tcltest\nset env(NEEDED) 1\ntcltest::configure -testdir [file dirname [info script]] -load {set x 1}\ntcltest::runAllTests\n',
    },
  );
  const { mutants, stderr, status } = mutate(p);
  t.match(stderr, 'the runner tests/all.tcl');
  t.strictSame(
    mutants.flatMap(({ status, description }) => (status === 'Survived' ? description : [])).sort(),
    ['$n is always false', 'lappend seen $n is removed', 'the body of ::quiet is removed'],
  );
  t.equal(status(/always true/), 'Killed', 'the runner fails a file that writes to stderr');
  const starts = fs.statSync(log).size;
  t.ok(mutants.length > 40 && starts < 15, `${starts} starts for ${mutants.length} mutants`);
});
