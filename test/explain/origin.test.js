// Where real errors are placed. A line that a failure must point at ends in a comment that names it.
const t = require('tap');
const { project, TCLTEST } = require('../support/project');
const { needsPackage } = require('../support/tcl');

const FILES = {
  'lib/shop.tcl': String.raw`
namespace eval shop {
    proc total {items} {
        set labels [list a \
            b \
            c]
        foreach item $items {
            incr sum [price $item] ;# @total
        }
    }
    proc price {item} {
        if {[dict exists $item old]} {
            return [dict get $item price]
        }
        return [dict get $item price] ;# @price
    }
    proc count {n} {
        if {$n > 9} {return -code error "too many: $n"}
        if {$n < 0} {
            return -code error "bad count \"$n\": must be [expr 0] or more" ;# @count
        }
    }
    proc with {body} {
        uplevel 1 $body ;# @with
    }
    proc locked {} {
        with { ;# @locked
            expr {1 / 0} ;# @divide
        }
    }
    proc down {n} {
        if {$n == 0} {error bottom} elseif {$n < 0} {error bottom} ;# @bottom
        down [incr n -1] ;# @down
    }
    proc mapped {} {
        outside::call {apply {{} {
            error "in a lambda" ;# @lambda
        }}}
    }
    proc borrowed {} {
        outside::fail ;# @borrowed
    }
}
proc define {name body} {proc $name {} $body}
define made {
    error "by a definer" ;# @made
}
`,
  'lib/twin.tcl': String.raw`
proc ::twin::price {item} {
    if {[dict exists $item old]} {
        return [dict get $item price]
    }
    return [dict get $item price] ;# @twin
}
proc fail {} {
    error "not ours"
}
`,
  'tests/shop.test': String.raw`${TCLTEST}
namespace eval twin {}
source lib/shop.tcl
source lib/twin.tcl
source $env(OUTSIDE)
test nested {} -body {
    set items {{name a}}
    shop::total $items ;# @nested
}
test twin {} -body {twin::price {}} ;# @twinTest
test returned {} -body {shop::count -1} ;# @returned
test arguments {} -body {shop::count} ;# @arguments
test uplevel {} -body shop::locked ;# @uplevel
test recursion {} -body {shop::down 50} ;# @recursion
test lambda {} -body {shop::mapped} ;# @lambdaTest
test borrowed {} -body {shop::borrowed} ;# @borrowedTest
test definer {} -setup {
    made ;# @setup
} -body {}
test result {} -body { ;# @result
    list a b
} -result {a c}
`,
  'tests/load.test': `${TCLTEST}source tests/broken.tcl ;# @load\n`,
  'tests/broken.tcl': 'namespace eval a {\n    set x 1\n    set y $z ;# @broken\n}\n',
};

const outside = project(t, {
  'outside.tcl':
    'namespace eval outside {\n proc call {command} {uplevel #0 $command}\n proc fail {} {Deeper}\n proc Deeper {} {\n    error "not ours"\n }\n}\n',
});
const p = project(t, FILES);
const env = { OUTSIDE: outside.at('outside.tcl') };
const label = ({ path, line }) => /@(\w+)$/.exec(FILES[path].split('\n')[line - 1])?.[1] ?? `${path}:${line}`;

const WAYS = {
  nested: ['price', 'total', 'nested'],
  twin: ['twin', 'twinTest'],
  returned: ['count', 'returned'],
  arguments: ['arguments'],
  uplevel: ['divide', 'with', 'locked', 'uplevel'],
  recursion: ['bottom', 'down', 'recursion'],
  lambda: ['lambda', 'lambdaTest'],
  borrowed: ['borrowed', 'borrowedTest'],
  definer: ['made', 'setup'],
  result: ['result'],
};

for (const flags of [['--no-coverage'], []]) {
  t.test(`each failure has the way from its innermost place to its test ${flags}`, async (t) => {
    const { report, tests } = p.report(flags, { env });
    const origins = Object.fromEntries(tests.map(({ name, failure }) => [name, failure.origin]));
    for (const [name, way] of Object.entries(WAYS)) t.strictSame(origins[name].frames.map(label), way, name);
    t.strictSame(report.files[0].error.origin.frames.map(label), ['broken', 'load']);
    t.strictSame(
      origins.nested.frames.map(({ within }) => within),
      ['price', 'shop::total', 'test body'],
    );
    t.equal(origins.recursion.frames[2].folded, 49, 'a recursion is counted');
    t.hasStrict(origins.borrowed, { raisedBy: 'error "not ours"', frames: [{ folded: 2 }] });
  });
}

t.test('every format gives the same place, from a saved run with no sources', async (t) => {
  const elsewhere = project(t, { 'coverage/run.json': p.read('coverage/run.json') });
  const report = (name) => elsewhere.run(['report', '--reporter', name]).stdout;
  const line = FILES['lib/shop.tcl'].split('\n').findIndex((text) => text.endsWith('@price')) + 1;
  for (const name of ['pretty', 'junit']) t.match(report(name), `at lib/shop.tcl:${line} in price\n`, name);
  t.match(report('github'), `::error file=lib/shop.tcl,line=${line},title=nested failed::`);
  t.match(report('tap'), `origin: "lib/shop.tcl:${line} in price`);
  report('html');
  t.match(elsewhere.read('coverage/html/index.html'), `#L${line}">lib/shop.tcl:${line}</a></span> in price`);
});

t.test('methods and constructors are placed in their own class', async (t) => {
  const lines = (name) => [
    `oo::class create ${name} {`,
    '  constructor {n} {incr n}',
    '  method m {} {',
    '    my Nope',
    '  }',
    '}',
  ];
  const { tests } = project(t, {
    'lib.tcl': [...lines('A'), ...lines('B'), ''].join('\n'),
    'tests/a.test': `${TCLTEST}source lib.tcl\ntest a {} {[B new 1] m} {}\ntest b {} {A new x} {}\n`,
  }).report();
  t.strictSame(
    tests.map(({ failure }) => failure.origin.frames[0]).map(({ line, within }) => [line, within]),
    [
      [10, '::B m'],
      [2, '::A constructor'],
    ],
  );
});

t.test('of two definitions that read the same, the one that ran is chosen, or else neither', async (t) => {
  const p = project(t, {
    'lib.tcl': 'if {0} {\n    proc a {} {error no}\n} else {\n    proc a {} {error no}\n}\n',
    'tests/a.test': `${TCLTEST}source lib.tcl\ntest a {} {a} {}\n`,
  });
  const origin = (...flags) => p.report(flags).tests[0].failure.origin;
  t.hasStrict(origin().frames[0], { path: 'lib.tcl', line: 4 });
  t.hasStrict(origin('--no-coverage'), { raisedBy: 'error no', frames: [{ path: 'tests/a.test', line: 3 }] });
});

t.test('one line that fails on many values is told once, and another cause apart', async (t) => {
  const { stdout } = project(t, {
    'lib.tcl': 'proc next {n} {\n    incr n\n}\n',
    'tests/a.test': `${TCLTEST}source lib.tcl\nforeach v {x y z} {test a-$v {} {next $v} 1}\ntest b {} {next 1} 3\n`,
  }).run();
  t.equal(stdout.match(/at lib\.tcl:2/g).length, 1);
  t.match(stdout, /The same failure 3 times.*\n.*a-y {2}expected integer but got "y"\n.*a-z/);
  t.equal(stdout.match(/Rerun:/g).length, 2);
});

t.test('a background error is placed in its timer, and the file is named once', async (t) => {
  const p = project(t, {
    'lib.tcl': 'proc direct {} {\n    redraw\n}\nproc later {} {\n    after 0 {redraw}\n}\n',
    'tests/all.tcl': `${TCLTEST}configure -testdir [file dirname [info script]]\nrunAllTests\n`,
    'tests/a.test': `${TCLTEST}source lib.tcl\ntest a {} {later; update} {}\n`,
  });
  t.match(p.run().stdout, /^✗ tests\/a\.test {2}background error during a: .*\n {2}at lib\.tcl:5\n/m);
});

t.test(
  'a proc or a method is placed though Tcl cuts its long name short',
  needsPackage('snit'),
  async (t) => {
    // Tcl keeps 60 bytes of a name. The spaces move the cut through the namespace, Snit's prefix and the name.
    const spaces = [30, 44, 50, 56, 70].map((length) => `n${length}`.padEnd(length, 'x'));
    const source = spaces.flatMap((space) => [
      `namespace eval ${space} {proc a_long_name_for_a_proc {} {error "p${space}"}}`,
      `snit::type ::${space}::T {method {a_long_name for_a_method} {} {error "m${space}"}}`,
    ]);
    const calls = spaces.flatMap((space) => [
      `::${space}::a_long_name_for_a_proc`,
      `[::${space}::T %AUTO%] a_long_name for_a_method`,
    ]);
    const { tests } = project(t, {
      'lib.tcl': `${source.join('\n')}\n`,
      'tests/a.test': `${TCLTEST}package require snit; source lib.tcl\n${calls.map((call, at) => `test a${at} {} {${call}} {}\n`).join('')}`,
    }).report();
    t.strictSame(
      tests.map(({ failure }) => failure.origin.frames[0]).map(({ path, line }) => `${path}:${line}`),
      source.map((_, at) => `lib.tcl:${at + 1}`),
    );
  },
);
