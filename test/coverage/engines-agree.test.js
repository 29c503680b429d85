const fc = require('fast-check');
const t = require('tap');
const { project, tclsh } = require('../support/project');

const PROCS = 4;

/** A body of the proc `index`. It may call only the procs before it, so every program ends. */
function body(index, depth) {
  const condition = fc.constantFrom('$n > 1', '$n % 2', '$n == 0', '1', '0', '[string length $n] > 1');
  const call =
    index === 0 ? fc.constant('list $n') : fc.nat(index - 1).map((callee) => `p${callee} [incr n]`);
  const simple = [
    fc.constantFrom('incr n', 'set n [expr {$n * 2 % 7}]', 'lappend ::log $n', 'set n [string length abc]'),
    fc.constantFrom('incr n', 'return $n', 'error stop', 'break', 'continue', 'set n [error early]'),
    call,
    call.map((command) => `lappend ::log [${command}]`),
    call.map((command) => `tailcall ${command}`),
  ];
  const compound = (inner) => [
    fc.tuple(condition, inner).map(([c, a]) => `if {${c}} {${a}}`),
    fc
      .tuple(condition, inner, condition, inner, inner)
      .map(([c, a, d, b, e]) => `if {${c}} {${a}} elseif {${d}} {${b}} else {${e}}`),
    fc.tuple(inner, inner).map(([a, b]) => `switch -- $n {\n0 - 1 {${a}}\n2 {${b}}\n}`),
    fc.tuple(inner, inner).map(([a, b]) => `switch -glob -- $n {[13]} {${a}} default {${b}}`),
    inner.map((a) => `foreach i {1 2} {${a}}`),
    inner.map((a) => `for {set i${depth} 0} {$i${depth} < 2} {incr i${depth}} {${a}}`),
    inner.map((a) => `catch {${a}}`),
    inner.map((a) => `eval {${a}}`),
    fc.tuple(inner, inner, inner).map(([a, b, c]) => `try {${a}} on error {} {${b}} finally {${c}}`),
  ];
  const statement =
    depth === 0 ? fc.oneof(...simple) : fc.oneof(...simple, ...compound(body(index, depth - 1)));
  return fc
    .array(statement, { minLength: 1, maxLength: 3 })
    .map((statements) => `\n${statements.join('\n')}\n`);
}

const program = fc
  .tuple(...Array.from({ length: PROCS }, (_, index) => body(index, 2)))
  .map((bodies) => bodies.map((text, index) => `proc p${index} {n} {${text}}\n`).join(''));

const DRIVER = `
foreach file [lsort [glob program-*.tcl]] {
    source $file
    foreach proc [lsort [info procs p?]] {
        foreach n {0 1 2 3} {
            set log {}
            set code [catch {$proc $n} result]
            puts [list $file $proc $n $code $result $log [expr {$code == 1 ? $errorInfo : ""}]]
        }
    }
}
`;

t.test(
  'on generated programs, the engines agree with each other and the counters change nothing',
  async (t) => {
    const programs = fc.sample(program, { seed: 20, numRuns: 60 });
    const p = project(t, {
      'main.test': DRIVER,
      ...Object.fromEntries(programs.map((text, index) => [`program-${index}.tcl`, text])),
    });
    const run = (engine) => {
      const { report } = p.report(['main.test', '--engine', engine, '--timeout', '0']);
      t.strictSame([report.ok, report.warnings], [true, []], `${engine} measures all of it`);
      return p.json('coverage/coverage-final.json');
    };
    const probe = run('probe');
    const trace = run('trace');
    const hits = Object.values(probe).flatMap(({ s }) => Object.values(s));
    t.ok(
      hits.filter((count) => count === 0).length > 200 && hits.filter((count) => count > 4).length > 200,
      'the counts are varied',
    );
    const differing = Object.keys(probe).filter(
      (path) => JSON.stringify(probe[path]) !== JSON.stringify(trace[path]),
    );
    t.strictSame(differing, []);

    const covered = p.run(['cover', '--', tclsh, 'main.test']);
    t.equal(
      covered.stdout,
      p.plain(['main.test']).stdout,
      'results and error stacks are those of plain tclsh',
    );
  },
);
