// --diff and --min changed, against real git repositories.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const t = require('tap');
const { project, TCLTEST } = require('../support/project');

const OLD = `proc old {} {
    set a 1
    set b 2
    return never
}
proc price {n args} {
    foreach {option value} $args {
        switch -- $option {
            -tax {incr n $value}
        }
    }
    return $n
}
`;
const testOf = (source, body) => `${TCLTEST}source {${source}}\ntest t {} -body {${body}; list}\n`;

function git(folder, ...args) {
  const who = ['-c', 'user.name=t', '-c', 'user.email=t@example.com', '-c', 'commit.gpgSign=false'];
  return execFileSync('git', [...who, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

/** The branch `main` has the files, and `work` is checked out. */
function repository(t, files = {}) {
  const p = project(t, {
    '.gitignore': 'coverage\nshards\n',
    'lib/shop.tcl': OLD,
    'tests/a.test': testOf('lib/shop.tcl', 'price 1 -tax 2'),
    ...files,
  });
  p.git = (...args) => git(p.root, ...args);
  p.commit = () => (p.git('add', '-A'), p.git('commit', '-qm', 'change'));
  p.edit = (from, to) =>
    p.write(
      'lib/shop.tcl',
      p.read('lib/shop.tcl').replace(from, () => to),
    );
  p.changed = (args = [], given) => p.report(['--diff', 'main', ...args], given).report.changed;
  p.git('init', '-q', '-b', 'main');
  p.commit();
  p.git('checkout', '-qb', 'work');
  return p;
}

const GUARD =
  '    # Comments and braces do not count.\n    if {$n < 0} {\n        error negative\n    }\n    return $n';

t.test('committed and uncommitted lines count, and old untested code does not', async (t) => {
  const p = repository(t);
  t.equal(p.run(['--diff', 'main', '--min', 'changed=100']).code, 0, 'no change meets any figure');
  p.edit('    return $n', GUARD);
  p.commit();
  p.edit('set b 2', 'set b 3');
  const { code, report } = p.report(['--diff', 'main', '--min', 'changed=50']);
  t.strictSame(report.changed.files, {
    'lib/shop.tcl': {
      covered: 1,
      total: 3,
      missed: [3, 14],
      partial: [],
      unmeasured: [],
      neverLoaded: false,
    },
  });
  t.strictSame(
    [code, report.problems],
    [1, ['--min changed=50 is not met: 33.3% of the changed lines are covered (1 of 3). It takes 1 more.']],
  );
  t.equal(p.run(['report', '--min', 'changed=33']).code, 0, 'the saved run keeps its changes');

  const { stdout } = p.run(['report', '--reporter', 'github'], {
    env: { GITHUB_STEP_SUMMARY: p.at('summary.md') },
  });
  t.match(stdout, '::warning file=lib/shop.tcl,line=14,endLine=14,title=Changed lines not covered::');
  t.equal(/^### .*/m.exec(p.read('summary.md'))[0], '### Changed lines');
});

t.test('what the other branch has gained since is no change', async (t) => {
  const p = repository(t);
  p.git('checkout', '-q', 'main');
  p.edit('set a 1', 'set a 5');
  p.commit();
  p.git('checkout', '-q', 'work');
  t.equal(p.changed().total, 0);
});

t.test('a moved file counts only for its edits, whether or not git was told', async (t) => {
  const p = repository(t);
  p.edit('set b 2', 'set b 3');
  const moved = 'lib/a [new] é.tcl';
  fs.renameSync(p.at('lib/shop.tcl'), p.at(moved));
  p.write('tests/a.test', `${TCLTEST}source [lindex [glob lib/*] 0]\ntest t {} {price 1} 1\n`);
  const state = () => p.git('status', '--porcelain') + p.git('count-objects');
  const before = state();
  const env = { LC_ALL: 'C.UTF-8' };
  t.hasStrict(p.changed([], { env }), { total: 1, files: { [moved]: { missed: [3] } } });
  t.equal(state(), before, 'the repository is left as it was');
  p.commit();
  p.git('config', 'diff.renames', 'false');
  p.git('config', 'color.ui', 'always');
  t.hasStrict(p.changed([], { env }), { total: 1, files: { [moved]: { missed: [3] } } });
});

t.test('a new file that no test loads counts as not covered, and an excluded one is named', async (t) => {
  const p = repository(t);
  p.write('lib/new.tcl', '# New.\nproc fresh {} {\n    return 1\n}\n');
  p.write('vendor/x.tcl', 'set a 1\n');
  const changed = p.changed(['--exclude', 'vendor']);
  t.hasStrict(changed, {
    covered: 0,
    total: 2,
    files: { 'lib/new.tcl': { missed: [2, 3], neverLoaded: true } },
  });
  t.strictSame(changed.others, ['vendor/x.tcl']);
});

t.test('a change to any line of a statement counts, and so does code that is unmeasured', async (t) => {
  const text = (word) => `proc a {n} {
    if {$n == 1} {
        return [list one \\
            ${word} \\
            ${word}]
    } elseif {$n eq "${word}"} {
        return other
    }
}
proc b {} {return ${word}}
if {[info exists x]} {set y ${word}}
proc c {} {
    vendor_loop x {
        set y [expr {$x + 1}]
        puts "${word} $y"
    }
}
`;
  const p = repository(t, { 'lib/shop.tcl': text('old'), 'tests/a.test': testOf('lib/shop.tcl', 'a 1') });
  p.write('lib/shop.tcl', text('new').replaceAll('\n', '\r\n'));
  t.strictSame(p.changed().files, {
    'lib/shop.tcl': {
      covered: 2,
      total: 5,
      missed: [6, 10],
      partial: [11],
      unmeasured: [15],
      neverLoaded: false,
    },
  });
});

t.test('a new arm counts by the lines of its body', async (t) => {
  const p = repository(t);
  p.edit('-tax {', '-gift {\n                set n 0\n            }\n            -tax {');
  t.hasStrict(p.changed(), { total: 1, files: { 'lib/shop.tcl': { missed: [10] } } });
});

t.test('an option is added when its line is new and the old lines did not have it', async (t) => {
  const p = repository(t);
  p.edit('-tax {incr n $value}', '-tax  {incr n $value}\n            -gift {set n 0}');
  t.strictSame(p.changed().options, [
    { command: '::price', option: '-gift', path: 'lib/shop.tcl', line: 10, calls: 0 },
  ]);
});

t.test('the project may be a folder of its repository', async (t) => {
  const p = repository(t, {
    'sub/tcl-test.json': '{}',
    'sub/x.tcl': 'set a 1\n',
    'sub/tests/a.test': testOf('x.tcl', 'list'),
  });
  p.write('sub/x.tcl', 'set a 1\nset b 2\n');
  p.edit('set a 1', 'set a 2');
  t.strictSame(Object.keys(p.changed([], { cwd: 'sub' }).files), ['x.tcl']);
});

t.test('merged shards give what the whole run does', async (t) => {
  const p = repository(t, { 'tests/b.test': testOf('lib/new.tcl', 'fresh') });
  p.write('lib/new.tcl', 'proc fresh {} {\n    return 1\n}\n');
  p.edit('    return $n', GUARD);
  const whole = p.changed();
  t.hasStrict(whole, { covered: 3, total: 4 });
  const shards = (...args) =>
    [1, 2].map((n) => p.run(['--shard', `${n}/2`, '--out', `shards/${n}`, ...args]).code);
  const merge = ['report', 'shards/1', 'shards/2'];

  t.strictSame(shards(), [0, 0]);
  t.strictSame(
    p.report([...merge, '--diff', 'main']).report.changed,
    whole,
    'with --diff given to the merge',
  );
  t.match(p.run([...merge, '--min', 'changed=1']), { code: 2, stderr: /needs a revision/ });

  p.write('tcl-test.json', JSON.stringify({ diff: 'main', min: { changed: 80 }, minFile: { procs: 60 } }));
  t.strictSame(shards(), [0, 0], "the config's gates wait for the merge");
  for (const name of ['.git', 'lib', 'tcl-test.json']) fs.renameSync(p.at(name), p.at(`shards/${name}.kept`));
  const { report } = p.report(merge);
  t.strictSame(report.changed, whole, 'with --diff given to the shards, and no checkout');
  t.strictSame(report.problems, [
    '--min changed=80 is not met: 75% of the changed lines are covered (3 of 4). It takes 1 more.',
    '--min-file procs=60 is not met: lib/shop.tcl has 50% (1 of 2). It takes 1 more.',
  ]);
});

t.test('a merge refuses to lay its counts over other source', async (t) => {
  const p = repository(t);
  p.run();
  p.edit('proc old', '\nproc old');
  t.match(p.run(['report', '--diff', 'main']), { code: 2, stderr: /lib\/shop\.tcl is not here as it was/ });
});

t.test('a shallow clone is told a command that mends it', async (t) => {
  const origin = repository(t);
  origin.edit('set b 2', 'set b 3');
  origin.commit();
  for (const more of [[], ['--no-single-branch']]) {
    const clone = project(t);
    git(clone.root, 'clone', '-q', '--depth=1', ...more, pathToFileURL(origin.root).href, '.');
    const { code, stdout, stderr } = clone.run(['--diff', 'origin/main']);
    t.strictSame([code, stdout], [2, ''], 'before any test runs');
    git(clone.root, .../shallow clone.* Run: git (.*)/.exec(stderr)[1].split(' '));
    t.equal(clone.report(['--diff', 'origin/main']).report.changed.total, 1);
  }
});

t.test('a branch that goes by another name is suggested', async (t) => {
  const p = repository(t);
  const refusal = (revision) => p.run(['--diff', revision]).stderr;
  t.equal(refusal('master'), 'tcl-test: --diff: git knows no revision master. Did you mean main?\n');
  git(p.root, 'update-ref', 'refs/remotes/origin/release', 'HEAD');
  t.equal(
    refusal('release'),
    'tcl-test: --diff: git knows no revision release. Did you mean origin/release?\n',
  );
});

t.test('what cannot be compared never passes', async (t) => {
  const p = repository(t);
  t.match(p.run(['--diff', 'nowhere']), { code: 2, stderr: /git knows no revision nowhere/ });
  t.match(p.run(['--min', 'changed=50']), { code: 2, stderr: /Add --diff REF/ });
  t.match(p.run(['--diff', 'main', '--no-coverage', '--min', 'changed=0']), {
    code: 1,
    stdout: /was not measured/,
  });
  fs.rmSync(p.at('.git'), { recursive: true });
  t.match(p.run(['--diff', 'main']), {
    code: 2,
    stderr: /--diff: git cannot tell what changed: not a git repository/,
  });
});

t.test('the changed lines of a file that cannot be measured are not covered', async (t) => {
  const p = repository(t);
  p.write('lib/shop.tcl', `${OLD}return\nputs "never closed\n`);
  const { code, report } = p.report(['--diff', 'main', '--min', 'changed=1']);
  t.equal(code, 1);
  t.match(report.changed, { covered: 0, total: 2, files: { 'lib/shop.tcl': { unmeasured: [14, 15] } } });
});
