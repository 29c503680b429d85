// A process takes the answers that an earlier one had, and only for as long as they hold.
const { setTimeout: sleep } = require('node:timers/promises');
const t = require('tap');
const { tclStampOf } = require('../../dist/runner/files/stamps');
const { project, tclsh } = require('../support/project');
const { needsPosix } = require('../support/tcl');

const ASKED = 'puts "asked $::tcl::_test::asked"\n';

function cover(p, script) {
  p.write('suite.tcl', `proc start {args} {puts [exec [info nameofexecutable] {*}$args]}\n${script}`);
  const { code, stdout, stderr } = p.run(['cover', '--exclude', 'suite.tcl', '--', tclsh, 'suite.tcl']);
  if (code !== 0) throw new Error(stderr);
  const files = p.json('coverage/coverage-final.json');
  return { lines: stdout.trim().split(/\r?\n/), stderr, hits: (name) => Object.values(files[p.at(name)].s) };
}

t.test('the second process that loads a file asks the runner nothing', async (t) => {
  const p = project(t, {
    'tool.tcl': `proc half {n} {
    if {$n % 2} {error "odd: [string repeat x 10]"}
    expr {$n / 2}
}
catch {half [lindex $argv 0]}
${ASKED}`,
  });
  const { lines, hits } = cover(p, 'start tool.tcl 1; start tool.tcl 1; start tool.tcl 2');
  t.not(lines[0], 'asked 0');
  t.strictSame(lines.slice(1), ['asked 0', 'asked 0']);
  t.strictSame(hits('tool.tcl'), [3, 3, 2, 1, 3, 3, 3]);
});

t.test('a file that changes, even to the same size within a second, is run as it then is', async (t) => {
  const p = project(t, { 'tool.tcl': 'puts one\n' });
  const write = (word) => `set f [open tool.tcl w]; puts $f {puts ${word}}; close $f; start tool.tcl\n`;
  const { lines } = cover(p, `start tool.tcl\n${['two', 'two', 'one'].map(write).join('')}`);
  t.strictSame(lines, ['one', 'two', 'two', 'one']);
});

t.test(
  'a file that has been still is known by its stamp, until it changes in any way',
  needsPosix,
  async (t) => {
    const tool = (word) => `puts ${word}\n${ASKED}`;
    const p = project(t, { 'tool.tcl': tool('one') });
    const { stamp, until } = tclStampOf(p.at('tool.tcl'));
    t.equal(stamp, undefined);
    if (until * 1000 - Date.now() > 5000) return t.pass('files here get no stamp so soon', { skip: true });
    await sleep(until * 1000 - Date.now());
    const { lines } = cover(
      p,
      `start tool.tcl; start tool.tcl
set sizes {}
foreach copy [glob -nocomplain [file dirname $env(TCL_LIBRARY)]/content-*] {lappend sizes [file size $copy]}
puts "copied [expr {[file size tool.tcl] in $sizes}]"
set time [file mtime tool.tcl]
set f [open tool.tcl r+]; puts -nonewline $f {${tool('two')}}; close $f
file mtime tool.tcl $time
start tool.tcl`,
    );
    t.strictSame(lines, ['one', 'asked 1', 'one', 'asked 0', 'copied 0', 'two', 'asked 1']);
  },
);

t.test('two files whose questions go by one name are not taken for each other', async (t) => {
  const p = project(t, { 'a000b.tcl': 'puts ab\n', 'b000a.tcl': 'puts ba\n' });
  const { lines, hits } = cover(p, 'foreach name {a000b b000a a000b} {start $name.tcl}');
  t.strictSame(lines, ['ab', 'ba', 'ab']);
  t.strictSame([hits('a000b.tcl'), hits('b000a.tcl')], [[2], [1]]);
});

t.test('once a core command turns out to be hidden, the next process leaves its words alone', async (t) => {
  const p = project(t, {
    'use.tcl': 'namespace eval n {proc use {} {catch {a b}}}\n',
    'tool.tcl': 'source use.tcl\nproc [list n::catch] {data} {string length $data}\nputs [n::use]\n',
  });
  t.equal(cover(p, 'start tool.tcl; start tool.tcl').lines[1], '3');
});

t.test('text is read as it would have been, whether or not it is ASCII', async (t) => {
  const p = project(t, {
    'ascii.tcl': 'puts [string length "\\u00e9\\0"]\r\nputs [string length {a\r\nb}]\r\n\x1aputs no',
    'other.tcl': 'puts [string length "é\0"]\n',
    'tool.tcl': `foreach file {ascii.tcl other.tcl} {
    foreach encoding {utf-8 iso8859-1 no-such} {puts [catch {source -encoding $encoding $file}]}
}\n`,
  });
  t.strictSame(cover(p, 'start tool.tcl').lines, p.plain(['tool.tcl']).stdout.trim().split(/\r?\n/));
});
