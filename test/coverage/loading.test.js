const fs = require('node:fs');
const t = require('tap');
const { TCLTEST, project, tclsh } = require('../support/project');
const { isTcl85, needsPackage, needsTcl86 } = require('../support/tcl');

/** The calls of each proc, by file and name, from the istanbul file. */
function calls(p) {
  return Object.fromEntries(
    Object.values(p.json('coverage/coverage-final.json')).flatMap(({ path, fnMap, f }) =>
      Object.keys(f).map((id) => [`${path.slice(p.root.length + 1)} ${fnMap[id].name}`, f[id]]),
    ),
  );
}

const defines = (name) => `proc ${name} {} {\n    return ok\n}\n`;
for (const engine of isTcl85 ? ['probe'] : ['probe', 'trace']) {
  t.test(`${engine}: code is measured however it arrives`, async (t) => {
    const p = project(t, {
      'lib/pkg/pkgIndex.tcl': 'package ifneeded pkg 1 [list source [file join $dir pkg.tcl]]',
      'lib/pkg/pkg.tcl': `package provide pkg 1\n${defines('packaged')}`,
      'lib/module-1.0.tm': defines('modular'),
      'lib/tclIndex':
        '# Tcl autoload index file, version 2.0\nset auto_index(automatic) [list source [file join $dir auto.tcl]]',
      'lib/auto.tcl': defines('automatic'),
      'lib/linked.tcl': defines('linked'),
      'lib/child.tcl': defines('inChild'),
      'lib/relative.tcl': defines('relative'),
      'bin/tool.tcl': `${defines('inProcess')}if {$argv0 eq [info script]} {puts [inProcess]$argv}`,
      'tests/a.test': `package require pkg; package require module
packaged; modular; automatic
source link.tcl; linked; source lib/linked.tcl; linked
namespace eval inner {source lib/relative.tcl; relative}
foreach ending {{interp delete c} {rename c {}} {}} {interp create c; c eval {source lib/child.tcl; inChild}; eval $ending}
c eval {[interp create] eval {source lib/child.tcl; inChild}}
if {[exec [info nameofexecutable] bin/tool.tcl a] ne "oka"} {exit 1}`,
    });
    fs.symlinkSync('lib/linked.tcl', p.at('link.tcl'));
    const { report } = p.report(['--lib', 'lib', '--engine', engine]);
    t.strictSame([report.ok, report.warnings, report.coverage.partial], [true, [], []]);
    t.strictSame(calls(p), {
      'bin/tool.tcl ::inProcess': 1,
      'lib/auto.tcl ::automatic': 1,
      'lib/child.tcl ::inChild': 4,
      'lib/linked.tcl ::linked': 2,
      'lib/module-1.0.tm ::modular': 1,
      'lib/pkg/pkg.tcl ::packaged': 1,
      'lib/relative.tcl ::inner::relative': 1,
    });
  });

  t.test(`${engine}: threads are measured, however they end`, needsPackage('Thread'), async (t) => {
    const p = project(t, {
      'lib.tcl': defines('work'),
      'a.test': `package require Thread
thread::join [thread::create -joinable {source lib.tcl; work}]
set released [thread::create -joinable]
thread::send $released {source lib.tcl; work}; thread::release $released; thread::join $released
thread::send [thread::create] {source lib.tcl; work; work}`,
    });
    t.equal(p.run(['--engine', engine]).code, 0);
    t.strictSame(calls(p), { 'lib.tcl ::work': 4 });
  });
}

t.test(
  'a loop that is the last thing that a thread does keeps its counts',
  needsPackage('Thread'),
  async (t) => {
    const p = project(t, {
      'lib.tcl': 'proc work {} {\n    foreach n {1 2 3} {\n        set last $n\n    }\n}\n',
      'a.test': 'package require Thread\nthread::join [thread::create -joinable {source lib.tcl; work}]',
    });
    t.equal(p.run([]).code, 0);
    t.strictSame(Object.values(p.json('coverage/coverage-final.json')[p.at('lib.tcl')].s), [1, 1, 3]);
  },
);

t.test(
  '`source` keeps its results, errors and codes, and the file on disk is untouched',
  needsTcl86,
  async (t) => {
    const sources = {
      'value.tcl': 'set x 1; return early; set x 2',
      'empty.tcl': '# nothing',
      'fails.tcl': 'set x 1\nif {$x} {\n    error boom {} CODE\n}',
      'breaks.tcl': 'return -code break',
      'returns-error.tcl': 'return -code error -errorcode MINE mine',
      'returns-stack.tcl': 'return -code error -errorinfo {a stack of my own} mine',
      'local.tcl':
        'set made [info level]; set f [open [info script]]; list [read $f][close $f] [info script] $made',
      'nested.tcl': 'source fails.tcl',
    };
    const p = project(t, {
      ...sources,
      'a.test': `proc load {name} {source $name}
foreach name {${Object.keys(sources).join(' ')} missing.tcl} {
    foreach command {source load} {
        set code [catch {$command $name} result options]
        puts [list $name $code $result [lsort -stride 2 [dict remove $options -errorstack]] [file tail [info script]]]
    }
}
puts [list [info procs source] [info commands source] [catch source message] $message]
rename source builtin; proc source {args} {puts wrapped; uplevel 1 builtin $args}
puts [source value.tcl]`,
    });
    const { report } = p.report(['a.test']);
    t.equal(report.files[0].output, p.plain([p.at('a.test')]).stdout);
    t.strictSame(p.json('coverage/coverage-final.json')[p.at('value.tcl')].s, { 0: 3, 1: 3, 2: 0 });
    for (const [name, text] of Object.entries(sources)) t.equal(p.read(name), text);
  },
);

t.test('which files are measured', async (t) => {
  const p = project(t, {
    'lib/used.tcl': defines('used'),
    'lib/unused.tcl': defines('unused'),
    'lib/notes.md': 'not {Tcl',
    'vendor/other.tcl': defines('other'),
    'setup.tcl': defines('setup'),
    'tests/a.test': `${TCLTEST}${defines('helper')}source lib/used.tcl; source vendor/other.tcl
test a {} {source [makeFile {proc made {} {}} made.tcl]; used} ok; cleanupTests`,
  });
  const measured = (...args) => (p.run(['--setup', 'setup.tcl', ...args]), calls(p));
  t.strictSame(measured(), { 'lib/used.tcl ::used': 1, 'vendor/other.tcl ::other': 0 });
  t.strictSame(measured('--exclude', 'vendor'), { 'lib/used.tcl ::used': 1 });
  t.strictSame(measured('--include', 'lib/**'), { 'lib/unused.tcl ::unused': 0, 'lib/used.tcl ::used': 1 });
  t.strictSame(measured('--include', '*.tcl', '--exclude', '**/un*'), {
    'lib/used.tcl ::used': 1,
    'vendor/other.tcl ::other': 0,
  });
  t.match(p.report(['--include', 'src/**']).report.warnings, [/No source file matches --include src/]);
});

t.test('a file that cannot be parsed runs as it is, with a warning that gives the line', async (t) => {
  const p = project(t, {
    'lib.tcl': 'set x 1\nreturn\nif {\n',
    'body.tcl': 'set y 1\nproc p {} {\n\n  puts "open\n}',
    'a.test': 'source lib.tcl; source body.tcl; exit [expr {$x - $y}]',
  });
  const { code, report } = p.report();
  t.equal(code, 0);
  t.match(report.warnings, [/^body.tcl:4: missing "/, /^lib.tcl:3: missing close-brace/]);
});

t.test('a command from another file that hides a core one is left alone', async (t) => {
  const p = project(t, {
    'first.tcl': 'namespace eval own {proc time {clock} {return $clock}}',
    'second.tcl': 'namespace eval own {proc noon {} {time {12 00}}}',
    'a.test': 'source first.tcl; source second.tcl; exit [expr {[own::noon] ne "12 00"}]',
    'b.test': 'source second.tcl; source first.tcl; exit [expr {[own::noon] ne "12 00"}]',
  });
  t.equal(p.run(['a.test']).code, 0);
  t.equal(p.run(['b.test']).code, 0, 'also when it is defined later');
});

t.test('config adds a command shape', async (t) => {
  const p = project(t, {
    'tcl-test.json': JSON.stringify({ shapes: ['defproc name args BODY', 'repeat count BODY'] }),
    'lib.tcl':
      'proc defproc {name args body} {proc $name $args $body}\nproc repeat {n body} {while {[incr n -1] >= 0} {uplevel 1 $body}}\ndefproc p {} {\nrepeat 3 {\nincr x\n}\n}\n',
    'a.test': 'source lib.tcl; exit [expr {[p] ne ""}]',
  });
  t.equal(p.run().code, 0);
  t.equal(calls(p)['lib.tcl ::p'], 1);
  t.equal(Object.values(p.json('coverage/coverage-final.json')[p.at('lib.tcl')].s).at(-1), 3);
});

t.test('after a crash, earlier tests’ coverage is kept and is said to be partial', async (t) => {
  const p = project(t, {
    'lib.tcl': defines('work'),
    'a.test': `${TCLTEST}source lib.tcl; test a {} work ok; test b {} {work; exec kill -KILL [pid]} {}`,
  });
  t.strictSame(p.report().report.coverage.partial, ['a.test']);
  t.strictSame(calls(p), { 'lib.tcl ::work': 1 });
});

t.test(
  '`cover` measures a harness of the project’s own, and passes on its output and exit code',
  async (t) => {
    const p = project(t, {
      'lib.tcl': defines('work'),
      'check.tcl': 'source lib.tcl; puts "[work] $argv [gets stdin]"; puts stderr note; exit 7',
      'broken.tcl': 'proc p {} {if 1 {error boom}}\np',
      Makefile: `test:\n\t@echo in | ${tclsh} check.tcl a b\n`,
    });
    t.match(p.run(['cover', '--', tclsh, 'check.tcl', '-x'], { input: 'typed\n' }), {
      code: 7,
      stdout: 'ok -x typed\n',
      stderr: /^note\n/,
    });
    t.strictSame(calls(p), { 'lib.tcl ::work': 1 });
    t.strictSame(Object.keys(p.json('coverage/coverage-final.json')), [p.at('check.tcl'), p.at('lib.tcl')]);
    t.match(p.run(['cover', '--', 'make', 'test']), { code: 2, stdout: 'ok a b in\n' });
    t.strictSame(calls(p), { 'lib.tcl ::work': 1 });
    const broken = p.run(['cover', '--', tclsh, 'broken.tcl']);
    t.ok(
      broken.code === 1 && broken.stderr.startsWith(p.plain(['broken.tcl']).stderr),
      'an error reads as in plain tclsh',
    );
    t.match(p.run(['cover', '--', 'true']), { code: 0, stderr: /Nothing was measured/ });
    t.match(p.run(['cover', '--', 'no-such-command']), { code: 2, stderr: /cannot start no-such-command/ });
  },
);

t.test('what a test loaded last time is not reported once it no longer does', async (t) => {
  const p = project(t, {
    'kept.tcl': 'proc kept {args} {switch [lindex $args 0] {-a {}}}',
    'dropped.tcl': 'proc dropped {args} {switch [lindex $args 0] {-b {}}}',
    'a.test': 'after 200; source kept.tcl; source dropped.tcl',
  });
  p.run(['-j', '1']);
  p.write('dropped.tcl', 'proc dropped {args} {switch [lindex $args 0] {-b {}}}\nif 1 {"a"b}');
  p.write(
    'a.test',
    `after 200; set f [open kept.tcl a]; puts $f "\\nset added 1"; close $f; source kept.tcl; puts $added`,
  );
  const { report } = p.report(['-j', '1']);
  t.strictSame([report.files[0].output, report.warnings], ['1\n', []]);
  t.strictSame(Object.keys(p.json('coverage/coverage-final.json')), [p.at('kept.tcl')]);
  t.strictSame(Object.keys(p.json('coverage/options.json').commands), ['::kept']);
});
