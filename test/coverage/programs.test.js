const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project } = require('../support/project');
const { isTcl85, needsPackage, needsTcl86 } = require('../support/tcl');

const folder = path.join(__dirname, 'programs');

/** What the comments of a program claim, as [line, kind, value]. */
function claims(text) {
  return text.split('\n').flatMap((line, index) => {
    const [, where, comment] = /(;#|# next:) ((?:hits|arms|calls) .*)$/.exec(line) ?? [];
    const at = index + (where === ';#' ? 1 : 2);
    return (comment?.split(', ') ?? []).map((claim) => [at, ...claim.split(/ (.*)/, 2)]);
  });
}

function measured(file, line, kind) {
  const on = (map, start) => Object.keys(map).filter((id) => start(map[id]).line === line);
  if (kind === 'hits')
    return (
      on(file.statementMap, (range) => range.start)
        .map((id) => file.s[id])
        .join(' ') || '-'
    );
  if (kind === 'arms')
    return on(file.branchMap, (branch) => branch.loc.start)
      .flatMap((id) => file.b[id])
      .join(' ');
  return on(file.fnMap, (proc) => proc.decl.start)
    .map((id) => `${file.fnMap[id].name} ${file.f[id]}`)
    .join(' ');
}

for (const name of fs.readdirSync(folder).filter((entry) => entry.endsWith('.tcl'))) {
  const text = fs.readFileSync(path.join(folder, name), 'utf8');
  const needed = /^# needs (\S+)/m.exec(text)?.[1];
  const options = { ...(text.includes('# not for 8.5') && needsTcl86), ...(needed && needsPackage(needed)) };
  t.test(name, options, async (t) => {
    const p = project(t, { [name]: text, 'main.test': `source ${name}\n` });
    const plain = p.plain([p.at('main.test')]);
    t.strictSame([plain.code, plain.stderr], [0, ''], 'runs in plain tclsh');

    const run = (engine) => {
      const { report } = p.report(['main.test', '--engine', engine]);
      t.equal(report.files[0].status, 'passed', `${engine}: passes`);
      return { report, file: p.json('coverage/coverage-final.json')[p.at(name)] };
    };
    const probe = run('probe');
    const printed = plain.stdout.replaceAll('\r\n', '\n');
    t.equal(probe.report.files[0].output, printed, 'probe: prints what plain tclsh prints');
    t.strictSame(probe.report.warnings, [], 'probe: measures all of it');
    const expected = claims(text);
    t.strictSame(
      expected.map(([line, kind]) => [line, kind, measured(probe.file, line, kind)]),
      expected,
      'probe: counts',
    );

    if (isTcl85) return undefined;
    const trace = run('trace');
    if (!text.includes('# beyond traces'))
      return t.strictSame(trace.file, probe.file, 'trace: the same counts');
    t.match(trace.report.warnings, [/the trace engine cannot count/], 'trace: says what it leaves out');
    const byPlace = ({ statementMap, s }) =>
      Object.keys(s).map((id) => `${JSON.stringify(statementMap[id])} ${s[id]}`);
    const agreed = new Set(byPlace(probe.file));
    t.strictSame(
      byPlace(trace.file).filter((entry) => !agreed.has(entry)),
      [],
      'trace: what it counts is the same',
    );
  });
}
