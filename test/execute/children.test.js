// Child processes that the agent cannot reach, or that a signal ends.
const t = require('tap');
const { project, TCLTEST } = require('../support/project');
const { needsPosix } = require('../support/tcl');

t.test('a Tcl that is started with a cleared environment is named', needsPosix, async (t) => {
  const starting = (command) => `${TCLTEST}test a {} -body {${command}} -match glob -result *\n`;
  const { report } = project(t, {
    'cli.tcl': 'puts hello\n',
    'cleared.test': starting('exec env -i [interpreter] cli.tcl'),
    'pipe.test': starting('close [open "|env -i [interpreter] cli.tcl > /dev/null" w]'),
    'unset.test': starting('unset env(TCL_LIBRARY); exec [interpreter] cli.tcl'),
    'reached.test': starting('exec env A=1 [interpreter] cli.tcl'),
    'no-tcl.test': starting('exec env -i /bin/echo'),
  }).report();
  const named = report.files.filter(({ remarks }) => remarks);
  t.strictSame(
    named.map(({ path }) => path),
    ['cleared.test', 'pipe.test', 'unset.test'],
  );
  t.match(named[0].remarks[0], /^it started `env -i \S+ cli.tcl` without our environment/);
  t.equal(report.ok, true);
});

for (const signal of ['HUP', 'TERM']) {
  t.test(`a child that SIG${signal} ends keeps its counts`, needsPosix, async (t) => {
    const p = project(t, {
      'echo.tcl':
        'fconfigure stdout -buffering line\nwhile {[gets stdin line] >= 0} {\n puts $line\n}\nputs never\n',
      'server.tcl':
        'proc answer {} {\n puts [gets stdin]\n}\nfileevent stdin readable answer\nvwait forever\nputs never\n',
      'a.test': `${TCLTEST}foreach program {echo server} {
        test $program {} -body {
          set child [open "|[interpreter] $program.tcl" r+]
          puts $child hello; flush $child
          set answer [gets $child]
          exec sh -c "kill -${signal} [pid $child]"
          catch {close $child}
          set answer
        } -result hello
      }`,
    });
    t.equal(p.run().code, 0);
    const map = p.json('coverage/coverage-final.json');
    const missed = (name) => {
      const { s, statementMap } = map[p.at(name)];
      return Object.keys(s).flatMap((id) => (s[id] === 0 ? statementMap[id].start.line : []));
    };
    t.strictSame(missed('echo.tcl'), [5]);
    t.strictSame(missed('server.tcl'), [6]);
  });
}

t.test('--lib leaves the module path open to folders below it', async (t) => {
  const { report } = project(t, {
    'own-1.0.tm': 'proc own {} {return 1}\n',
    'vendor/other-1.0.tm': 'proc other {} {return 2}\n',
    'a.test': `${TCLTEST}tcl::tm::path add [file normalize vendor]
      test a {} -body {package require own; package require other; list [own] [other]} -result {1 2}`,
  }).report(['--lib', '.']);
  t.equal(report.ok, true);
});

t.test('--lib is first on the module path of a child interpreter, whatever that does first', async (t) => {
  const { tests } = project(t, {
    'lib/own-1.0.tm': 'proc own {} {return 1}\n',
    'a.test': `${TCLTEST}proc inChild {script} {[interp create] eval $script}
      test require {} {inChild {package require own; own}} 1
      test list {} {inChild {file tail [lindex [tcl::tm::path list] 0]}} lib
      test add {} {inChild {tcl::tm::path add [file normalize lib/below]; package require own}} 1.0`,
  }).report(['--lib', 'lib']);
  t.strictSame(
    tests.map(({ status }) => status),
    ['passed', 'passed', 'passed'],
  );
});
