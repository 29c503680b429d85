// Files and paths as people really have them.
const fs = require('node:fs');
const t = require('tap');
const { TCLTEST, project } = require('../support/project');

const source = (text) =>
  `proc p {} {\n\tset s "${text}"; return $s\n}\nproc e {} {\n\tif {$missing} {set s {${(/[\x80😀]/u.test(text) ? 'x' : text).repeat(40)}}; set t 2}\n}`;
const SHOW =
  'puts [lmap c [split [p] {}] {scan $c %c}]; catch e; puts [binary encode hex [encoding convertto utf-8 $errorInfo]]';

const VARIANTS = {
  plain: [source('é'), ''],
  bom: [`\ufeff${source('é')}`, '-encoding utf-8'],
  crlf: [source('é').replaceAll('\n', '\r\n'), ''],
  cr: [source('é').replaceAll('\n', '\r'), ''],
  'ctrl-z': [`${source('é')}\n\x1a{ not Tcl`, ''],
  latin1: [Buffer.from(source('é'), 'latin1'), '-encoding iso8859-1'],
  cp1252: [Buffer.from(source('\x80'), 'latin1'), '-encoding cp1252'],
  'utf-16': [Buffer.from(`\ufeff${source('€')}`, 'utf16le'), '-encoding unicode'],
  astral: [source('😀'), '-encoding utf-8'],
};

for (const LC_ALL of ['C.UTF-8', 'C']) {
  t.test(
    `with LC_ALL=${LC_ALL}, sources behave as in plain tclsh, with right lines and columns`,
    async (t) => {
      const p = project(t);
      for (const [name, [content, flags]] of Object.entries(VARIANTS)) {
        p.write(`${name}.tcl`, content);
        p.write(`${name}.test`, `source ${flags} ${name}.tcl; ${SHOW}`);
      }
      const env = { LC_ALL };
      const { report } = p.report([], { env });
      const coverage = p.json('coverage/coverage-final.json');
      t.strictSame(report.warnings, []);
      for (const name of Object.keys(VARIANTS)) {
        t.equal(
          report.files.find(({ path }) => path === `${name}.test`).output,
          p.plain([`${name}.test`], { env }).stdout,
          name,
        );
        const { statementMap, s } = coverage[p.at(`${name}.tcl`)];
        t.strictSame(
          [statementMap[2].start, s[2]],
          [{ line: 2, column: name === 'astral' ? 13 : 12 }, 1],
          `${name}: the place of "return"`,
        );
      }
    },
  );

  t.test(`with LC_ALL=${LC_ALL}, odd paths and names are only text`, async (t) => {
    const odd = '-é $x [y] {z';
    const p = project(t, {
      [`${odd}/tcl-test.json`]: JSON.stringify({ lib: odd, setup: `${odd}/${odd}.tcl` }),
      [`${odd}/${odd}/${odd}.tcl`]: TCLTEST,
      [`${odd}/${odd}/m-1.tm`]: 'proc m {} {return 1}',
      [`${odd}/${odd}.test`]: '\ufeffpackage require m\r\ntest größe {} m 1\r\n'.slice(
        LC_ALL === 'C' ? 1 : 0,
      ),
      'tmp é/.keep': '',
    });
    const { code, report, tests } = p.report([], { cwd: odd, env: { LC_ALL, TMPDIR: p.at('tmp é') } });
    t.strictSame(
      [code, report.files[0].path, tests[0].name, tests[0].line, tests[0].file],
      [0, `${odd}.test`, 'größe', 2, undefined],
    );
    t.strictSame(p.json(`${odd}/coverage/coverage-final.json`)[p.at(`${odd}/${odd}/m-1.tm`)].f, { 0: 1 });
    t.equal(p.run(['--', `${odd}.test`], { cwd: odd, env: { LC_ALL } }).code, 0, 'named outright');
  });
}

t.test('an encoding that cannot be rewritten faithfully runs unmeasured, and says so', async (t) => {
  // The second byte of this character is that of a backslash.
  const p = project(t, {
    'lib.tcl': Buffer.from('set s {\x95\x5c}', 'latin1'),
    'a.test': 'source -encoding shiftjis lib.tcl; exit [expr {$s ne "\\u8868"}]',
  });
  t.match(p.report(), { code: 0, report: { warnings: [/lib.tcl is not measured.*shiftjis/] } });
});

t.test('a linked root and a loop of links', async (t) => {
  const p = project(t, {
    'real/lib.tcl': 'set x 1',
    'real/tests/a.test': 'source [file dirname [info script]]/../lib.tcl',
  });
  fs.symlinkSync('real', p.at('link'));
  fs.symlinkSync('..', p.at('real/tests/up'));
  fs.symlinkSync('self', p.at('real/tests/self'));
  const { code, report } = p.report([p.at('link/tests')], { cwd: 'link' });
  t.strictSame([code, report.files.map(({ path }) => path)], [0, ['tests/a.test']]);
  t.strictSame(Object.keys(p.json('real/coverage/coverage-final.json')), [p.at('real/lib.tcl')]);
});

t.test('a source past the size limit runs unmeasured, and says so', async (t) => {
  const p = project(t, {
    'big.tcl': `set x 0\n\x1a${' '.repeat(33 * 2 ** 20)}`,
    'a.test': 'source big.tcl; exit $x',
  });
  t.match(p.report(), {
    code: 0,
    report: { warnings: [/big.tcl is not measured: it is larger than 32 MB/] },
  });
});
