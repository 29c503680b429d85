// The single executable: built here, and then run where there is no Node.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project, repository, tclsh } = require('../support/project');

const builder = path.join(repository, 'scripts', 'build-executable.js');
const options = process.platform === 'linux' ? {} : { skip: 'it is built for Linux' };

t.setTimeout(300_000);

t.test('it runs the example and writes the same reports, with no Node on PATH', options, async (t) => {
  const p = project(t);
  fs.cpSync(path.join(repository, 'examples', 'apiXY'), p.at('example'), {
    recursive: true,
    filter: (name) => path.basename(name) !== 'coverage',
  });
  const said = execFileSync(process.execPath, [builder, '--out', p.at('opt/tcl-test')], { encoding: 'utf8' });
  t.match(said, /It needs glibc 2\.\d+ or later/);
  for (const folder of ['path', 'temp']) fs.mkdirSync(p.at(folder));
  const realTclsh = execFileSync(tclsh, { input: 'puts -nonewline [info nameofexecutable]' });
  fs.symlinkSync(realTclsh, p.at('path/tclsh'));
  // Not even root can write in this home.
  const run = (args, env) =>
    spawnSync(p.at('opt/tcl-test'), args, {
      cwd: p.at('example'),
      env: { PATH: p.at('path'), TMPDIR: p.at('temp'), HOME: p.at('opt/tcl-test'), ...env },
      encoding: 'utf8',
    });

  const flags = ['html', 'lcov', 'cobertura', 'junit=junit.xml', 'tap=out.tap'].flatMap((name) => [
    '--reporter',
    name,
  ]);
  flags.push('--record', 'calls,variables');
  fs.chmodSync(p.at('opt'), 0o555);
  const { status, stdout, stderr } = run(flags);
  fs.chmodSync(p.at('opt'), 0o755);
  t.strictSame([status, stderr], [0, '']);
  t.match(stdout, /never passed +-opt3/);
  t.strictSame([fs.readdirSync(p.at('opt')), fs.readdirSync(p.at('temp'))], [['tcl-test'], []]);

  t.equal(p.run([...flags, '--out', 'by-node'], { cwd: 'example' }).code, 0);
  const pages = (out) => fs.readdirSync(p.at(`example/${out}/html`), { recursive: true }).sort();
  t.strictSame(pages('coverage'), pages('by-node'));
  for (const name of ['coverage-final.json', 'options.json', 'calls.json', 'lcov.info'])
    t.equal(p.read(`example/coverage/${name}`), p.read(`example/by-node/${name}`), name);

  const mutated = run(['mutate', '--reporter', 'html', '--out', 'mutated']);
  t.equal(mutated.status, 0, mutated.stderr);
  const { mutants } = p.json('example/mutated/mutation.json').files['lib/api.tcl'];
  t.ok(mutants.some((mutant) => mutant.status === 'Killed'));
  fs.rmSync(p.at('example/tcl-test.json'));
  t.match(run(['init']), { status: 0, stdout: 'Wrote tcl-test.json' });
  t.strictSame([fs.readdirSync(p.at('opt')), fs.readdirSync(p.at('temp'))], [['tcl-test'], []]);

  p.write('example/bad.test', 'exit 1');
  const failed = run(['bad.test']);
  t.equal(failed.status, 1);
  t.match(failed.stdout, /Rerun: \S*\/opt\/tcl-test bad.test/);
  t.match(run([], { TMPDIR: p.at('none') }), {
    status: 2,
    stderr: /^tcl-test: cannot unpack itself in .*TMPDIR/,
  });
});

t.test('the build replaces no file but an earlier build', options, async (t) => {
  const p = project(t, { notes: 'mine' });
  const { status, stderr } = spawnSync(process.execPath, [builder, '--out', p.at('notes')], {
    encoding: 'utf8',
  });
  t.strictSame([status, p.read('notes')], [1, 'mine']);
  t.match(stderr, 'is in the way');
});
