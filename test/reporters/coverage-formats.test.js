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
