// --record calls. Each call site is written as "caller > callee N× file:line".
const t = require('tap');
const { TCLTEST, project, tclsh } = require('../support/project');
const { needsPackage, needsTcl86 } = require('../support/tcl');
const { calls, record } = require('./recorded');

/** The body of the one test is on line 3 of a.test. */
const files = (lib, body) => ({
  'lib.tcl': lib.join('\n'),
  'a.test': `${TCLTEST}source lib.tcl\ntest t-1 {} -body {${body}; list}\n`,
});

const CASES = {
  'calls are counted at each site': {
    lib: [
      'proc leaf {} {}',
      'proc top {} {',
      '    foreach i {1 2 3} {leaf}',
      '    list \\',
      '        [leaf]',
      '    if 0 {leaf}',
      '}',
      'leaf',
    ],
    body: 'top; top',
    sites: [
      '::top > ::leaf 6× lib.tcl:3',
      '::top > ::leaf 2× lib.tcl:5',
      'lib.tcl > ::leaf 1× lib.tcl:8',
      'a.test > ::top 2× a.test:3',
    ],
  },
  'recursion, and calls that end in an error': {
    lib: ['proc down {n} {', '    if {$n == 0} {error bottom}', '    down [incr n -1]', '}'],
    body: 'catch {down 3}',
    sites: ['::down > ::down 3× lib.tcl:3', 'a.test > ::down 1× a.test:3'],
  },
  'under uplevel the caller is the proc in which the call is written': {
    lib: [
      'proc leaf {} {}',
      'proc twice {script} {uplevel 1 $script; uplevel 1 $script}',
      'proc user {} {',
      '    twice {',
      '        leaf',
      '    }',
      '}',
      'proc direct {} {uplevel #0 leaf}',
    ],
    body: 'user; direct',
    sites: [
      '::user > ::twice 1× lib.tcl:4',
      '::user > ::leaf 2× lib.tcl:5',
      '::direct > ::leaf 1× lib.tcl:8',
      'a.test > ::user 1× a.test:3',
      'a.test > ::direct 1× a.test:3',
    ],
  },
  'a tailcall is a call by the proc that makes it': {
    lib: [
      'proc last {} {}',
      'proc middle {} {tailcall last}',
      'proc first {} {tailcall middle}',
      'proc builtin {} {tailcall list}',
      'proc top {} {first; builtin; last}',
    ],
    body: 'top; top',
    sites: [
      '::middle > ::last 2× lib.tcl:2',
      '::first > ::middle 2× lib.tcl:3',
      '::top > ::first 2× lib.tcl:5',
      '::top > ::builtin 2× lib.tcl:5',
      '::top > ::last 2× lib.tcl:5',
      'a.test > ::top 2× a.test:3',
    ],
  },
  'so is one through an ensemble, an alias or a variable': {
    lib: [
      'namespace eval ns {namespace export *; namespace ensemble create; proc real {} {}}',
      'interp alias {} other {} ns::real',
      'proc via {args} {tailcall {*}$args}',
    ],
    body: 'via list; via ns real; via other; via; via ns::real; via list; ns::real',
    sites: [
      'a.test > ::via 6× a.test:3',
      '::via > ::ns::real 3× lib.tcl:3',
      'a.test > ::ns::real 1× a.test:3',
    ],
  },
  'methods, constructors, my and next': {
    needsProbes: true,
    lib: [
      'proc leaf {} {}',
      'oo::class create Base {',
      '    constructor {} {my Help}',
      '    method Help {} {leaf}',
      '    method go {} {my Help}',
      '}',
      'oo::class create Derived {',
      '    superclass Base',
      '    method go {} {next}',
      '}',
    ],
    body: '[Derived new] go',
    sites: [
      'a.test > ::Base constructor 1× a.test:3',
      'a.test > ::Derived go 1× a.test:3',
      '::Base constructor > ::Base Help 1× lib.tcl:3',
      '::Base Help > ::leaf 2× lib.tcl:4',
      '::Base go > ::Base Help 1× lib.tcl:5',
      '::Derived go > ::Base go 1× lib.tcl:9',
    ],
  },
  'callbacks of lsort and of the event loop': {
    lib: [
      'proc compare {a b} {return 0}',
      'proc tick {} {set ::done 1}',
      'proc top {} {',
      '    lsort -command compare {a b}',
      '    after 0 tick',
      '    vwait ::done',
      '}',
    ],
    body: 'top',
    sites: ['a.test > ::top 1× a.test:3', '::top > ::compare 1× lib.tcl:4', '(event loop) > ::tick 1×'],
  },
  'a lambda is named for its place': {
    needsProbes: true,
    lib: ['proc leaf {} {}', 'proc top {} {', '    apply {{} {', '        leaf', '    }}', '}'],
    body: 'top',
    sites: [
      'a.test > ::top 1× a.test:3',
      '::top > (lambda lib.tcl:3) 1× lib.tcl:3',
      '(lambda lib.tcl:3) > ::leaf 1× lib.tcl:4',
    ],
  },
  'coroutines that take turns keep their own callers': {
    lib: [
      'proc leaf {} {}',
      'proc ping {} {while 1 {yield; leaf}}',
      'proc pong {} {while 1 {yield; leaf}}',
      'proc top {} {',
      '    coroutine a ping',
      '    coroutine b pong',
      '    a; b; a; leaf',
      '}',
    ],
    body: 'top',
    sites: [
      'a.test > ::top 1× a.test:3',
      '::top > ::ping 1× lib.tcl:5',
      '::top > ::pong 1× lib.tcl:6',
      '::ping > ::leaf 2× lib.tcl:2',
      '::pong > ::leaf 1× lib.tcl:3',
      '::top > ::leaf 1× lib.tcl:7',
    ],
  },
  'an ensemble, an import and an alias lead to the real name': {
    lib: [
      'namespace eval ns {namespace export *; namespace ensemble create; proc real {} {}}',
      'namespace import ns::real',
      'interp alias {} other {} ns::real',
      'proc top {} {ns real; real; other}',
    ],
    body: 'top',
    sites: ['a.test > ::top 1× a.test:3', '::top > ::ns::real 3× lib.tcl:4'],
  },
  'a proc with a computed name goes by the name that it got': {
    lib: ['proc leaf {} {}', 'foreach name {one two} {', '    proc $name {} {leaf}', '}'],
    body: 'one; two; two',
    sites: [
      'a.test > ::one 1× a.test:3',
      'a.test > ::two 2× a.test:3',
      '::one > ::leaf 1× lib.tcl:3',
      '::two > ::leaf 2× lib.tcl:3',
    ],
  },
  'a proc that deletes itself still has its calls counted': {
    lib: ['proc leaf {} {}', 'proc once {} {rename once {}; leaf}'],
    body: 'once',
    sites: ['a.test > ::once 1× a.test:3', '::once > ::leaf 1× lib.tcl:2'],
  },
};

for (const [name, { lib, body, sites, needsProbes }] of Object.entries(CASES)) {
  t.test(name, /tailcall|oo::|coroutine/.test(lib.join()) ? needsTcl86 : {}, async (t) => {
    t.strictSame(calls(record(t, 'calls', files(lib, body))), sites.toSorted());
    if (needsProbes) return;
    const p = project(t, files(lib, body));
    t.match(p.report(['--record', 'calls,variables', '--no-coverage']).report.warnings, [/procs only/]);
    t.strictSame(calls(p), sites.toSorted(), 'and with variables in place of coverage');
  });
}

const TAIL_CALLS = `
  namespace eval ns {proc here {} {return ns}; proc go {} {tailcall here}}
  proc count {n} {if {$n == 0} {return [info level]}; tailcall count [incr n -1]}
  proc fail {} {tailcall error boom}
  proc late {} {catch {tailcall list first}; lappend ::seen after; return second}
  proc undo {} {catch {tailcall list first}; tailcall}
  proc pause {} {yield 1; tailcall yield 2}
  puts [list [ns::go] [count 5000] [late] $seen [undo] [coroutine c pause] [c] [info procs tailcall]]
  catch fail; puts $errorInfo
  catch {tailcall list} message; puts "$message $errorCode"`;

for (const [size, more] of [
  [1, 'puts [interp aliases]'],
  [3_000_000, ''],
]) {
  t.test(
    `tailcall does what it does under tclsh, after ${size} characters of arguments`,
    needsTcl86,
    async (t) => {
      const first = `proc take {x} {}; proc give {} {tailcall take [string repeat x ${size}]}; give; give`;
      const p = project(t, { 's.tcl': `${first}${TAIL_CALLS}\n${more}` });
      const { stdout } = p.plain(['s.tcl']);
      t.match(stdout, /^ns 1 first after/);
      t.equal(p.run(['cover', '--record', 'calls', '--', tclsh, 's.tcl']).stdout, stdout);
      t.strictSame(
        calls(p).filter((site) => !site.startsWith('s.tcl')),
        ['::count > ::count 5000× s.tcl:3', '::give > ::take 2× s.tcl:1', '::ns::go > ::ns::here 1× s.tcl:2'],
      );
    },
  );
}

t.test("the usage of a test's own Snit method is as under tclsh", needsPackage('snit 2'), async (t) => {
  const script = `package require snit 2
    eval [list snit::type dog {method bark {volume} {}}]
    catch {[dog create spot] bark} message; puts $message`;
  const p = project(t, { 's.tcl': script });
  const { stdout } = p.plain(['s.tcl']);
  t.equal(p.run(['cover', '--record', 'calls', '--', tclsh, 's.tcl']).stdout, stdout);
});

t.test('the calls of all test files add up', async (t) => {
  const one = files(['proc leaf {} {}', 'proc top {} {leaf}'], 'top');
  t.strictSame(calls(record(t, 'calls', { ...one, 'b.test': one['a.test'] })), [
    '::top > ::leaf 2× lib.tcl:2',
    'a.test > ::top 1× a.test:3',
    'b.test > ::top 1× b.test:3',
  ]);
});

t.test("a variable's trace is called by the proc that set the variable", async (t) => {
  const lib = ['proc changed {args} {}', 'proc top {} {trace add variable v write changed; set v 1}'];
  t.match(calls(record(t, 'calls', files(lib, 'top'))), [/^::top > ::changed 1×/, /^a.test > ::top/]);
});
