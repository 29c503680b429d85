const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const t = require('tap');
const { toTcl } = require('../../dist/interp/syntax/words');
const { ALIASING, PARSER, audited, counts } = require('../support/audit');
const { TCLTEST, project, repository } = require('../support/project');
const { needsTcl86 } = require('../support/tcl');

const PREFIX = `
    set option [tcl::prefix match {-color -column -size} [lindex $args 0]]
    return $option`;

/** The proc's parameters and body, a call's words, and the options and undeclared words that it passes. */
const CASES = {
  valueLikeOption: ['args', PARSER, '-a -b', ['-a']],
  negativeNumber: ['args', PARSER, '-a 1 -5 -b 2', ['-a']],
  afterEndMarker: ['args', PARSER, '-v -- -a 1', ['-v']],
  afterPositional: ['args', PARSER, 'file -a 1', []],
  fixedParameter: ['value args', PARSER, '-a -b 1', ['-b']],
  alias: ['args', ALIASING, '-v', ['-verbose']],
  aliasAndName: ['args', ALIASING, '-verbose -v -a 1 -a 2', ['-a', '-verbose']],
  refusedAbbreviation: ['args', ALIASING, '-verb', [], ['-verb']],
  valueOfUndeclared: ['args', PARSER, '-token -hunter', [], ['-token']],
  acceptedAbbreviation: ['args', PREFIX, '-si', ['-size']],
  ambiguousAbbreviation: ['args', PREFIX, '-col', [], ['-col']],
  pairs: ['args', 'array set o {-x 1 -y 2}; array set o $args', '-z -x -y 1', ['-y'], ['-z']],
};

t.test('a call is read as its command reads it', async (t) => {
  const cases = Object.entries(CASES);
  const { commands } = audited(t, {
    lib: cases.map(([name, [parameters, body]]) => `proc ${name} {${parameters}} {${body}}`).join('\n'),
    script: cases.map(([name, [, , words]]) => `catch {${name} ${words}}`).join('\n'),
  });
  for (const [name, [, , words, options, undeclared = []]] of cases) {
    const command = commands[`::${name}`];
    const passed = Object.entries(counts(command)).filter(([, calls]) => calls > 0);
    t.strictSame(
      [Object.fromEntries(passed), Object.keys(command.undeclared)],
      [Object.fromEntries(options.map((option) => [option, 1])), undeclared],
      `${name}: ${words}`,
    );
  }
  t.strictSame(commands['::alias'].options['-verbose'].aliases, ['-v']);
});

t.test('a word looks like an option if it is one or two dashes and a short name', async (t) => {
  const unit = fc.constantFrom(...'aZ09_.:- =\né', 'x'.repeat(19));
  const word = fc.tuple(fc.constantFrom('', '-', '--', '-a', '--a'), fc.string({ unit, maxLength: 4 }));
  const longest = ['-', '--'].flatMap((dashes) => [40, 41].map((length) => dashes + 'x'.repeat(length)));
  const words = [...longest, ...fc.sample(word, { seed: 4, numRuns: 500 }).map((parts) => parts.join(''))];
  const reader = path.join(repository, 'interp/agent/options/read.tcl').replaceAll('\\', '/');
  const p = project(t, {
    'ask.tcl': `source ${toTcl([reader])}
      foreach word ${toTcl([words])} {puts -nonewline [::tcl::_test::options::IsOptionLike $word]}`,
  });
  t.equal(
    p.plain(['-encoding', 'utf-8', 'ask.tcl']).stdout,
    words.map((each) => Number(/^--?[A-Za-z][\w.:-]{0,39}$/.test(each))).join(''),
  );
});

t.test('what is read of a command with no known options is the same in each file', async (t) => {
  const script = `test t {} {
      early -a; absent x; for {set i 0} {$i < 20} {incr i} {early x; late x}
      other x; early -b; late -c
    } -c
    test u {} {late -d} -d`;
  const { commands } = audited(t, {
    args: ['-j', '1'],
    lib: `foreach name {one two} {proc [set name]Helper {words} {}}
      proc early args {set ::kept $args}; proc late args {set ::kept $args}
      proc absent args {oneHelper $args}; proc other args {twoHelper $args}`,
    script,
    files: { 'tests/b.test': `${TCLTEST}source lib.tcl\n${script}` },
  });
  t.strictSame(counts(commands['::early']), { '-a': 2, '-b': 2 });
  t.strictSame([counts(commands['::late']), commands['::late'].calls], [{ '-d': 2 }, 44]);
});

t.test('no free value is stored', async (t) => {
  const { p, stdout, commands } = audited(t, {
    args: ['--api', 'api', '--api', 'opaque', '--api', 'flood', '--api', 'lsort', '--reporter', 'html'],
    lib: `proc api {value args} {${PARSER}}\nproc flood args {${PARSER}}\nproc opaque args {llength $args}`,
    script: `
      set s [string reverse TERCES]
      api -$s -a -$s -b $s $s -$s
      catch {api 1 -oops -$s}
      opaque $s -token -$s -token $s "-a $s"
      catch {lsort $s {}}
      for {set i 0} {$i < 300} {incr i} {catch {flood -a 1 -$s$i}}`,
  });
  const written = fs.readdirSync(p.at('coverage'), { recursive: true, withFileTypes: true });
  const texts = written
    .filter((entry) => entry.isFile())
    .map((entry) => fs.readFileSync(`${entry.parentPath}/${entry.name}`));
  t.ok(texts.length > 3);
  t.notMatch([stdout, ...texts].join(''), /SECRET/);
  t.match(commands['::flood'], { tooManyUndeclared: true, options: { '-a': { calls: 300 } } });
  t.strictSame(counts(commands['::opaque']), { '-token': 1 });
});

t.test('a huge argument is not spelled out on each call', needsTcl86, async (t) => {
  const { commands } = audited(t, {
    lib: `proc api {data args} {${PARSER}}`,
    script: `
      test big {} -body {
          for {set i 0} {$i < 200} {incr i} {
              set data [lrepeat 20000 $i]
              api $data -a $data
              incr unspelled [string match {*no string representation*} [tcl::unsupported::representation $data]]
          }
          expr {$unspelled >= 198}
      } -result 1`,
  });
  t.equal(commands['::api'].options['-a'].calls, 200);
});
