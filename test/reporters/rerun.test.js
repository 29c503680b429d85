// The rerun command of the pretty reporter, given to a real shell.
const fs = require('node:fs');
const t = require('tap');
const { bin, environment, project, TCLTEST } = require('../support/project');
const { tool } = require('./readers');

const commands = (stdout) => [...stdout.matchAll(/Rerun: (.*)/g)].map(([, command]) => command);

t.test('it reruns the one test, whatever its name, from a subfolder', async (t) => {
  const names = ['a b', 'a*', 'a[1]?', "it's $HOME!", '\\{a\\', '-a', 'a\nb\x1b', '"é"'];
  const spelled = (name) =>
    [...name].map((each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`).join('');
  const tests = names.map((name, n) => `test ${spelled(name)} {} {set ::given} ${n}\n`);
  const p = project(t, {
    'tcl-test.json': '{}',
    'sub/my setup.tcl': 'set given yes\n',
    'sub/-a [b].test': `${TCLTEST}${tests.join('')}test a {} {} {}\ntest a1x {} {} {}\n`,
  });
  const printed = commands(p.run(['.', '--setup', 'my setup.tcl'], { cwd: 'sub' }).stdout);
  t.equal(printed.length, names.length);
  for (const [n, command] of printed.entries()) {
    const { text } = tool('sh', ['-c', `${command} --reporter json`], {
      cwd: p.at('sub'),
      env: environment(),
    });
    const ran = JSON.parse(text).files[0].tests.filter(({ status }) => status !== 'skipped');
    t.strictSame(
      ran.map(({ name, failure }) => [name, failure.actual]),
      [[names[n], 'yes']],
      command,
    );
  }
});

t.test('it names the program as the shell will find it', async (t) => {
  const p = project(t, { 'a_test.tcl': 'exit 1\n' });
  const link = (folder) => {
    fs.mkdirSync(p.at(folder), { recursive: true });
    fs.symlinkSync(bin, p.at(`${folder}/tcl-test`));
    return { PATH: `${p.at(folder)}:${process.env.PATH}` };
  };
  const local = link('node_modules/.bin');
  t.strictSame(commands(p.run([], { env: local }).stdout), ['npx tcl-test a_test.tcl']);
  t.strictSame(commands(p.run([], { env: link('bin') }).stdout), ['tcl-test a_test.tcl']);
  const underNpm = { ...local, INIT_CWD: p.at('bin'), npm_package_json: p.at('package.json') };
  t.strictSame(commands(p.run([], { env: underNpm }).stdout), ['(cd .. && npx tcl-test a_test.tcl)']);
});
