const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const Ajv = require('ajv');
const t = require('tap');
const { mutate: mutateInLibrary } = require('../..');
const { library, mutate } = require('./mutants');

const SOURCE =
  'proc sign {n} {\n  if {$n < 0} {return -1}\n  return 1\n}\nproc tag {} {\n  set ::last "<b>"\n  return 7\n}\n';
const TESTS = 'test sign-1 {} {sign -2} -1\ntest sign-2 {} {sign 2} 1\ntest tag-1 {} {tag} 7';

function commit({ root }) {
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], { cwd: root });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'start');
}

t.test('the reports show a survivor, and its command reruns it', async (t) => {
  const p = library(t, SOURCE, TESTS);
  const { code, stdout, report, find } = mutate(p, [
    '--reporter',
    'pretty',
    '--reporter',
    'github',
    '--reporter',
    'html',
    '--min',
    'mutants=90',
  ]);
  const { id, location } = find(/< becomes <=/);
  t.equal(code, 1);
  t.match(stdout, /--min mutants=90 is not met/);
  t.match(
    stdout,
    'Survived lib.tcl:2  < becomes <=\n    - if {$n < 0} {return -1}\n    + if {$n <= 0} {return -1}\n    Run by sign-1, sign-2 (tests/lib.test).\n',
  );
  t.match(stdout, ` mutate --mutant ${id}\n`);
  t.match(stdout, /^::warning file=lib.tcl,line=2,/m);
  t.strictSame(location, { start: { line: 2, column: 10 }, end: { line: 2, column: 11 } });

  const ajv = new Ajv({ validateFormats: false, strict: false });
  const { schema } = await import('mutation-testing-report-schema');
  t.ok(ajv.validate(schema, report), ajv.errorsText());

  const [name] = fs.readdirSync(p.at('coverage/html/mutants'));
  t.match(p.read('coverage/html/index.html'), `href="mutants/${name}"`);
  t.match(p.read(`coverage/html/mutants/${name}`), `id="m${id}"`);
  t.match(p.read(`coverage/html/mutants/${name}`), 'set ::last &quot;&lt;b&gt;&quot; is removed');

  p.write(
    'tests/lib.test',
    p.read('tests/lib.test').replace('cleanupTests', 'test sign-3 {} {sign 0} 1\ncleanupTests'),
  );
  const again = mutate(p, ['--mutant', id]);
  t.strictSame(
    again.mutants.map(({ status, killedBy }) => [status, killedBy]),
    [['Killed', ['tests/lib.test#sign-3']]],
  );
  t.match(p.run(['mutate', '--mutant', 'nothing']), { code: 2, stderr: /there is no mutant nothing/ });
});

t.test('a second run keeps only what nothing has outdated', async (t) => {
  const p = library(t, SOURCE, TESTS, { 'tests/input.dat': 'a' });
  const kept = async () => {
    const { mutations } = await mutateInLibrary({ root: p.root, jobs: 1 });
    return [...new Set(mutations.flatMap(({ kept, status }) => (kept ? status : [])))].sort();
  };
  t.strictSame(await kept(), []);
  p.write('README.md', 'prose');
  t.strictSame(await kept(), ['Killed', 'Survived']);
  p.write(
    'tests/lib.test',
    p.read('tests/lib.test').replace('cleanupTests', 'test more {} {tag} 7\ncleanupTests'),
  );
  t.strictSame(await kept(), ['Killed'], 'a new test may kill a survivor');
  p.write('tests/input.dat', 'b');
  t.strictSame(await kept(), []);
  p.write('lib.tcl', `${SOURCE}# more\n`);
  t.strictSame(await kept(), []);
});

t.test('shards merge into the whole run, and a missing one fails', async (t) => {
  const p = library(t, SOURCE, TESTS);
  const outcomes = ({ files }) => files['lib.tcl'].mutants.map(({ id, status }) => `${id} ${status}`);
  const whole = outcomes(mutate(p).report);
  for (const index of [1, 2])
    t.equal(p.run(['mutate', '--shard', `${index}/2`, '--out', `out/${index}`]).code, 0);
  const merged = p.report(['report', 'out/1', 'out/2', '--out', 'out/all', '--min', 'mutants=50']);
  t.equal(merged.code, 0);
  t.equal(merged.tests.length, 3, 'the unchanged suite counts once');
  t.strictSame(outcomes(p.json('out/all/mutation.json')), whole);
  t.match(p.run(['report', 'out/1', '--out', 'out/half']), { code: 1, stdout: /shard 2\/2 is missing/ });
});

t.test('--diff mutates only the changed lines, and a path may name a source', async (t) => {
  const p = library(t, SOURCE, `source other.tcl\n${TESTS}`, { 'other.tcl': 'proc other {} {return 1}\n' });
  commit(p);
  p.write('lib.tcl', SOURCE.replace('  return 1', '  return  1'));
  t.strictSame(
    mutate(p, ['--diff', 'HEAD']).mutants.map(({ description }) => description),
    ['it returns 0 for 1'],
  );
  t.match(
    p.run(['mutate', 'other.tcl', '--list']).stdout,
    /^\w{10} {2}other.tcl:1:23 {2}it returns 0 for 1\n$/,
  );
  p.write('other.tcl', 'proc other {} {return 1}\nif {[info script] eq $argv0} other\n');
  t.match(
    p.run(['mutate', 'other.tcl', '--list']).stdout,
    /^(\w{10} {2}other.tcl:.*\n)+$/,
    'though it is a program too',
  );
});

t.test(
  '--diff finds a new option, the second line of a command, and a file that no test loads',
  async (t) => {
    const source = (arm, word) => `proc f {args} {
  foreach option $args {
    switch -- $option {
      -old {set ::old 1}${arm}
      default {error "bad option"}
    }
  }
  lappend ::log \\
    ${word}
}\n`;
    const p = library(t, source('', 'a'), 'test f {} {f -old; set ::old} 1');
    commit(p);
    p.write('new.tcl', 'proc g {} {return 1}\n');
    const gated = mutate(p, ['--diff', 'HEAD', '--min', 'mutants=1']);
    t.strictSame([gated.code, gated.mutants.map(({ status }) => status)], [1, ['NoCoverage']]);
    fs.rmSync(p.at('new.tcl'));
    p.write('lib.tcl', source('\n      -new {}', 'b'));
    t.strictSame(
      mutate(p, ['--diff', 'HEAD']).mutants.map(({ description }) => description),
      ['::f ignores -new', 'lappend ::log b is removed'],
    );
  },
);

t.test('code that has no mutants because it is unmeasured is shown, and does not pass a gate', async (t) => {
  const source = (value) =>
    `proc keep {body} {set ::kept $body}\nkeep {\n  set a ${value}\n  if {$a > 2} {puts no}\n  incr a\n}\n`;
  const p = library(t, source(1), 'test kept {} {string match *incr* $::kept} 1');
  const { code, stdout, mutants } = mutate(p, ['--min', 'mutants=100', '--min-file', 'mutants=100']);
  t.strictSame([code, mutants.map(({ status }) => status)], [1, ['Killed', 'Killed']]);
  t.match(stdout, 'No mutant was made of 4 unmeasured statements.');
  t.match(
    stdout,
    '--min mutants=100 is not met: 33.3% of mutants are detected (2 of 6, of which 4 unmeasured)',
  );
  t.match(stdout, '--min-file mutants=100 is not met: lib.tcl has 33.3%');
  t.equal(mutate(p, ['--mutant', mutants[0].id, '--min', 'mutants=100']).code, 0);
  commit(p);
  p.write('lib.tcl', source(2));
  t.match(mutate(p, ['--diff', 'HEAD', '--min', 'mutants=100']), {
    code: 1,
    stdout: /\(1 of 2, of which 1 unmeasured\)/,
  });
});
