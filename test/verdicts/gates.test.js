const fc = require('fast-check');
const t = require('tap');
const { missedGates } = require('../../dist/runner/verdicts/gates');
const { project, TCLTEST, tclsh } = require('../support/project');
const { shop } = require('../support/shop');

t.test('--min says what is short and by how much', async (t) => {
  const p = shop(t);
  const { code, report } = p.report(['--min', 'procs=100,options=66.7', '--min', 'branches=100']);
  t.strictSame([code, report.ok], [1, false]);
  t.strictSame(report.problems, [
    '--min branches=100 is not met: 50% of branches are covered (2 of 4). It takes 2 more.',
    '--min options=66.7 is not met: 66.6% of options are covered (2 of 3). It takes 1 more.',
  ]);
  t.match(p.run(['report']), { code: 1, stdout: /branches=100 is not met/ }, 'the saved run keeps its gates');
  t.equal(p.run(['report', '--min', 'branches=50,options=66.6']).code, 0, 'until report is given others');
});

t.test('a gate on what was not measured fails, even at 0', async (t) => {
  const p = shop(t);
  for (const [args, why] of [
    [['--no-coverage', '--min', 'lines=0'], /coverage was not measured/],
    [['report', '--min', 'options=0'], /coverage was not measured/],
    [['--exclude', 'lib', '--min', 'lines=0'], /no source file was measured/],
    [['tests/name.test', '--min', 'pairs=0'], /no audited command has any known pairs/],
    [['report', '--min', 'branches=0'], /the measured files have no branches/],
  ])
    t.match(p.run(args), { code: 1, stdout: why }, args.join(' '));
});

t.test('--min-file names each file below the floor, worst first', async (t) => {
  const procs = (name, count) => Array.from({ length: count }, (_, n) => `proc ${name}${n} {} {}\n`).join('');
  const p = project(t, {
    'a.tcl': procs('a', 2),
    'b.tcl': procs('b', 4),
    'c.tcl': 'set noProc 1\n',
    'idle.tcl': procs('idle', 1),
    'tests/a.test': `${TCLTEST}foreach name {a b c} {source $name.tcl}\ntest t {} {a0; b0} {}\n`,
  });
  const { code, report } = p.report(['--min-file', 'procs=60']);
  t.strictSame(
    [code, report.problems],
    [
      1,
      [
        '--min-file procs=60 is not met by 2 files:\n' +
          '  b.tcl has 25% (1 of 4). It takes 2 more.\n  a.tcl has 50% (1 of 2). It takes 1 more.',
      ],
    ],
  );
  t.match(report.warnings.join(), '--min-file did not check 1 source file that no test loaded');
  t.equal(p.run(['report', '--min-file', 'procs=25']).code, 0);
  t.match(p.run(['report', '--min-file', 'branches=0']), { code: 1, stdout: /have no branches/ });
  t.match(p.run(['--min-file', 'procs=25', '--include', '*.tcl']), { code: 1, stdout: /idle\.tcl has 0%/ });
  t.equal(p.run(['--min-file', 'changed=1']).code, 2);
});

t.test('a gate counts unmeasured code as not covered', async (t) => {
  const p = project(t, {
    'a.tcl':
      'proc a {} {\n    catch {vendor_loop x {\n        set y [expr {$x + 1}]\n        puts $y\n    }}\n}\n',
    'tests/a.test': `${TCLTEST}source a.tcl\ntest t {} a 1\n`,
  });
  t.strictSame(p.report(['--min', 'lines=100', '--min-file', 'lines=100']).report.problems, [
    '--min lines=100 is not met: 50% of lines are covered (2 of 4, of which 2 unmeasured). It takes 2 more.',
    '--min-file lines=100 is not met: a.tcl has 50% (2 of 4). It takes 2 more.',
  ]);
});

t.test("a figure for mutants is refused where none run, but for the config's", async (t) => {
  const p = shop(t, { 'tcl-test.json': '{ "min": { "mutants": 80 } }' });
  t.equal(p.run().code, 0);
  for (const command of ['run', 'report']) t.equal(p.run([command, '--min', 'mutants=80']).code, 2, command);
});

t.test('cover applies --min and saves its run', async (t) => {
  const p = shop(t, { 'fail.tcl': 'exit 7' });
  const cover = (flags, script) => p.run(['cover', ...flags, '--', tclsh, script]);
  t.match(cover(['--min', 'branches=90'], 'tests/price.test'), { code: 1, stderr: /branches=90 is not met/ });
  t.equal(p.run(['report', '--min', 'procs=100']).code, 0, 'it needs no test file to pass');
  t.equal(cover(['--min', 'branches=90'], 'fail.tcl').code, 7);
  t.match(p.run(['report', '--min', 'lines=0']), { code: 1, stdout: /exited with code 7/ });
});

t.test('a gate is met exactly when the share reaches it', async (t) => {
  const range = { start: { line: 1, column: 0 }, end: { line: 1, column: 1 } };
  const isRight = (total, tenths) => {
    const least = Math.ceil((total * tenths) / 1000);
    const missed = (covered) => {
      const statements = Array.from({ length: total }, (_, at) => ({ range, hits: Number(at < covered) }));
      const run = { coverage: { files: { a: { statements, procs: [], branches: [] } } } };
      return missedGates(run, { statements: tenths / 10 });
    };
    return missed(least).length === 0 && missed(least - 1)[0].endsWith('It takes 1 more.');
  };
  const total = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.constant(1000));
  t.doesNotThrow(() =>
    fc.assert(fc.property(total, fc.integer({ min: 1, max: 1000 }), isRight), { seed: 1, numRuns: 300 }),
  );
});
