// Coverage files of a real run, read by the programs that they are meant for.
const t = require('tap');
const { parseStringPromise } = require('xml2js');
const { environment, project, TCLTEST } = require('../support/project');
const { lacking, tool } = require('./readers');

const SOURCE = 'lib/a & "b".tcl';
const p = project(t, {
  [SOURCE]: [
    'proc sign,<n> {n} {',
    '    if {$n < 0} {',
    '        return -1',
    '    }',
    '    return [apply {{} {return 1}}]',
    '}',
    'proc unused {} {',
    '    apply {{} {return 2}}',
    '}\n',
  ].join('\n'),
  'tests/a.test': `${TCLTEST}source {${SOURCE}}\ntest a-1 {} {sign,<n> 5} 1\n`,
});
const { coverage } = p.report(['--reporter', 'lcov', '--reporter', 'cobertura']).report;

t.test('our own totals', async (t) => {
  t.hasStrict(coverage, {
    statements: { covered: 5, total: 8 },
    lines: { covered: 4, total: 6 },
    branches: { covered: 1, total: 2 },
    procs: { covered: 2, total: 4 },
  });
});

t.test('genhtml finds the same in the lcov file', { skip: lacking('genhtml') }, async (t) => {
  const { code, text } = tool('genhtml', ['--branch-coverage', '-o', 'site', 'coverage/lcov.info'], {
    cwd: p.root,
  });
  t.equal(code, 0);
  t.notMatch(text, /warning/i);
  for (const total of ['4 of 6 lines', '2 of 4 functions', '1 of 2 branches']) t.match(text, total);
});

t.test('nyc finds the same in the istanbul file', async (t) => {
  p.write('.nyc_output/coverage-final.json', p.read('coverage/coverage-final.json'));
  const args = ['report', '--extension', '.tcl', '--reporter', 'text-summary'];
  const nyc = require.resolve('nyc/bin/nyc.js');
  const { code, text } = tool(process.execPath, [nyc, ...args], { cwd: p.root, env: environment() });
  t.equal(code, 0);
  t.strictSame(text.match(/\d+\/\d+/g), ['5/8', '1/2', '2/4', '4/6']);
});

t.test('the cobertura file is XML with the same totals and the real path', async (t) => {
  const document = (await parseStringPromise(p.read('coverage/cobertura-coverage.xml'))).coverage;
  t.hasStrict(document.$, {
    'lines-covered': '4',
    'lines-valid': '6',
    'branches-covered': '1',
    'branches-valid': '2',
  });
  t.strictSame(document.sources, [{ source: [p.root] }]);
  t.equal(document.packages[0].package[0].classes[0].class[0].$.filename, SOURCE);
});

t.test('every Cobertura element has the attributes that its DTD demands, and no others', async (t) => {
  const rates = ['branch-rate', 'line-rate'];
  const counts = ['branches-covered', 'branches-valid', 'lines-covered', 'lines-valid'];
  const expected = {
    coverage: [...rates, ...counts, 'complexity', 'timestamp', 'version'],
    package: [...rates, 'complexity', 'name'],
    class: [...rates, 'complexity', 'filename', 'name'],
    method: [...rates, 'name', 'signature'],
  };
  const text = p.read('coverage/cobertura-coverage.xml');
  for (const [tag, names] of Object.entries(expected)) {
    const [start] = new RegExp(`<${tag} [^>]*>`).exec(text);
    t.strictSame(start.match(/[\w-]+(?==")/g).sort(), names.sort(), tag);
  }
  t.match(text, '<line number="2" hits="1" branch="true" condition-coverage="50% (1/2)"/>');
});

t.test('a line of lcov has a count above 0 exactly when one of its branches was taken', async (t) => {
  const odd = project(t, {
    'lib.tcl': [
      'proc nested {} {',
      '    list a \\',
      '        [if {1} {',
      '            list b',
      '        }]',
      '}',
      'proc oneLine {a} { if {$a} {return 1} else {return 0} }',
      'proc raises {} {',
      '    if {[error no]} {',
      '        return 1',
      '    }',
      '}\n',
    ].join('\n'),
    'tests/a.test': `${TCLTEST}source lib.tcl\ntest a-1 {} {nested; catch raises} 1\n`,
  });
  odd.run(['--reporter', 'lcov']);
  t.strictSame(odd.read('coverage/lcov.info').match(/^(BR)?DA:.*/gm), [
    ...['DA:1,1', 'DA:2,1', 'DA:4,1', 'DA:7,0', 'DA:8,1', 'DA:9,1', 'DA:10,0'],
    ...['BRDA:2,0,0,1', 'BRDA:2,0,1,0', 'BRDA:7,1,0,0', 'BRDA:7,1,1,0', 'BRDA:10,2,0,0', 'BRDA:10,2,1,0'],
  ]);
  if (!lacking('genhtml'))
    t.equal(
      tool('genhtml', ['--branch-coverage', '-o', 'site', 'coverage/lcov.info'], { cwd: odd.root }).code,
      0,
    );
});
