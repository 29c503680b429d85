const fs = require('node:fs');
const t = require('tap');
const { eventually, finished } = require('../support/processes');
const { ALL, SHOP, shop, testFile } = require('../support/shop');

const [CART, NAME, PRICE] = ALL;

/** `next` waits until watch mode is idle again, and tells what it has said and run since it last was. */
function watching(t, p, flags = []) {
  const child = p.start(['--watch', '--reporter', 'json=report.json', '--reporter', 'pretty', ...flags]);
  t.teardown(() => child.kill('SIGKILL'));
  const ended = finished(child);
  let said = '';
  child.stderr.on('data', (chunk) => (said += chunk));
  async function next() {
    if (!(await eventually(() => said.includes('Watching for changes'))))
      throw new Error(`no verdict: ${said}`);
    const [why, ...later] = said.split(/Watching for changes.*/);
    said = later.join('Watching for changes');
    const report = p.json('report.json');
    return { why, report, ok: report.ok, files: report.files.map(({ path }) => path) };
  }
  return { child, ended, next };
}

/** As editors save: a temporary file is renamed over the real one. */
function save(p, name, content) {
  p.write(`${name}.tmp`, content);
  fs.renameSync(p.at(`${name}.tmp`), p.at(name));
}

t.test('watch mode reruns what loads the saved file, through every kind of save', async (t) => {
  const p = shop(t, { 'data.csv': '', 'tcl-test.json': '{"min": {"procs": 100}, "api": "::price"}' });
  const { child, ended, next } = watching(t, p);
  const expect = async (what, files, ok, why = /./) => {
    const cycle = await next();
    t.strictSame([cycle.files, cycle.ok], [files, ok], what);
    t.match(cycle.why, why);
    return cycle;
  };
  t.strictSame((await next()).files, ALL);

  p.edit('lib/price.tcl');
  await expect('a save in place', [CART, PRICE], true, /since lib\/price.tcl changed/);
  save(p, 'lib/name.tcl', 'proc name {} {');
  await expect('a syntax error, saved by renaming', [NAME], false);
  p.edit(PRICE);
  const { report } = await expect('a test file', [PRICE], true);
  t.match(report.warnings.join(), /Earlier failures in tests\/name.test.*--min was not checked/);
  fs.renameSync(p.at('lib/name.tcl'), p.at('lib/name.tcl~'));
  p.write('lib/name.tcl', SHOP['lib/name.tcl']);
  await expect('the mend, saved with a backup', [NAME], true);

  save(p, 'tests/more/new.test', SHOP[NAME]);
  await expect('a new test file in a new folder', ['tests/more/new.test'], true);
  fs.rmSync(p.at('tests/more'), { recursive: true });
  t.match((await next()).why, /affects no test file/);
  fs.rmSync(p.at('lib/cart.tcl'));
  await expect('a deleted source', [CART], false);
  save(p, 'lib/cart.tcl', SHOP['lib/cart.tcl']);
  await expect('which comes back', [CART], true);

  p.edit('data.csv');
  await expect('a data file', ALL, true, /every test file, since data.csv changed/);
  save(p, 'tcl-test.json', '{');
  t.match((await next()).why, /not valid JSON/);
  save(p, 'tcl-test.json', '{"ignore": "cart.test"}');
  await expect('a new config', [NAME, PRICE], true, /the config tcl-test.json changed/);

  child.kill('SIGINT');
  t.equal((await ended).code, 130);
});

t.test('a save during a run is not lost, and what tests write starts no endless loop', async (t) => {
  const body = `source .hidden/extra.tcl
set f [open run.log a]; puts $f ran; close $f
test waits {} {while {[file exists .hidden/hold]} {after 10}} {}`;
  const p = shop(t, { 'tests/log.test': testFile([], body), '.hidden/extra.tcl': '' });
  fs.symlinkSync('..', p.at('lib/loop'));
  const { next } = watching(t, p, ['--no-coverage', '--out', '.']);
  await next();

  p.write('.hidden/hold', '');
  p.edit('.hidden/extra.tcl');
  await eventually(() => p.read('run.log') === 'ran\nran\n');
  p.edit('lib/name.tcl');
  fs.rmSync(p.at('.hidden/hold'));
  t.match(await next(), { files: [/log|name/], why: /run.log changed while tests ran[^]*extra.tcl changed/ });
  t.strictSame((await next()).files, [NAME]);
  t.equal(p.read('run.log'), 'ran\nran\n');
});

t.test('a source file that a test generates each time reruns it only once', async (t) => {
  const body = 'set f [open made.tcl a]; puts $f #; close $f; source made.tcl; test made {} {} {}';
  const p = shop(t, { 'tests/made.test': testFile([], body), 'made.tcl': '' });
  const { next } = watching(t, p, ['--no-coverage']);
  await next();
  await next();
  p.edit('lib/name.tcl');
  t.strictSame((await next()).files, [NAME]);
  t.equal(p.read('made.tcl'), '#\n#\n');
});

t.test('watch mode ends at once when it cannot start', async (t) => {
  t.match(shop(t).run(['--watch', '--tclsh', 'no-such-tclsh']), {
    code: 2,
    stderr: /cannot find the interpreter/,
  });
});
