// --record variables. Counts are written as "reads writes unsets arrayOps".
const t = require('tap');
const { TCLTEST, project } = require('../support/project');
const { record, variables } = require('./recorded');

const inTest = (body) => `${TCLTEST}source lib.tcl\ntest t-1 {} -body {\n${body}\nlist\n}\n`;
const run = (t, lib, body, flags) =>
  variables(record(t, 'variables', { 'lib.tcl': lib, 'a.test': inTest(body) }, flags));

const CASES = {
  'each kind of access is counted': {
    lib: 'set n 1; set table(a) 1; namespace eval ns {variable v 1}',
    body: 'set n; incr n; unset n; set table(b) $table(a); array names table; unset table(a); set ns::v',
    counts: { '::n': '2 2 1 0', '::table': '1 2 1 1', '::ns::v': '1 1 0 0' },
  },
  'variables made during the run are counted from their first write': {
    lib: `proc make {} {set ::late 1; set ::late; namespace eval ::made {set inner 1; set inner 2}}
          proc makeNamed {name} {set ::$name 1}`,
    body: 'make; makeNamed computed; set direct 1; foreach loop {1 2} {}; catch {list} caught',
    counts: {
      '::late': '1 1 0 0',
      '::made::inner': '0 2 0 0',
      '::computed': '0 1 0 0',
      '::direct': '0 1 0 0',
      '::loop': '0 2 0 0',
      '::caught': '0 1 0 0',
    },
  },
  'global and variable lead to the real name': {
    lib: `namespace eval ns {proc bump {} {variable count; set count 1; return $count}}
          proc bump {} {global count ::ns::other; set count 1; set count 2; set other 3}`,
    body: 'ns::bump; bump',
    counts: { '::ns::count': '1 1 0 0', '::count': '0 2 0 0', '::ns::other': '0 1 0 0' },
  },
  'upvar leads to the real name': {
    lib: `namespace eval ns {}
          proc store {name} {upvar $name alias; set alias 1; relay alias}
          proc relay {name} {upvar 1 $name again; return $again}
          proc absolute {} {upvar #0 top alias; set alias 1}
          proc spaced {} {namespace upvar ::ns kept alias; set alias 1}
          proc element {} {upvar #0 cells(a) alias; set alias 1; return $alias}
          proc local {} {store mine}`,
    body: 'store given; absolute; spaced; element; local',
    counts: { '::given': '1 1 0 0', '::top': '0 1 0 0', '::ns::kept': '0 1 0 0', '::cells': '1 1 0 0' },
  },
  'a link at global level counts for its target': {
    lib: 'set target 1; upvar #0 target link',
    body: 'set link 2; set link',
    counts: { '::target': '1 2 0 0' },
  },
  'a variable that is unset and set again is still counted': {
    lib: `set x 1
          proc cycle {} {global x; unset x; set x 2; unset x; set x 3; return $x}
          namespace eval ns {variable y 1; unset y; variable y 2}`,
    body: 'cycle; unset x; set x 4; set a(1) 1; unset a; set a(2) 2; array unset a; set a(3) 3',
    counts: { '::x': '1 4 3 0', '::ns::y': '0 2 1 0', '::a': '0 3 2 1' },
  },
  'so is one whose namespace is deleted and made again': {
    lib: 'proc make {} {namespace eval ::ns {variable v 1}}',
    body: 'make; namespace delete ns; make; set ns::v',
    counts: { '::ns::v': '1 2 1 0' },
  },
  'locals are left out': {
    lib: 'proc p {argument} {set local $argument; apply {{} {set inner 1}}}',
    body: 'p 1',
    counts: {},
  },
  'a name may hold anything': {
    lib: 'foreach _ {{a b} a,b {a*[} a\\tb é} {set $_ 1}',
    body: '',
    some: { '::a b': '0 1 0 0', '::a,b': '0 1 0 0', '::a*[': '0 1 0 0', '::a\tb': '0 1 0 0' },
  },
  'a name may look like a number': {
    lib: '',
    body: 'set nan 1; set 0x10 2',
    counts: { '::nan': '0 1 0 0', '::0x10': '0 1 0 0' },
  },
  'counting goes on after the program has asked for the traces': {
    lib: 'set x 1',
    body: 'trace info variable x; set x; unset x; set x 2',
    counts: { '::x': '1 2 1 0' },
  },
  'child interpreters are counted': {
    lib: 'set shared 1',
    body: 'interp create kid; kid eval {set shared 2; set shared}; interp delete kid',
    counts: { '::shared': '1 2 0 0' },
  },
};

for (const [name, { lib, body, counts, some }] of Object.entries(CASES)) {
  t.test(name, async (t) => {
    const found = run(t, lib, body);
    if (some) return t.hasStrict(found.counts, some);
    t.strictSame([found.counts, found.partial], [counts, []]);
    t.strictSame(run(t, lib, body, ['--no-coverage']), found, 'and the same with no coverage');
  });
}

t.test('those written and never read are listed', async (t) => {
  const lib = `set dead 1; set live 1; array set filled {a 1}; array set listed {a 1}; set asked 1
               namespace eval ns {variable declared; variable dead 1}`;
  const body = 'set live; array names listed; info exists asked; after 0 {set ::done 1}; vwait ::done';
  const p = record(t, 'variables', { 'lib.tcl': lib, 'a.test': inTest(body) });
  t.strictSame(variables(p).neverRead, ['::dead', '::filled', '::ns::dead']);
  t.match(p.run(['report']).stdout, /3 written and never read:\n +::dead +1 write\n +::filled +1 write\n/);
});

t.test('a read in any test file counts', async (t) => {
  const p = record(t, 'variables', { 'lib.tcl': 'set x 1', 'a.test': inTest(''), 'b.test': inTest('set x') });
  t.strictSame(variables(p), { counts: { '::x': '1 2 0 0' }, neverRead: [], partial: [] });
});

t.test('a variable whose first use was missed is marked, and never called unread', async (t) => {
  const lib = 'proc hidden {} {dict for {::key ::value} {a b} {string length $::key}}';
  const { neverRead, partial } = run(t, lib, 'hidden');
  t.strictSame([neverRead, partial], [[], ['::key', '::value']]);
});

t.test('a variable made after a long stretch of work is counted, or marked', async (t) => {
  const lib = 'proc work {} {for {set i 0} {$i < 20000} {incr i} {}; set ::after 1; return $::after}';
  const { counts, neverRead, partial } = run(t, lib, 'work');
  t.ok(counts['::after'] === '1 1 0 0' || partial.includes('::after'));
  t.strictSame(neverRead, []);
});

t.test('watching changes nothing that a program can ask about its variables', async (t) => {
  const program = `
    proc look {name} {
        lappend ::seen $name [info exists $name] [info vars $name] [array exists $name] \\
            [namespace which -variable $name] [catch {set $name} message] $message
    }
    set seen {}
    namespace eval ns {variable declared}
    proc link {} {global ghost; upvar #0 phantom p; namespace upvar ::ns spirit s; info exists ghost}
    link
    set gone 1; unset gone
    set cells(a) 1; unset cells
    if 0 {set never 1}
    foreach name {::ghost ::phantom ::ns::spirit ::ns::declared ::gone ::cells ::never} {look $name}
    set again 1; unset again
    namespace eval ns {set again 2}
    look ::again; look ::ns::again
    set linked 1; unset linked
    upvar #0 gone linked
    set cells 1
    lappend seen [lsearch -inline [info globals] g*] [lsort [info vars ::ns::*]]
    set fired {}
    trace add variable watched {read write} {apply {{name element op} {lappend ::fired $op}}}
    set watched 1
    lappend seen $fired [trace info variable watched] [trace info variable cells]
    lappend seen [namespace eval ns {info level 0}] [catch {namespace upvar} message] $message
    set channel [open seen.txt w]; puts $channel [join $seen \\n]; close $channel`;
  const p = project(t, { 'lib.tcl': '', 'a.test': inTest(program) });
  t.equal(p.plain(['a.test']).stdout, '');
  const plain = p.read('seen.txt');
  p.write('seen.txt', '');
  t.equal(p.run(['--record', 'variables']).code, 0);
  t.equal(p.read('seen.txt'), plain);
});

t.test('an interpreter may delete the commands that counting needs', async (t) => {
  const body = `interp create kid
                kid eval {set x 1; rename variable {}; namespace eval ns {}; set x 2}
                interp delete kid`;
  const p = project(t, { 'lib.tcl': '', 'a.test': inTest(body) });
  const { code, report } = p.report(['--record', 'variables']);
  t.equal(code, 0);
  t.match(report.warnings, [/no longer counted in an interpreter that deleted ::variable/]);
});

t.test('10,000 variables are each counted', async (t) => {
  const lib = 'proc fill {} {for {set i 0} {$i < 10000} {incr i} {set ::v$i $i}}\nfill';
  const { counts, neverRead, partial } = run(
    t,
    lib,
    'apply {{} {for {set i 0} {$i < 10000} {incr i 2} {set ::v$i}}}',
  );
  const expected = Array.from({ length: 10_000 }, (_, i) => [`::v${i}`, `${1 - (i % 2)} 1 0 0`]);
  t.equal(JSON.stringify(Object.entries(counts).sort()), JSON.stringify(expected.sort()));
  t.strictSame([neverRead.length, partial], [5000, []]);
});

t.test('nothing is watched, or written, unless asked for', async (t) => {
  const body = 'if {[trace info variable x] ne "" || [trace info execution upvar] ne ""} {error traced}';
  const p = project(t, { 'lib.tcl': 'set x 1', 'a.test': inTest(body) });
  t.equal(p.run().code, 0);
  t.strictSame([p.exists('coverage/variables.json'), p.exists('coverage/calls.json')], [false, false]);
});
