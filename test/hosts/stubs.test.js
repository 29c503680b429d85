// --stub and --stub-unknown.
const t = require('tap');
const { project, TCLTEST, tclsh } = require('../support/project');
const { HOSTS, needs } = require('./installed');
const { failures, hits, outcomes } = require('./outcome');

t.setTimeout(300_000);

t.test('a stub gives its result, and its calls are added up over the files', async (t) => {
  const test = `${TCLTEST}test a {} -body {list [vsim -c] [ns::get] [constructor]} -result {{a=b $c [d]} {} {}}`;
  const p = project(t, { 'a.test': test, 'b.test': test });
  const stubs = ['vsim=a=b $c [d]', '::ns::get', 'constructor', '__proto__'].flatMap((stub) => [
    '--stub',
    stub,
  ]);
  const run = p.report([...stubs, '--no-coverage']);
  t.strictSame(failures(run), []);
  t.strictSame(Object.entries(run.report.stubs), [
    ['__proto__', 0],
    ['constructor', 2],
    ['ns::get', 2],
    ['vsim', 2],
  ]);
  t.match(p.run(stubs).stdout, 'vsim (2 calls)');
});

t.test('a stub outlasts a later definition, and reaches its imports', async (t) => {
  const p = project(t, {
    'lib.tcl': `namespace eval net {namespace export get; proc get {} {error real}}
      namespace import net::get
      set ::early [get]`,
    'a.test': `${TCLTEST}source lib.tcl
      test a {} -body {proc net::get {} {}; list $early [get] [net::get]} -result {x x x}`,
  });
  const run = p.report(['--stub', 'net::get=x']);
  t.strictSame(failures(run), []);
  t.strictSame(run.report.stubs, { 'net::get': 3 });
});

t.test("a stub of Tcl's own command leaves tcltest and the runner the real one", async (t) => {
  const p = project(t, {
    'lib.tcl':
      'proc work {} {puts hello; exec touch made; open made w; file mkdir made; exit 1; return done}',
    'a.test': `${TCLTEST}source lib.tcl
      test a {} -body work -result done
      test b {} -body {viewFile [makeFile text kept]} -result text
      cleanupTests`,
  });
  const run = p.report(['puts', 'exec', 'open', 'file', 'exit'].flatMap((name) => ['--stub', name]));
  t.strictSame(failures(run), []);
  t.strictSame(run.report.stubs, { exec: 1, exit: 1, file: 1, open: 1, puts: 1 });
  t.match(run.report.files[0].output, /Total\s+2\s+Passed\s+2/);
  t.notOk(p.exists('made'));
});

t.test('a stub that cannot work is refused', async (t) => {
  const p = project(t, { 'a.test': '' });
  for (const name of ['set', 'tcltest::test', 'file delete', '::'])
    t.match(p.run(['--stub', name]), { code: 2, stderr: `--stub ${name}: ` });
});

t.test('--stub-unknown comes after auto-loading and every handler of the script', async (t) => {
  const p = project(t, {
    'lib/tclIndex':
      '# Tcl autoload index file, version 2.0\nset auto_index(lazy) [list source [file join $dir lazy.tcl]]',
    'lib/lazy.tcl': 'proc lazy {} {vendor_in_lazy; return loaded}',
    'a.test': `${TCLTEST}
      test plain {} -body {
        set ::errorInfo before
        list [vendor a b] [info commands vendor] $::errorInfo
      } -result {{} {} before}
      test auto {} -body lazy -result loaded
      test chained {} -body {
        rename ::unknown ::old_unknown
        proc ::unknown {args} {
          switch -- [lindex $args 0] {
            mine {upvar 1 local local; return $local}
            broken {error "it broke"}
            other {error "unknown command: other"}
          }
          uplevel 1 [list ::old_unknown {*}$args]
        }
        list [apply {{} {set local 1; mine}}] [catch broken message] $message [vendor] [other]
      } -result {1 1 {it broke} {} {}}
      test namespace {} -body {
        namespace eval ns {
          proc handle {name args} {if {$name eq "mine"} {return 2}; error "invalid command name \\"$name\\""}
          namespace unknown handle
          list [mine] [vendor]
        }
      } -result {2 {}}`,
  });
  const run = p.report(['--stub-unknown', '--lib', 'lib']);
  t.strictSame(failures(run), []);
  t.strictSame(run.report.stubs, { other: 1, vendor: 3, vendor_in_lazy: 1 });
});

t.test('--stub-unknown does not pass a file whose tests never ran', async (t) => {
  const p = project(t, {
    'a.test': 'test a {} -body {} -result no',
    'b.test': 'tcltest::test b {} -body {} -result no',
  });
  t.strictSame(outcomes(p.report(['--stub-unknown', '--no-infer'])), {
    'a.test': 'invalid command name "test"',
    'b.test': 'invalid command name "tcltest::test"',
  });
});

t.test('--stub-unknown leaves a check undefined, and still stubs commands of a tool', async (t) => {
  const checks = [
    'do_test sum-1 {expr {1 + 1}} 3',
    'fail "wrong sum"',
    'assertEqual 1 2',
    'unit::assert_true 0',
    'tap::not_ok 1',
    'check_equal 1 2',
    'utl::error FLW 1 "no clock"',
    'die "no clock"',
    'tset a {} -body {list 1} -result 2',
    'scenario "a sum" {\n  assert {1 == 2}\n}',
  ];
  const tools = [
    'check_timing',
    'verify_connectivity',
    'create_test_protocol',
    'set_test_assume 1 pin',
    'get_assertion_count',
    'set_msg_config -string {test failed}',
    'onerror {quit -code 1}',
    'foreach_in_collection pin {} {\n  if {$pin eq ""} {error "no pin"}\n}',
    'send_msg_id top-1 INFO done',
  ];
  const p = project(t, {
    'checks.test': `foreach script [list ${checks.map((call) => `{${call}}`).join(' ')}] {puts [catch $script]}`,
    'tools.test': tools.join('\n'),
    'uncaught.test': checks[0],
  });
  const run = p.report(['--stub-unknown']);
  t.strictSame(outcomes(run), {
    'checks.test': 'passed',
    'tools.test': 'passed',
    'uncaught.test': 'invalid command name "do_test"',
  });
  t.equal(run.report.files[0].output.replace(/\s/g, ''), '1'.repeat(checks.length));
  t.strictSame(Object.keys(run.report.stubs), tools.map((call) => call.split(' ')[0]).sort());
  t.match(run.report.warnings, [/^--stub-unknown left assertEqual, check_equal, die, do_test, fail, /]);
  t.equal(p.run(['--stub', 'do_test', 'uncaught.test']).code, 0, 'a stub by name is obeyed');
});

t.test("--stub-unknown lets a tool's commands end or fail the script", async (t) => {
  const cases = {
    'quit -f -code 3': 'the script exited with code 3',
    'quit 2': 'the script exited with code 2',
    'qexit -error': 'the script exited with code 1',
    abort: 'the script exited with code 1',
    'quit -f': 'passed',
    'quit -sim': 'went on',
    'common::send_msg_id BD-1 ERROR "no board"': 'ERROR: no board',
    'post_message -type error "no device"': 'ERROR: no device',
  };
  const files = Object.keys(cases).map((call, n) => [`${n}.test`, `${call}\nerror "went on"`]);
  const run = project(t, Object.fromEntries(files)).report(['--stub-unknown', '--no-coverage']);
  t.strictSame(Object.values(outcomes(run)), Object.values(cases));
});

t.test('--stub-unknown hides nothing that a do-file runs or echoes', async (t) => {
  const p = project(t, {
    'check.do': 'echo "$argc errors:" $1\nif {$1 > 1} {quit -code $1}',
    'echoes.test': 'do check.do 1',
    'quits.test': 'do check.do 2',
    'restores.test': 'do check.do 0\nexit [expr {$argc + [info exists 1]}]',
  });
  t.strictSame(outcomes(p.report(['--stub-unknown', '--fail-on', '^1 errors: 1'])), {
    'echoes.test': 'failed',
    'quits.test': 'the script exited with code 2',
    'restores.test': 'passed',
  });
});

t.test("--stub-unknown keeps bus indexes, and takes the vendors' flags of source", async (t) => {
  const p = project(t, {
    'flow.tcl': `source -notrace -quiet top.tcl
      foreach i {3} {puts "$top data[$i] data[7:0] data[*] [get_ports a]"}
      catch {source -echo bad.tcl}
      puts $errorInfo`,
    'top.tcl': 'set top [file tail [info script]]\n',
    'bad.tcl': 'error boom\n',
  });
  const { code, stdout } = p.run(['cover', '--stub-unknown', '--', tclsh, 'flow.tcl']);
  t.equal(code, 0);
  t.strictSame(stdout.split(/\r?\n/).slice(0, 2), ['top.tcl data[3] data[7:0] data[*] ', 'boom']);
  t.match(stdout, /\(file "bad.tcl" line 1\)\s+invoked from within\s+"source -echo bad.tcl"\s*$/);
  t.strictSame(hits(p, 'top.tcl'), [1]);
});

t.test('the audit covers the options passed to stubs of both kinds', async (t) => {
  const p = project(t, {
    'api.spec': 'vsim ?-c? ?-gui? top\nvlog ?-sv? ?-work library? file\n',
    'a.test': 'vsim -c top; vlog -sv a.sv; vlog -sv -wrok b.sv',
  });
  const run = p.report(['--stub', 'vsim', '--stub-unknown', '--api-spec', 'api.spec']);
  t.strictSame(run.report.stubs, { vlog: 2, vsim: 1 });
  t.match(p.json('coverage/options.json').commands, {
    '::vsim': { calls: 1, options: { '-c': { calls: 1 }, '-gui': { calls: 0 } } },
    '::vlog': { calls: 2, options: { '-sv': { calls: 2 } }, undeclared: { '-wrok': 1 } },
  });
});

t.test('stubs reach the script of cover', async (t) => {
  const p = project(t, { 'sim.do': 'puts [vsim][vlog]' });
  const result = p.run(['cover', '--stub', 'vsim=ran', '--stub-unknown', '--', tclsh, 'sim.do']);
  t.match(result, { code: 0, stdout: /^ran\r?\n$/, stderr: 'vlog (1 call), vsim (1 call)' });
});

t.test("stubs replace a host's commands, and follow its handler", needs('sta'), async (t) => {
  const p = project(t, {
    'a.test': `${TCLTEST}test a {} -body {list [report_checks] [place_design] bus[3]} -result {none {} {bus[3]}}`,
  });
  const run = p.report(['--tclsh', HOSTS.sta, '--stub', 'report_checks=none', '--stub-unknown']);
  t.strictSame(failures(run), []);
  t.strictSame(run.report.stubs, { place_design: 1, report_checks: 1 });
});
