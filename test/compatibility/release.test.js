// What release da1b34f accepted and wrote still works. Its files here are never to be written again.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project } = require('../support/project');

const RELEASE = path.join(__dirname, 'da1b34f');
const released = (name) => JSON.parse(fs.readFileSync(path.join(RELEASE, name), 'utf8'));

function copyOfRelease(t) {
  const p = project(t);
  fs.cpSync(RELEASE, p.root, { recursive: true });
  return p;
}

/** Each path to a value, with the value. Times and the place of the project differ from run to run. */
function* leaves(value, at = '') {
  if (/\.(durationMs|startedAt|output|stack)$/.test(at)) yield [at, typeof value];
  else if (typeof value !== 'object' || value === null) yield [at, value];
  else for (const [key, inner] of Object.entries(value)) yield* leaves(inner, `${at}.${key}`);
}

/** What the old document said, and the new one does not. */
function lost(old, current) {
  const now = new Map(leaves(current));
  return [...leaves(old)]
    .filter(([at, value]) => now.get(at) !== value)
    .map(([at, value]) => [at, value, now.get(at)]);
}

function checkReports(t, p, report) {
  t.strictSame(lost(released('report.json'), report), []);
  for (const name of ['options', 'calls', 'variables'])
    t.strictSame(lost(released(`saved/${name}.json`), p.json(`saved/${name}.json`)), [], name);
  const [[old], [current]] = [released, p.json].map((read) =>
    Object.values(read('saved/coverage-final.json')),
  );
  t.strictSame(lost({ ...old, path: current.path }, current), []);
}

t.test('every flag is still taken', async (t) => {
  const p = project(t);
  for (const [command, flags] of Object.entries(released('flags.json'))) {
    const taken = new Set(p.run([command, '--help']).stdout.match(/--[a-z-]+/g));
    t.strictSame(
      flags.filter((flag) => !taken.has(flag)),
      [],
      command,
    );
  }
});

t.test('its config and spec give the same reports, key for key', async (t) => {
  const p = copyOfRelease(t);
  fs.rmSync(p.at('saved'), { recursive: true });
  const { code, report } = p.report();
  t.equal(code, 1);
  checkReports(t, p, report);
  p.run(['--api-spec', 'api.json']);
  t.hasStrict(p.json('saved/options.json').commands['::lsort'].options, {
    '-integer': { calls: 1 },
    '-real': { calls: 0 },
  });
});

t.test('its saved run opens whole', async (t) => {
  const p = copyOfRelease(t);
  for (const name of ['options', 'calls', 'variables', 'coverage-final'])
    fs.rmSync(p.at(`saved/${name}.json`));
  const { code, report } = p.report(['report', 'saved'], { env: { TCLSH: 'none' } });
  t.equal(code, 1);
  checkReports(t, p, report);
  t.match(p.run(['calls', '::shop::price']), { code: 0, stdout: '::shop::price' });
});

t.test('its history still knows what failed', async (t) => {
  t.equal(copyOfRelease(t).run(['--failed', '--list']).stdout, 'tests/wrong.test\n');
});

t.test('exit codes mean what they did', async (t) => {
  const p = copyOfRelease(t);
  const codeOf = (...args) => p.run(args).code;
  t.equal(codeOf('tests/price.test'), 0);
  t.equal(codeOf('tests/price.test', '--min', 'branches=100'), 1);
  t.equal(codeOf('--match', 'nothing'), 1);
  t.equal(codeOf('--jobs', 'many'), 2);
  t.equal(codeOf('--tclsh', 'absent'), 2);
});
