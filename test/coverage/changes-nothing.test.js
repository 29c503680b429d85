// Generated programs that store, compare, return and read back their scripts must print the same when measured.
const fc = require('fast-check');
const t = require('tap');
const { project, tclsh } = require('../support/project');
const { needsTcl86 } = require('../support/tcl');

const script = fc.constantFrom(
  '{}',
  '{ }',
  '""',
  'note',
  '{note}',
  '"note; note"',
  '{note; note}',
  '{\n    note\n}',
  '{\n    # only a comment\n}',
  '{if {[note] % 2} {note}}',
  '{switch [note] {1 {} 2 note}}',
  '{note \\\n    ; note}',
  '[list apply {{} {note; note}}]',
  '[namespace code {note; note}]',
);

/** Each takes two scripts, which are often the same. */
const USES = [
  (a, b) => `after idle ${a}; after idle ${b}; after cancel ${a}; puts [llength [after info]]; update`,
  (a, b) => `after idle ${a}; set text ${b}; after cancel $text; update`,
  (a) => `set id [after 9999 ${a}]; puts [after info $id]; after cancel $id`,
  (a, b) =>
    `fileevent $::file readable ${a}; puts [string equal [chan event $::file readable] ${b}]; fileevent $::file readable {}`,
  (a, b) =>
    `oo::class create C {superclass Base; constructor {} ${a}; destructor ${b}}; [C new] destroy; puts [info class constructor C]; C destroy`,
  (a) => `oo::class create C {method m {} ${a}}; puts [[C new] m][info class definition C m]; C destroy`,
  (a, b) =>
    `Meta create C {constructor {} ${a}; method m {} ${b}}; puts [[C new] m][info class constructor C]; C destroy`,
  (a, b) => `proc p {} ${a}; puts [p][string equal [info body p] ${b}]`,
  (a) => `puts [eval ${a}][catch ${a} result]$result[namespace eval inner ${a}]`,
  (a, b) => `puts [if 0 ${a}][if 1 ${a} else ${b}][try ${a} finally ${b}]`,
  (a) => `puts [runs ${a}]`,
  (a) => `puts [skipsEmpty ${a}]`,
  (a) => `puts [returns ${a}]`,
  (a, b) => `puts [compares ${a} ${b}]`,
  (a) => `stores ${a}; puts $::stored`,
  (a) => `defines p {} ${a}; puts [p][info body p]`,
  (a) => `puts [wraps ${a}]`,
  // In a stack, a list quotes one word without braces, and the word with its counter within them.
  (a) =>
    `set isFailing 1; if {[catch {fails ${a.replace('{note}', '{ note }')}}]} {puts $::errorInfo}; set isFailing 0`,
];

const LIBRARY = `
proc note {} {incr ::notes}
proc runs {body} {uplevel 1 $body}
proc skipsEmpty {body} {if {$body eq ""} {return empty}; uplevel 1 $body}
proc returns {body} {uplevel 1 $body; return $body}
proc compares {a b} {uplevel 1 $a; uplevel 1 $b; expr {$a eq $b}}
proc stores {body} {set ::stored $body; eval $body}
proc defines {name parameters body} {proc $name $parameters "note\\n$body"}
proc wraps {body} {uplevel 1 [list runs $body]}
proc fails {body} {uplevel 1 [list foreach {a b} {1 2} $body]}
trace add variable notes write {apply {args {if {$::isFailing} {error stop}}}}
set isFailing 0
oo::class create Base {constructor {} {puts built}; destructor {puts gone}}
oo::class create Meta {superclass oo::class}
set file [open [info script]]
`;

t.test(
  'scripts that are stored, compared, returned or empty mean the same when measured',
  needsTcl86,
  async (t) => {
    const pair = fc.oneof(
      fc.tuple(script, script),
      script.map((one) => [one, one]),
    );
    const uses = USES.flatMap((use, index) =>
      fc.sample(pair, { seed: index, numRuns: 25 }).map((two) => use(...two)),
    );
    const lines = uses.map((use, index) => `set notes 0\n${use}\nputs "${index}: $notes"\n`);
    const p = project(t, { 'main.tcl': LIBRARY + lines.join('') });
    const plain = p.plain(['main.tcl']);
    t.strictSame([plain.code, plain.stderr], [0, '']);
    const shown = ({ stdout }) =>
      stdout.split(/(?<=^\d+: \d+\n)/m).map((output, index) => [uses[index], output]);
    t.strictSame(shown(p.run(['cover', '--', tclsh, 'main.tcl'])), shown(plain));
    const [{ s }] = Object.values(p.json('coverage/coverage-final.json'));
    t.ok(Object.keys(s).length > 2500, 'the scripts have counters');
  },
);

t.test('a background error that nothing handles is printed as plain Tcl prints it', async (t) => {
  const p = project(t, {
    'main.tcl': `proc fails {} {
    if {1} {error boom {} {MY CODE}}
}
foreach script {missing fails break} {
    after 0 $script
    update
    puts "$::errorCode: $::errorInfo"
}
proc bgerror {message} {error again}
after 0 fails
update
`,
  });
  const plain = p.plain(['main.tcl']);
  const measured = p.run(['cover', '--reporter', 'lcov', '--', tclsh, 'main.tcl']);
  t.match(plain.stdout, 'MY CODE: boom');
  t.equal(measured.stdout, plain.stdout);
  t.equal(measured.stderr.slice(0, plain.stderr.length), plain.stderr);
});
