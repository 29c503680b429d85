// Runs the tcl-test commands of each recipe in examples/ci, and checks that they write what the recipe goes on to use.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const yaml = require('tap-yaml');
const { TCLTEST, bin, environment, project, repository } = require('../support/project');

t.setTimeout(300_000);

const skip = process.platform === 'win32' && 'the recipes need a POSIX shell';
const recipePath = (name) => path.join(repository, 'examples', 'ci', name);
const recipe = (name) => fs.readFileSync(recipePath(name), 'utf8');
const ours = (commands) => commands.filter((command) => command?.includes('.bin/tcl-test')).join('\n');

/** Each test covers a third of the procs' bodies, so no shard reaches the recipes' minimum alone. */
function checkout(t, extra = {}) {
  const names = ['a', 'b', 'c'];
  const body = '    set x 1\n'.repeat(4);
  const files = names.map((name) => [
    `tests/${name}.test`,
    `${TCLTEST}source lib.tcl\ntest ${name} {} -body ${name} -result 1\n`,
  ]);
  const made = project(t, {
    'lib.tcl': names.map((name) => `proc ${name} {} {\n${body}}\n`).join(''),
    ...Object.fromEntries(files),
    ...extra,
  });
  fs.mkdirSync(made.at('node_modules/.bin'), { recursive: true });
  fs.symlinkSync(bin, made.at('node_modules/.bin/tcl-test'));
  return made;
}

function shell({ root }, script, env) {
  const { status, stdout, stderr } = spawnSync('sh', ['-ec', script], {
    cwd: root,
    env: environment(env),
    encoding: 'utf8',
  });
  return { code: status, output: stdout + stderr };
}

/** Each shard runs in a checkout of its own, and only the files that the recipe keeps reach the merge. */
function runSharded(t, { shards, shard, kept, merge, published }) {
  const last = checkout(t);
  for (const env of shards) {
    const machine = checkout(t);
    t.match(shell(machine, shard, env), { code: 0 });
    t.match(shell(machine, `tar cf - ${kept} | tar xf - -C "$TO"`, { TO: last.root }), { code: 0 });
  }
  t.match(shell(last, merge), { code: 0, output: '3 passed' });
  t.strictSame(
    published.filter((name) => !last.exists(name)),
    [],
  );
  t.match(last.read('coverage/cobertura-coverage.xml'), 'line-rate="1"');
  return last;
}

t.test('GitHub Actions', { skip }, async (t) => {
  const { shard, report } = yaml.parse(recipe('github-actions.yml')).jobs;
  const indexes = shard.strategy.matrix.shard;
  const merge = ours(report.steps.map(({ run }) => run));
  const last = runSharded(t, {
    shards: indexes.map((index) => ({ SHARD: index, SHARDS: indexes.length })),
    shard: ours(shard.steps.map(({ run }) => run)),
    kept: shard.steps.at(-1).with.path,
    merge,
    published: ['coverage/junit.xml', 'coverage/html/index.html'],
  });
  fs.rmSync(last.at('shards/2'), { recursive: true });
  const lost = shell(last, merge);
  t.not(lost.code, 0, 'a lost shard fails the merge');
  t.match(lost.output, /shard.* 2\b/i);
});

t.test('GitLab', { skip }, async (t) => {
  const { shard, report } = yaml.parse(recipe('gitlab-ci.yml'));
  const { junit, coverage_report: coverage } = report.artifacts.reports;
  runSharded(t, {
    shards: Array.from({ length: shard.parallel }, (_, n) => ({
      CI_NODE_INDEX: n + 1,
      CI_NODE_TOTAL: shard.parallel,
    })),
    shard: ours(shard.script),
    kept: shard.artifacts.paths.join(' '),
    merge: ours(report.script),
    published: [junit, coverage.path],
  });
});

t.test('Jenkins', { skip }, async (t) => {
  const text = recipe('Jenkinsfile');
  const after = (word) => new RegExp(`\\b${word}:? '([^']*)'`).exec(text)[1];
  runSharded(t, {
    shards: /values (.*)/
      .exec(text)[1]
      .match(/\d+/g)
      .map((SHARD) => ({ SHARD })),
    shard: ours(Array.from(text.matchAll(/sh '([^'\n]+)'/g), ([, command]) => command)),
    kept: after('includes'),
    merge: /sh '''([^]*?)'''/.exec(text)[1],
    published: [after('junit'), after('pattern'), `${after('reportDir')}/${after('reportFiles')}`],
  });
});

/** Stands in for sbatch: it runs the job on its standard input at once, a task at a time. */
const SBATCH = `#!/bin/sh
job=$(cat)
for argument; do
  case $argument in
    --array=1-*) tasks=\${argument#*=1-} ;;
    --output=*) log=\${argument#*=} ;;
    --export=ALL,*) export "\${argument#*,}" ;;
  esac
done
[ -n "$tasks" ] || exec sh -c "$job" >"$log" 2>&1
export SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_COUNT=$tasks SLURM_CPUS_PER_TASK=1
for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task sh -c "$job" >>"$log" 2>&1; done
echo '7;cluster'
`;

t.test('Slurm', { skip }, async (t) => {
  const submit = (extra) => {
    const made = checkout(t, { 'bin/sbatch': SBATCH, ...extra });
    fs.chmodSync(made.at('bin/sbatch'), 0o755);
    const env = { PATH: `${made.at('bin')}:${process.env.PATH}`, RECIPE: recipePath('slurm.sh') };
    return { ...shell(made, '"$RECIPE" 2', env), junit: made.read('coverage/junit.xml') };
  };
  t.match(submit(), { code: 0, output: '3 passed' });
  const failing = { 'tests/d.test': `${TCLTEST}test d {} -body {list 1} -result 2\n` };
  t.match(submit(failing), { code: 1, output: '1 failed', junit: '<failure' });
  t.match(submit({ 'tests/c.test': `${TCLTEST}test c {} {} {}\n` }), { code: 1, output: /lines.*80/i });
});
