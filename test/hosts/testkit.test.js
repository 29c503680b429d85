// Runs testkit.test, the tests of testkit itself, everywhere that testkit has to work.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project, repository } = require('../support/project');
const { HOSTS, needs } = require('./installed');
const { failures } = require('./outcome');

const read = (name) => fs.readFileSync(path.join(__dirname, name), 'utf8');
const files = Object.fromEntries(
  ['testkit.test', 'scripts/tool.tcl', 'scripts/unguarded.tcl'].map((name) => [name, read(name)]),
);
const count = files['testkit.test'].match(/^test /gm).length;

t.setTimeout(300_000);

t.test('without the runner', async (t) => {
  const env = { TCLLIBPATH: `{${path.join(repository, 'interp', 'testkit')}}` };
  const { stdout } = project(t, files).plain(['testkit.test'], { env });
  t.equal(
    stdout.replace('\r', ''),
    `testkit.test:\tTotal\t${count}\tPassed\t${count}\tSkipped\t0\tFailed\t0\n`,
  );
});

for (const [name, flags, options = {}] of [
  ['tclsh', []],
  ['a safe interpreter', ['--safe']],
  ...Object.entries(HOSTS).map(([host, command]) => [host, ['--tclsh', command], needs(host)]),
]) {
  t.test(`in ${name}, with no --lib`, options, async (t) => {
    const p = project(t, files);
    const run = p.report(flags);
    t.strictSame(failures(run), []);
    t.equal(run.tests.length, count);
    const [guard] = Object.values(p.json('coverage/coverage-final.json')[p.at('scripts/tool.tcl')].b);
    t.strictSame(guard, [4, 1], 'both sides of the main guard are counted');
  });
}
