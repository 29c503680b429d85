// tcl-test trace: the text log.
const t = require('tap');
const { eventually, finished } = require('../support/processes');
const { project } = require('../support/project');
const { needsPackage, needsTcl86 } = require('../support/tcl');
const { logLines } = require('./traced');

/** Traces a script of these lines, with the log on standard error. */
function trace(t, lines, flags = [], others = {}) {
  const p = project(t, { 's.tcl': lines.join('\n'), ...others });
  const run = p.run(['trace', ...flags, 's.tcl']);
  return { ...run, p, log: logLines(run.stderr) };
}

const ENDED = '# The script ended with code 0';
const entries = (log) => log.flatMap((line) => /→ (\S+)/.exec(line)?.[1] ?? []);

t.test('entries have arguments and the call as written, and exits a result or an error', async (t) => {
  const { log, stderr, stdout, code } = trace(t, [
    'proc inner {a {b 2} args} {if {$a eq "bad"} {error "no good"}; return "$a\\n$b"}',
    'proc outer {x} {',
    '    catch {inner bad}',
    '    inner $x {} 3 4',
    '}',
    'puts [outer "p q"]',
  ]);
  t.strictSame(log, [
    '→ ::outer x={p q}  at s.tcl:6: outer "p q"',
    '  → ::inner a=bad  at s.tcl:3: inner bad',
    '  ← ::inner ✗ error: no good',
    '  → ::inner a={p q} b={} args={3 4}  at s.tcl:4: inner $x {} 3 4',
    '  ← ::inner ⇒ {p q\\n}',
    '← ::outer ⇒ {p q\\n}',
    ENDED,
  ]);
  t.equal(stderr.match(/←.* [\d.]+ (µs|ms|s)$/gm).length, 3, 'each exit has a time');
  t.strictSame([stdout, code], ['p q\n\n', 0]);
});

t.test('a time covers all that the proc waited for', async (t) => {
  const { stderr } = trace(t, ['proc nap {} {after 20}', 'nap']);
  const [, amount, unit] = /([\d.]+) (\S+)$/m.exec(stderr);
  t.ok(unit === 's' || (unit === 'ms' && Number(amount) >= 19), stderr);
});

t.test('the script gets its arguments and its input, as under tclsh', async (t) => {
  const p = project(t, { 's.tcl': 'puts [list $argv0 $argc $argv [gets stdin]]' });
  const args = ['s.tcl', '--steps', 'a b'];
  t.equal(p.run(['trace', ...args], { input: 'in\n' }).stdout, p.plain(args, { input: 'in\n' }).stdout);
});

t.test('a proc that tclIndex loads is logged from its first call', async (t) => {
  const { log } = trace(t, ['lappend auto_path [pwd]/lib', 'lazy 1', 'lazy 2'], [], {
    'lib/lazy.tcl': 'proc lazy {n} {return $n}',
    'lib/tclIndex':
      '# Tcl autoload index file, version 2.0\nset auto_index(lazy) [list source $dir/lazy.tcl]\n',
  });
  t.strictSame(log, [
    '→ ::lazy n=1  at s.tcl:2: lazy 1',
    '← ::lazy ⇒ 1',
    '→ ::lazy n=2  at s.tcl:3: lazy 2',
    '← ::lazy ⇒ 2',
    ENDED,
  ]);
});

t.test('a call through an import is logged once', async (t) => {
  const lines = [
    'namespace eval db {proc get {} {}; namespace export get}',
    'namespace import db::get',
    'get; db::get',
  ];
  t.strictSame(entries(trace(t, lines).log), ['::db::get', '::db::get']);
});

t.test('--filter and --skip choose procs by name', async (t) => {
  const lines = ['namespace eval db {proc get {} {log}; proc put {} {get}}', 'proc log {} {}', 'db::put'];
  const logged = (...flags) => entries(trace(t, lines, flags).log);
  t.strictSame(logged('--filter', 'db::*'), ['::db::put', '::db::get']);
  t.strictSame(logged('--filter', 'put', '--filter', '::log'), ['::db::put', '::log']);
  t.strictSame(logged('--skip', 'g*'), ['::db::put', '::log']);
});

t.test('it never traces itself, and clock format does not recurse', async (t) => {
  const lines = ['proc year {} {clock format 0 -gmt 1 -format %Y}', 'puts [year]'];
  for (const flags of [[], ['--filter', '*'], ['--filter', '*', '--steps']]) {
    const { log, stdout } = trace(t, lines, flags);
    t.strictSame([stdout, log.at(-1)], ['1970\n', ENDED]);
    t.notMatch(log.join('\n'), /_test\b/);
    t.equal(entries(log).filter((name) => name === '::year').length, 1);
  }
});

t.test("a script's own puts and clock are logged only for its own calls", async (t) => {
  const { log } = trace(t, ['proc puts {args} {}', 'proc clock {args} {return 0}', 'puts [clock seconds]']);
  t.strictSame(entries(log), ['::clock', '::puts']);
});

t.test('methods, tailcalls and coroutines', needsTcl86, async (t) => {
  const { log } = trace(t, [
    'oo::class create Base {constructor {n} {list}; method Keep {n} {return $n}; method go {} {my Keep 1}}',
    'oo::class create Derived {superclass Base; method go {} {next}}',
    'Derived create it 7; set o it',
    '$o go',
    'proc last {} {yield; return 2}',
    'proc first {} {tailcall last}',
    'coroutine c first; c',
  ]);
  t.strictSame(log, [
    '→ ::Base constructor n=7  at s.tcl:3: Derived create it 7',
    '← ::Base constructor ⇒ ::it',
    '→ ::Derived go  at s.tcl:4: $o go',
    '  → ::Base go  at s.tcl:2: next',
    '    → ::Base Keep n=1  at s.tcl:1: my Keep 1',
    '    ← ::Base Keep ⇒ 1',
    '  ← ::Base go ⇒ 1',
    '← ::Derived go ⇒ 1',
    '[coroutine ::c] → ::first  at s.tcl:7: coroutine c first',
    '[coroutine ::c] ← ::first (tailcall)',
    '[coroutine ::c] → ::last  at s.tcl:6: tailcall last',
    '[coroutine ::c] ← ::last ⇒ 2',
    ENDED,
  ]);
});

const OPEN = ['# Still open, outermost first:', '#   ::a  at s.tcl:4: a', '#   ::b n=1  at s.tcl:3: b 1'];
const ending = (last) => ['proc done {} {}', `proc b {n} {done; ${last}}`, 'proc a {} {b 1}', 'if 1 {a}'];

t.test('after an error, the log shows the procs that were open', async (t) => {
  const { log, code, stderr, p } = trace(t, ending('catch {error minor}; error boom'));
  t.strictSame([code, log.slice(-4)], [1, ['# The script ended with an error: boom', ...OPEN]]);
  t.match(stderr, /← ::a ✗ error: boom .*\nboom\n/, "Tcl's own report follows the last exit");
  t.ok(stderr.includes(p.plain(['s.tcl']).stderr), 'and is unchanged');
});

t.test('so it does after exit', async (t) => {
  const { log, code } = trace(t, ending('exit 3'));
  t.strictSame([code, log.slice(-4)], [3, ['# The script called exit with code 3', ...OPEN]]);
});

t.test('and after a kill', async (t) => {
  const { log, code } = trace(t, ending('exec sh -c "kill -9 [pid]"; after 60000'));
  t.strictSame([code, log.slice(-4)], [137, ['# The script was killed by SIGKILL', ...OPEN]]);
});

t.test('a log file can be followed, and is finished when tcl-test is told to end', async (t) => {
  const p = project(t, {
    's.tcl': ending('vwait forever').join('\n').replace('vwait', 'after 99999 {}; vwait'),
  });
  const child = p.start(['trace', '-o', 'log.txt', 's.tcl']);
  t.ok(await eventually(() => p.exists('log.txt') && p.read('log.txt').includes('← ::done')));
  child.kill('SIGTERM');
  t.equal((await finished(child)).code, 130);
  t.strictSame(logLines(p.read('log.txt')).slice(-3), OPEN);
});

t.test('the log goes to a file, or in order with the output', async (t) => {
  const { p, stdout, stderr } = trace(t, ['proc p {} {puts hello}', 'p'], ['-o', 'logs/log.txt']);
  const [entry, exit] = ['→ ::p  at s.tcl:2: p', '← ::p ⇒ {}'];
  t.strictSame([stdout, stderr], ['hello\n', '']);
  t.equal(p.run(['trace', '-o', 'logs/log.txt', 's.tcl']).code, 0, 'an earlier log is replaced');
  t.strictSame(logLines(p.read('logs/log.txt')), ['# tcl-test trace', entry, exit, ENDED]);
  t.strictSame(logLines(p.run(['trace', '-o', '-', 's.tcl']).stdout), [entry, 'hello', exit, ENDED]);
});

t.test('--steps logs every command, with its place and its result', async (t) => {
  const lines = ['proc double {n} {', '    expr {$n * 2}', '}', 'set x [double 4]', 'catch {error no}'];
  t.strictSame(trace(t, lines, ['--steps']).log, [
    's.tcl:1  proc double n { ⏎ expr {$n * 2} ⏎ } ⇒ {}',
    's.tcl:4  double 4',
    '  → ::double n=4  at s.tcl:4: double 4',
    '    s.tcl:2  expr {$n * 2} ⇒ 8',
    '  ← ::double ⇒ 8',
    's.tcl:4  … ⇒ 8',
    's.tcl:4  set x 8 ⇒ 8',
    's.tcl:5  catch {error no}',
    '  s.tcl:5  error no ✗ error: no',
    's.tcl:5  … ⇒ 1',
    ENDED,
  ]);
  t.strictSame(trace(t, lines, ['--steps', '--filter', 'double']).log, [
    '→ ::double n=4  at s.tcl:4: double 4',
    '  s.tcl:2  expr {$n * 2} ⇒ 8',
    '← ::double ⇒ 8',
    ENDED,
  ]);
});

t.test('a value that looks like a number keeps its spelling', async (t) => {
  const { log } = trace(t, ['proc p {a b c} {return $c}', 'p 0x10 NaN 1.50']);
  t.strictSame(log, ['→ ::p a=0x10 b=NaN c=1.50  at s.tcl:2: p 0x10 NaN 1.50', '← ::p ⇒ 1.50', ENDED]);
});

t.test('--width cuts long values', async (t) => {
  const lines = ['proc p {v} {}', 'p [string repeat x 200]'];
  t.match(trace(t, lines, ['--width', '30']).log[0], /v=x{30}… /);
  t.match(trace(t, lines, ['--width', '0']).log[0], /v=x{200} /);
});

t.test('threads are told apart', needsPackage('Thread'), async (t) => {
  const { log } = trace(t, [
    'package require Thread',
    'proc main {} {foreach n {1 2} {thread::send [thread::create {proc work {n} {}; thread::wait}] "work $n"}}',
    'main',
  ]);
  t.match(log, [
    /^→ ::main/,
    /^\[thread 2\] → ::work n=1/,
    /^\[thread 2\] ← ::work/,
    /^\[thread 3\] → ::work n=2/,
    /^\[thread 3\] ← ::work/,
    /^← ::main/,
  ]);
});

t.test('so are child interpreters and processes', async (t) => {
  const lines = ['[interp create] eval {source w.tcl}', 'exec [info nameofexecutable] w.tcl'];
  t.match(trace(t, lines, [], { 'w.tcl': 'proc w {} {}; w' }).log, [
    /^\[interp 2\] → ::w {2}at w.tcl:1/,
    /^\[interp 2\] ← ::w/,
    /^\[process \d+\] → ::w {2}at w.tcl:1/,
    /^\[process \d+\] ← ::w/,
    ENDED,
  ]);
});

t.test('wrong usage is refused, and no file of the user is replaced', async (t) => {
  const p = project(t, { 's.tcl': 'puts ran' });
  for (const [args, message] of [
    [['missing.tcl'], /no script missing\.tcl/],
    [['-o', 's.tcl', 's.tcl'], /s\.tcl/],
    [['-o', '.', 's.tcl'], /\./],
    [['--format', 'chrome', 's.tcl'], /needs a file/],
    [['--width', 'wide', 's.tcl'], /whole number/],
    [['--tclsh', 'no-such-tclsh', 's.tcl'], /no-such-tclsh/],
  ]) {
    const { code, stdout, stderr } = p.run(['trace', ...args]);
    t.strictSame([code, stdout], [2, ''], args.join(' '));
    t.match(stderr, message);
    t.notMatch(stderr, /\n +at /);
  }
  t.equal(p.read('s.tcl'), 'puts ran');
});
