// A run of plain definitions is counted as a whole. Wherever it stops, each has the count of a counter of its own.
const fc = require('fast-check');
const t = require('tap');
const { buildOutline } = require('../../dist/interp/outline/build');
const { definitionRuns } = require('../../dist/interp/rewrite/definitions');
const { project, tclsh } = require('../support/project');

const gap = fc.constantFrom(' ', '\\\n  ');
const plain = fc.tuple(fc.nat(40), gap).map(([n, space]) => `proc p${n} {a${space}{b 1} args} {return $a}`);
const odd = fc.constantFrom(
  'proc absent::p {} {}',
  'proc ::here::p {} {}',
  'proc p {{a b c}} {}',
  'proc p {a::b} {}',
  'proc p {a(1)} {}',
  'proc p {{}} {}',
  'proc p {{a\\\n b c}} {}',
  'proc p $unset {}',
  'proc stop {} {}',
  'set between 1',
);
const statements = fc.array(fc.oneof({ weight: 14, arbitrary: plain }, odd), {
  minLength: 12,
  maxLength: 25,
});
const file = fc.tuple(statements, fc.boolean());

const atStop = (action) =>
  `rename proc real; real proc {name args} {if {$name eq "stop" || $name eq "p7"} {${action}}; uplevel 1 [list real $name {*}$args]}`;
const WAYS = {
  'as it is': '',
  'with a wrapper that fails': atStop('error no'),
  'with a wrapper that returns': atStop('return -code return'),
  'with a wrapper that defines more': atStop('uplevel 1 {proc other {} {}}'),
  'with a wrapper that exits': atStop('if {[incr ::stops] == 9} exit'),
  'with a trace that fails':
    'trace add execution proc enter {apply {{call op} {if {[lindex $call 1] eq "p7"} {error no}}}}',
};

const files = fc.sample(file, { seed: 5, numRuns: 30 });
const textOf = ([lines, isNested], before) => {
  const text = lines.map((line) => `${before}${line}\n`).join('');
  return isNested ? `namespace eval inner {\n${text}}\n` : text;
};

t.test('the files have long runs', async (t) => {
  const runs = files.flatMap((one) => definitionRuns(buildOutline(textOf(one, ''))));
  t.ok(runs.filter(({ length }) => length >= 6).length > 20);
});

for (const [way, before] of Object.entries(WAYS)) {
  t.test(`definitions are counted as they are one by one, ${way}`, async (t) => {
    const counts = (prefix) => {
      const p = project(t, {
        ...Object.fromEntries(files.map((one, index) => [`lib-${index}.tcl`, textOf(one, prefix)])),
        'main.test': `namespace eval here {}\n${before}
          foreach round {1 2} {foreach file [lsort [glob lib-*]] {puts [catch {source $file} message]$message}}`,
      });
      t.equal(p.run(['cover', '--', tclsh, 'main.test']).stdout, p.plain(['main.test']).stdout);
      return Object.values(p.json('coverage/coverage-final.json')).map(({ statementMap, s }) =>
        Object.keys(s).flatMap((id) => (statementMap[id].start.column === 0 ? s[id] : [])),
      );
    };
    // A statement before each, on its line, starts as often as it does and leaves no run.
    t.strictSame(counts(''), counts('list; '));
  });
}
