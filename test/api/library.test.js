// The library, as another program uses it.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const t = require('tap');
const library = require('../..');
const { environment, project, repository, TCLTEST } = require('../support/project');

const { list, listTests, merge, run, UserError } = library;

const suite = (result) => ({
  'lib.tcl': 'proc one {} {return 1}\n',
  'tests/a.test': `${TCLTEST}source lib.tcl\ntest a {} -body one -result ${result}\n`,
  'tests/b.test': `${TCLTEST}test b {} -body list\n`,
});

t.test('a run gives events, and all that the JSON report holds', async (t) => {
  const p = project(t, suite(2));
  const events = [];
  const { exitCode, ...result } = await run({
    root: p.root,
    paths: ['tests/a.test'],
    onEvent: ({ type }) => events.push(type),
  });
  t.strictSame(events, ['run-started', 'file-started', 'test-started', 'test-finished', 'file-finished']);
  t.strictSame([result.ok, exitCode], [false, 1]);
  const timeless = (report) =>
    JSON.parse(JSON.stringify(report, (key, value) => (/^(durationMs|startedAt)$/.test(key) ? 0 : value)));
  t.strictSame(timeless(result), timeless(p.report(['tests/a.test']).report));
});

t.test('two runs go at once, each in its own root', async (t) => {
  const projects = [project(t, suite(1)), project(t, suite(2))];
  const results = await Promise.all(projects.map(({ root }) => run({ root })));
  t.strictSame(
    results.map(({ ok }) => ok),
    [true, false],
  );
  for (const p of projects)
    t.strictSame(Object.keys(p.json('coverage/coverage-final.json')), [p.at('lib.tcl')]);
});

t.test('listing and merging', async (t) => {
  const { root } = project(t, suite(1));
  t.strictSame((await list({ root })).files, ['tests/a.test', 'tests/b.test']);
  t.strictSame(
    (await listTests({ root })).tests.map(({ name }) => name),
    ['a', 'b'],
  );
  for (const index of [1, 2]) await run({ root, shard: `${index}/2`, out: `part${index}` });
  t.hasStrict(await merge({ root, paths: ['part1', 'part2'] }), { ok: true, exitCode: 0 });
  t.hasStrict(await merge({ root, paths: ['part1'] }), { ok: false, exitCode: 1 });
});

t.test('a signal ends the running files', async (t) => {
  const { root } = project(t, { 'a.test': `${TCLTEST}test a {} -body {after 100000}\n` });
  const stop = new AbortController();
  const onEvent = ({ type }) => type === 'test-started' && stop.abort();
  t.hasStrict(await run({ root, signal: stop.signal, onEvent }), {
    ok: false,
    interrupted: true,
    exitCode: 130,
  });
  t.hasStrict(await run({ root, signal: AbortSignal.abort() }), { interrupted: true, notRun: ['a.test'] });
});

t.test('wrong usage is a rejected promise', async (t) => {
  const { root } = project(t, suite(1));
  const wrong = [
    { jobs: 0 },
    { job: 1 },
    { paths: ['absent'] },
    { paths: 'tests' },
    { tclsh: 'absent' },
    { root: `${root}/absent` },
  ];
  for (const options of wrong)
    t.ok(
      (await run({ root, ...options }).catch((error) => error)) instanceof UserError,
      JSON.stringify(options),
    );
});

t.test('imported by name, it prints nothing and leaves the process as it was', async (t) => {
  const p = project(t, {
    ...suite(2),
    'use.mjs': `import { run } from 'tcl-test';
      const state = () => JSON.stringify([process.cwd(), process.exitCode, process.env, process.eventNames().map((name) => process.listenerCount(name))]);
      const before = state();
      const { ok } = await run({ jobs: 2 });
      process.stdout.write(\`\${ok} \${state() === before}\`);
      await import('tcl-test/dist/api/run.js').catch(({ code }) => process.stdout.write(\` \${code}\`));`,
  });
  fs.mkdirSync(p.at('node_modules'));
  fs.symlinkSync(repository, p.at('node_modules/tcl-test'), 'junction');
  const { status, stdout, stderr } = spawnSync(process.execPath, ['use.mjs'], {
    cwd: p.root,
    env: environment(),
    encoding: 'utf8',
  });
  t.strictSame(
    { status, stdout, stderr },
    { status: 0, stdout: 'false true ERR_PACKAGE_PATH_NOT_EXPORTED', stderr: '' },
  );
});
