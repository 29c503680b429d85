const { spawnSync } = require('node:child_process');
const fc = require('fast-check');
const t = require('tap');
const { applied } = require('../../dist/interp/mutate/change');
const { findChanges } = require('../../dist/interp/mutate/changes');
const { expressionTree } = require('../../dist/interp/mutate/expression');
const { buildOutline } = require('../../dist/interp/outline/build');
const { tclsh } = require('../support/project');

const changesOf = (text) => findChanges('a.tcl', buildOutline(text)).changes;

/** The bodies that a body's mutants of these kinds have. */
function bodies(body, kinds) {
  const text = `proc p {a b l} {${body}}`;
  return changesOf(text)
    .filter(({ mutator }) => kinds.includes(mutator))
    .map((change) => applied(text, change).slice('proc p {a b l} {'.length, -1));
}

const CASES = [
  ['expr {$a < $b}', 'boundary negation', ['expr {$a <= $b}', 'expr {$a >= $b}']],
  [
    'expr {!$a || $b ni $l}',
    'logic negation',
    ['expr {$a || $b ni $l}', 'expr {!$a && $b ni $l}', 'expr {!$a || $b in $l}'],
  ],
  ['expr {$a && $b && $l}', 'logic', ['expr {($a || $b) && $l}', 'expr {$a && $b || $l}']],
  ['expr {$a * 1 + 0}', 'arithmetic', []],
  ['expr {"a-b" eq [f -x] ? 1e-3 : $l(a+b)}', 'arithmetic', []],
  ['expr $a + $b', 'arithmetic', ['expr $a - $b']],
  ['expr {$a > $b ? $a : $b}', 'boundary', []],
  ['if {$a > $b} {set b $a}', 'boundary', []],
  ['if {$a} f', 'condition statement', ['if {1} f', 'if {0} f', 'if {$a} {}']],
  ['while {$a} {f}', 'condition', ['while {0} {f}']],
  ['while 1 {f}', 'condition', []],
  ['if 0 {expr {$a + 1}}', 'arithmetic condition statement', []],
  ['f; g', 'statement body', ['return', '; g', 'f; ']],
  ['global x; set n {}; f; return', 'statement', ['global x; set n {}; ; return']],
  ['puts "{"; puts "}"', 'statement', []],
  ['return $a', 'return statement body', ['return {}']],
  ['return true', 'return', ['return false']],
  ['incr a; incr b -1', 'step', ['incr a 2; incr b -1', 'incr a; incr b -2']],
  ['foreach x $l {f; break}', 'jump', ['foreach x $l {f; continue}']],
  ['foreach {a b} $l break; f', 'jump statement', ['; f', 'foreach {a b} $l break; ']],
  ['lrange $l 0 end', 'index', ['lrange $l 1 end', 'lrange $l 0 end-1']],
  ['string equal -nocase $a $b', 'flag', ['string equal $a $b']],
  ['string match -nocase *.1 $b', 'flag', []],
  ['expr {[string first $a $b] >= 0}', 'subcommand', []],
  ['expr {[string first $a $b] == 0}', 'subcommand', ['expr {[string last $a $b] == 0}']],
  ['string equal -nocase $a', 'flag', []],
  ['f\n# tcl-test ignore\nincr a\n', 'step', []],
];

for (const [body, kinds, expected] of CASES) t.strictSame(bodies(body, kinds.split(' ')), expected, body);

t.strictSame(
  changesOf('proc p l {set l [lmap x $l {f; g}]}\nreturn').map(({ description }) => description),
  ['set l [lmap x $l {f; g}] is removed', 'this body is removed', 'f is removed', 'g is removed'],
  'a return that ends its file stays, and a body in brackets is not called that of the command around them',
);

t.test('an id outlasts edits to other lines, and tells equal lines apart', async (t) => {
  const ids = (text) => changesOf(text).flatMap(({ mutator, id }) => (mutator === 'step' ? id : []));
  const before = ids('proc p {} {\nincr a\nincr a\n}');
  t.equal(new Set(before).size, 2);
  t.strictSame(ids('proc q {} {f}\n\nproc p {} {\n  g\n  incr a\n  incr a\n}'), before);
});

t.test('expressions are grouped as Tcl groups them, and their mutants are valid', async (t) => {
  const operator = fc.constantFrom(...'+ - * / % < >= == != eq ne && || & | ^ >>'.split(' '));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { depthSize: 'small' },
      fc.constantFrom('1', '2', '7', '$x', '$a(k)', '[llength {a ] b}]', '"3"'),
      fc.tuple(tie('expression'), operator, tie('expression')).map((parts) => parts.join(' ')),
      tie('expression').chain((inner) =>
        fc.constantFrom(`(${inner})`, `!${inner}`, `max(${inner}, 2)`, `$x ? ${inner} : 4`),
      ),
    ),
  }));
  const spelled = ({ kind, token, parts }) => {
    const [a, b, c] = parts.map(spelled);
    const forms = {
      operand: token.text,
      group: a,
      unary: `${token.text}${a}`,
      call: `max(${a}, ${b})`,
      binary: `${a} ${token.text} ${b}`,
      choice: `${a} ? ${b} : ${c}`,
    };
    return `(${forms[kind]})`;
  };
  const checks = fc.sample(expression, { seed: 16, numRuns: 200 }).flatMap((text) => {
    const whole = `expr {${text}}`;
    return [
      `if {[value {${whole}}] ne [value {expr {${spelled(expressionTree(text, { start: 0, end: text.length }))}}}]} {puts {${text}}}`,
      ...changesOf(whole).map((change) => `value {${applied(whole, change)}}`),
    ];
  });
  const start =
    'set x 5; set a(k) 3; proc value s {if {[catch {uplevel #0 $s} v] && [string match "*in expression*" $v]} {puts $s}; set v}';
  const { stdout, stderr } = spawnSync(tclsh, {
    input: [start, ...checks, 'puts done'].join('\n'),
    encoding: 'utf8',
  });
  t.equal(stdout + stderr, 'done\n');
});
