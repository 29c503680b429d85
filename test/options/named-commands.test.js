const t = require('tap');
const { ALIASING, PARSER, audited, counts } = require('../support/audit');
const { TCLTEST, project } = require('../support/project');

const passed = (command) => Object.entries(counts(command)).filter(([, calls]) => calls > 0);

t.test('a C command whose options are unknown shows those seen, and no percentage', async (t) => {
  const { stdout, commands } = audited(t, {
    args: ['--api', 'lsort', '--api', 'lsearch', '--api', 'string equal'],
    script: 'lsort -unique -decreasing {b a}; test t {} {lsort -index 0 {{a 1}}} {{a 1}}',
  });
  t.match(commands['::lsort'], { calls: 2, optionsKnown: false, pairs: { total: 0 } });
  t.strictSame(counts(commands['::lsort']), { '-decreasing': 1, '-index': 1, '-unique': 1 });
  t.equal(
    commands['::lsearch'].calls + commands['::string equal'].calls,
    0,
    "tcltest's own calls cover nothing",
  );
  t.match(
    stdout,
    /Option audit +3 commands +3 lists unknown\n.*options unknown\n +seen +-decreasing, -index, -unique/,
  );
});

t.test("the suite's own errors declare options, and errors from further in do not", async (t) => {
  const { commands } = audited(t, {
    args: ['--api', 'lsort', '--api', 'string compare'],
    script: `
      catch {lsort -command {lsearch -inner} {a b}}
      lsort -dec {a b}; catch {lsort -oops {}}
      string compare -nocase a b; catch {string compare -x a b}`,
  });
  const lsort = commands['::lsort'];
  t.match(lsort, { declaredBy: ['error message'], optionsKnown: true, options: { '-stride': { calls: 0 } } });
  t.strictSame(passed(lsort), [
    ['-command', 1],
    ['-decreasing', 1],
  ]);
  t.notOk(lsort.options['-inline']);
  t.strictSame(lsort.undeclared, { '-oops': 1 });
  t.strictSame(counts(commands['::string compare']), { '-length': 0, '-nocase': 1 });
  t.strictSame(Object.keys(commands), ['::lsort', '::string compare']);
});

t.test('--api-probe learns options, their values and where they stand', async (t) => {
  const lib = `
    proc mark {name} {close [open [file join $::env(MARKS) $name] a]}
    proc quits args {exit 3; llength $args}
    proc hidden args {
        if {[regexp tcl-test $args]} {mark probed}
        foreach {key value} $args {
            if {![regexp [string reverse ezis|edom] $key]} {error "bad option \\"$key\\": must be -mode or -size"}
            if {[regexp [string reverse edom] $key] && ![regexp {^[ab]$} $value]} {error "bad mode \\"$value\\": must be a or b"}
        }
    }`;
  const p = project(t, {
    'lib.tcl': lib,
    'tests/a.test': `${TCLTEST}source lib.tcl; test t {} {lsearch -inl -start 0 {-all x} -all; string map -nocase {} {}; hidden -mode a} {}`,
  });
  const run = (...args) =>
    p.run(['--api', 'lsearch', '--api', 'quits', '--api', 'hidden', '--api', 'string map', ...args], {
      env: { MARKS: p.root },
    });
  t.equal(run().code, 0);
  t.notOk(p.exists('probed'), 'nothing is called unless the flag asks');
  t.equal(run('--api-probe').code, 0);
  t.ok(p.exists('probed'));
  const { commands } = p.json('coverage/options.json');
  t.strictSame(commands['::lsearch'].declaredBy, ['probe']);
  t.strictSame(passed(commands['::lsearch']), [
    ['-inline', 1],
    ['-start', 1],
  ]);
  t.strictSame(commands['::hidden'].options['-mode'].values, { a: 1, b: 0 });
  t.equal(commands['::lsearch'].options['-start'].values, undefined, 'the syntax of an index is no value');
  t.strictSame(counts(commands['::string map']), { '-nocase': 1 });
  t.equal(commands['::quits'].optionsKnown, false);
  t.match(p.run(['--api-probe']), { code: 2, stderr: /--api-probe needs --api/ });
});

t.test('a proc outside the measured files is read from its body', async (t) => {
  const { commands } = audited(t, {
    args: ['--api', '::host::get*'],
    script: `
      namespace eval host {proc Parse args {${PARSER}}; proc get_ports args {Parse {*}$args}; proc get_pins args {Parse {*}$args}}
      host::get_ports -a -b`,
  });
  t.strictSame(Object.keys(commands), ['::host::get_pins', '::host::get_ports']);
  t.strictSame(counts(commands['::host::get_ports']), { '-a': 1, '-b': 0, '-v': 0 });
  t.equal(commands['::host::get_ports'].file, undefined);
});

t.test('so is the helper that it gives its words to, as one list', async (t) => {
  const { commands } = audited(t, {
    args: ['--api', '::host::wrap'],
    script: `
      namespace eval host {
          proc wrap {text args} {Configure $args}
          proc Configure args {set args [lindex $args 0]; ${PARSER}}
      }
      host::wrap -v -a -b`,
  });
  t.strictSame(counts(commands['::host::wrap']), { '-a': 1, '-b': 0, '-v': 0 });
});

t.test('a call that first loads its command counts once', async (t) => {
  const { commands } = audited(t, {
    args: ['--api', 'clock format'],
    script: 'clock format 0 -gmt 1; clock format 0 -format %Y',
  });
  t.equal(commands['::clock format'].calls, 2);
  t.match(counts(commands['::clock format']), { '-format': 1, '-gmt': 1 });
});

t.test('a spec beats discovery, and the difference is shown', async (t) => {
  const { stdout, commands } = audited(t, {
    args: ['--api-spec', 'api.spec'],
    lib: `namespace eval ns {namespace export api; proc api args {${ALIASING}}}`,
    files: {
      'api.spec': [
        'api ?-a fast|safe? ?-verbose|-quiet? ?--?',
        'lsearch ?-all? ?-inline? ?-start index? list pattern',
        'interp create ?-safe? ?path?',
        'interp exists path',
        'gone ?-x?',
      ].join('\n'),
    },
    script: `
      namespace import ns::api
      test t {} {api -a fast -b -a -v; lsearch -inl {} -all; catch {lsearch -in {} x}; interp exists -safe} 0`,
  });
  const api = commands['::ns::api'];
  t.strictSame(counts(api), { '-a': 1, '-quiet': 0, '-verbose': 1 });
  t.match(api, { declaredBy: ['spec'], pairs: { covered: 1, total: 2, missing: [['-a', '-quiet']] } });
  t.strictSame(
    [api.undeclared, api.specDifference],
    [{ '-b': 1 }, { onlyInSource: ['-b'], onlyInSpec: ['-quiet'] }],
  );
  t.match(stdout, /only in spec +-quiet\n +not in spec +-b\n/);
  t.strictSame(counts(commands['::lsearch']), { '-all': 0, '-inline': 1, '-start': 0 });
  t.strictSame(commands['::lsearch'].undeclared, { '-in': 1 }, 'an abbreviation that was refused');
  t.strictSame([commands['::interp create'].calls, commands['::interp exists'].calls], [0, 1]);
  t.match(commands['::gone'], { neverDefined: true, calls: 0 });
  t.match(stdout, 'api.spec names ::gone, which no test defined');
});

for (const flags of [['--stub', 'vsim', '--stub', 'get_ports'], ['--stub-unknown']]) {
  t.test(`a spec covers the options passed to stubs (${flags[0]})`, async (t) => {
    const { commands } = audited(t, {
      args: ['--api-spec', 'host.spec', ...flags],
      files: { 'host.spec': 'vsim [-c] [-t ns|ps] [-lib name] design\nget_ports [-quiet] [-regexp] pattern' },
      script: 'vsim -t ps -lib -c top; vsim -t ps top; get_ports clk -quiet; get_ports -regexp',
    });
    t.strictSame(counts(commands['::vsim']), { '-c': 0, '-lib': 1, '-t': 2 });
    t.strictSame(commands['::vsim'].options['-t'].values, { ns: 0, ps: 2 });
    t.strictSame(counts(commands['::get_ports']), { '-quiet': 1, '-regexp': 0 });
    t.equal(commands['::vsim'].specDifference, undefined);
  });
}
