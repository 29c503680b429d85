const t = require('tap');
const { PARSER, audited, counts } = require('../support/audit');
const { isTcl85, needsPackage, needsTcl86 } = require('../support/tcl');

const ROUTES = {
  expand: '::ns::expand {*}{-a 1}',
  eval: 'eval ::ns::eval -a 1',
  uplevel: 'apply {{} {uplevel 1 {::ns::uplevel -a 1}}}',
  tailcall: 'apply {{} {tailcall ::ns::tailcall -a 1}}',
  imported: 'namespace import ::ns::imported; imported -a 1',
  alias: 'interp alias {} short {} ::ns::alias -a; short 1',
  ensemble: 'namespace ensemble create -command ::front -map {go ::ns::ensemble}; front go -a 1',
  renamed: 'rename ::ns::renamed ::elsewhere; elsewhere -a 1',
  wrapped: 'rename ::ns::wrapped ::real; proc ::ns::wrapped args {::real {*}$args}; ::ns::wrapped -a 1',
  mocked: '::ns::mocked -a 1; rename ::ns::mocked ::kept; proc ::ns::mocked args {}; ::ns::mocked -b 1',
  copied: 'proc ::ns::copied args [info body ::ns::copied]; ::ns::copied -a 1',
  coroutine: 'coroutine c ::ns::coroutine -a 1',
  timer: 'after 0 {::ns::timer -a 1; set ::done 1}; vwait ::done',
  child: 'interp create i; i eval {source lib.tcl; ::ns::child -a 1}; interp delete i',
};

for (const engine of isTcl85 ? ['probe'] : ['probe', 'trace']) {
  const args = ['--engine', engine];

  t.test(`a call counts once by any route (${engine})`, async (t) => {
    const names = Object.keys(ROUTES).filter((name) => !isTcl85 || !/tailcall|coroutine/.test(name));
    const { commands } = audited(t, {
      args,
      lib: `namespace eval ns {namespace export *}\n${names.map((name) => `proc ::ns::${name} args {${PARSER}}`).join('\n')}`,
      script: names.map((name) => `test ${name} {} -body {${ROUTES[name]}} -match glob -result *`).join('\n'),
    });
    for (const name of names) {
      const command = commands[`::ns::${name}`];
      t.strictSame([command.calls, counts(command)], [1, { '-a': 1, '-b': 0, '-v': 0 }], name);
      t.strictSame(command.options['-a'].tests, { count: 1, first: [{ name, path: 'tests/a.test' }] });
    }
  });

  t.test(`a proc counts whenever it is defined, and however it ends (${engine})`, needsTcl86, async (t) => {
    const { commands } = audited(t, {
      args,
      lib: `
        proc early args {${PARSER}}
        early -a 1
        proc define {} {proc ::late args {${PARSER}}}
        namespace eval one {proc same args {${PARSER}}}
        namespace eval two {proc same args {${PARSER}}}
        proc pause args {yield; ${PARSER}}
        proc hop {n args} {if {$n} {tailcall hop [incr n -1] {*}$args}; ${PARSER}}
        proc quit args {exit 0; ${PARSER}}`,
      script: `
        define; catch {late -a 1 -oops}; define; late -b 1
        source lib.tcl
        one::same -a 1; two::same -b 1; two::same -b 1
        coroutine c pause -v
        hop 3000 -v
        catch hop`,
      files: { 'tests/exit.test': 'source lib.tcl; quit -b 1' },
    });
    t.equal(commands['::early'].calls, 3, 'while its file loads');
    t.match(commands['::late'], { calls: 2, options: { '-a': { onlyInErrors: true }, '-b': { calls: 1 } } });
    t.strictSame(counts(commands['::one::same']), { '-a': 1, '-b': 0, '-v': 0 });
    t.strictSame(counts(commands['::two::same']), { '-a': 0, '-b': 2, '-v': 0 });
    t.equal(commands['::pause'].options['-v'].calls, 1, 'a yield that never resumes');
    t.equal(commands['::hop'].calls, 3001, 'tailcalls, and not the call that Tcl refused');
    t.equal(commands['::quit'].options['-b'].calls, 1, 'exit');
  });
}

for (const [way, args] of Object.entries({
  prologue: [],
  traces: ['--exclude', 'lib.tcl', '--api', 'api'],
})) {
  t.test(`a watched proc looks and fails as it does unwatched (${way})`, async (t) => {
    const { p } = audited(t, {
      args,
      lib: `proc api {value {unit mm} args} {${PARSER}}\nproc outer {} {api 1 2 -oops}`,
      script: `
        set seen [list [info args api] [info body api]]
        foreach call {api outer {api 1 2 -oops} {proc} {proc a::b::c {} {}}} {
            lappend seen [catch $call message] $message $::errorCode [lrange [split $::errorInfo \\n] 0 end-1]
        }
        set ::errorInfo kept; api 1 2 -a 3; lappend seen $::errorInfo
        set channel [open seen.txt w]; puts $channel [join $seen \\n]; close $channel`,
    });
    const watched = p.read('seen.txt');
    p.plain(['tests/a.test']);
    t.equal(watched, p.read('seen.txt'));
  });
}

t.test('subcommands and methods have options of their own', needsTcl86, async (t) => {
  const lib = `
    namespace eval db {namespace export get; namespace ensemble create; proc get args {${PARSER}}}
    proc tool {subcommand args} {
        switch -- $subcommand {
            run - go {${PARSER}}
            stop {if {"-force" in $args} {return forced}}
        }
    }
    oo::class create Base {
        constructor args {${PARSER}}
        method send {to args} {${PARSER}}
        method relay {} {my send -a -v}
    }
    oo::class create Derived {superclass Base; constructor {} {next -b 1}}`;
  const script = `
    db get -a 1; db g -b 1; tool go -v; tool stop; tool stop -a
    Base create b -a 1; Base new -v; Derived new
    b send -b -a 1; b relay`;
  const { commands } = audited(t, { lib, script });
  t.match(commands['::db get'], { calls: 2, implementedBy: '::db::get' });
  t.strictSame(counts(commands['::db get']), { '-a': 1, '-b': 1, '-v': 0 });
  t.strictSame(counts(commands['::tool run']), { '-a': 0, '-b': 0, '-v': 1 });
  t.match(commands['::tool stop'], { calls: 2, options: { '-force': { calls: 0 } } });
  t.strictSame(counts(commands['::Base constructor']), { '-a': 1, '-b': 1, '-v': 1 });
  t.strictSame(counts(commands['::Base send']), { '-a': 1, '-b': 0, '-v': 1 });
  t.strictSame(commands['::Base send'].suggestions, ['$object send $to -a $a -b $b -v']);

  const traced = audited(t, { lib, script, args: ['--engine', 'trace'] });
  t.strictSame(Object.keys(traced.commands), ['::db get', '::tool run', '::tool stop']);
  t.match(traced.stdout, /trace engine cannot see .*::Base\s+constructor/s, 'and not 0%');
});

t.test('options that a helper in another file reads count from the first call', async (t) => {
  const { commands } = audited(t, {
    lib: 'proc api args {helper {*}$args}\nset auto_index(helper) {source helper.tcl}\nproc pass args {list {*}$args}',
    files: { 'helper.tcl': `proc helper args {${PARSER}}` },
    script: 'api -a 1; api -a -b; pass -x',
  });
  t.strictSame(Object.keys(commands), ['::api', '::helper', '::pass']);
  t.strictSame([commands['::api'].calls, counts(commands['::api'])], [2, { '-a': 2, '-b': 0, '-v': 0 }]);
});

t.test('snit', needsPackage('snit'), async (t) => {
  const { commands } = audited(t, {
    lib: `package require snit
      snit::type Dog {
          option -name; option -age; option -breed
          method bark {at args} {${PARSER}}
          typemethod find args {${PARSER}}
      }`,
    script: 'Dog rex -name -age; rex configure -breed pug; rex configure -age; rex bark -a -v; Dog find -b 1',
  });
  t.strictSame(counts(commands['::Dog configure']), { '-age': 0, '-breed': 1, '-name': 1 });
  t.strictSame(counts(commands['::Dog bark']), { '-a': 0, '-b': 0, '-v': 1 });
  t.strictSame(counts(commands['::Dog find']), { '-a': 0, '-b': 1, '-v': 0 });
});

t.test('Itcl', needsPackage('Itcl'), async (t) => {
  const { commands } = audited(t, {
    lib: `package require Itcl
      itcl::class Shape {public variable color; public variable size; method draw {at args} {${PARSER}}}
      itcl::class Ring {inherit Shape; public variable hole; constructor args {configure {*}$args}}`,
    script: 'Ring r -color red -hole 1; r configure -size; r draw -a -v',
  });
  t.strictSame(counts(commands['::Shape configure']), { '-color': 1, '-size': 0 });
  t.strictSame(counts(commands['::Ring configure']), { '-hole': 1 });
  t.strictSame([commands['::Shape configure'].undeclared, commands['::Ring configure'].undeclared], [{}, {}]);
  t.strictSame(counts(commands['::Shape draw']), { '-a': 0, '-b': 0, '-v': 1 });
});

t.test('threads', needsPackage('Thread'), async (t) => {
  const { commands } = audited(t, {
    lib: `proc api args {${PARSER}}`,
    script: `package require Thread
      thread::join [thread::create -joinable {source lib.tcl; api -a 1; api -a 2}]`,
  });
  t.strictSame(counts(commands['::api']), { '-a': 2, '-b': 0, '-v': 0 });
});
