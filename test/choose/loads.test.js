// --changed knows each file that a test loaded, however it did.
const { execFileSync } = require('node:child_process');
const t = require('tap');
const { project, TCLTEST } = require('../support/project');

t.test('a committed change to any loaded file chooses its test', async (t) => {
  const using = (load) => `${TCLTEST}test a {} -body {${load}} -match glob -result *\n`;
  const sources = [
    'repo/common/sibling',
    'elsewhere/far',
    'repo/app/hidden',
    'repo/app/base',
    'repo/app/read',
  ];
  const p = project(t, {
    ...Object.fromEntries(sources.map((name) => [`${name}.tcl`, 'set x 1\n'])),
    'repo/.gitignore': 'coverage\n',
    'repo/app/tcl-test.json': '{}',
    'repo/app/sibling.test': using('source ../common/sibling.tcl'),
    'repo/app/far.test': using('source ../../elsewhere/far.tcl'),
    'repo/app/hidden.test': using('[interp create -safe] invokehidden source hidden.tcl'),
    'repo/app/base.test': using(
      'set i [safe::interpCreate]; $i eval [list source [safe::interpAddToAccessPath $i [pwd]]/base.tcl]',
    ),
    'repo/app/read.test': using('set f [open read.tcl]; eval [read $f]; close $f'),
    'repo/app/none.test': using('list'),
  });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.invalid', ...args], {
      cwd: p.at('repo'),
    });
  const commit = () => git('add', '.') && git('commit', '-q', '--allow-empty', '-m', 'change');
  const inApp = { cwd: 'repo/app' };
  git('init', '-q');
  commit();
  t.equal(p.run([], inApp).code, 0);
  t.equal(p.run(['--changed', '--list'], inApp).stdout, '');
  for (const name of sources) {
    p.write(`${name}.tcl`, 'set x 2\n');
    commit();
    t.equal(p.run(['--changed', '--list'], inApp).stdout, `${name.split('/').at(-1)}.test\n`, name);
    p.write(`${name}.tcl`, 'set x 1\n');
    commit();
  }
});
