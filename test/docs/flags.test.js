// The reference has every command, flag and key, and the manual names no flag that is not there.
const t = require('tap');
const { flags } = require('../../dist/api');
const { project } = require('../support/project');
const { codeSpans, pages, rowsOf } = require('./pages');

const FLAG = /(?<![\w-])--[a-z][a-z-]*/g;

/** The manual names these apart from their programs: DejaGnu's runtest, and the script that builds the executable. */
const OF_OTHER_PROGRAMS = ['--all', '--node'];

const p = project(t);
const help = (...command) => p.run([...command, '--help']).stdout;
const flagsIn = (text) => Array.from(text.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)/gm), ([, flag]) => flag);
const overview = help();
const commands = /^Commands:\n([^]*?)\n\n/m.exec(overview)[1].match(/(?<=^ {2})\w+/gm);
const flagsOf = new Map([['', flagsIn(overview)], ...commands.map((name) => [name, flagsIn(help(name))])]);
const known = new Set([...flagsOf.values()].flat());
const rows = rowsOf('docs/reference.md');

t.test('the reference has a row for each command and each flag', async (t) => {
  const heads = rows.map(([first]) => first).join('\n');
  t.strictSame(
    commands.filter((name) => !new RegExp(`tcl-test \\[?${name}\\b`).test(heads)),
    [],
  );
  t.strictSame([...new Set(heads.match(FLAG))].sort(), [...known].sort());
});

t.test('it gives each key of tcl-test.json beside its flag', async (t) => {
  for (const { key, usage } of flags) {
    const [flag] = usage.match(FLAG);
    const row = rows.find(([first]) => first.match(FLAG)?.[0] === flag);
    t.equal(codeSpans(row?.[1] ?? '')[0], key, flag);
  }
});

t.test('each tcl-test command in the manual has only flags that its subcommand takes', async (t) => {
  const wrong = pages.flatMap(({ name, blocks, prose }) =>
    [...codeSpans(prose), ...blocks.flatMap(({ body }) => body.replaceAll('\\\n', '').split('\n'))]
      .flatMap((line) => line.match(/(?<![\w-])tcl-test (?:(?! -- |[|#`;&]).)*/g) ?? [])
      .flatMap((command) => {
        const taken = flagsOf.get(command.split(' ')[1]) ?? flagsOf.get('');
        const given = command.replace(/'[^']*'|"[^"]*"/g, '').match(FLAG) ?? [];
        return given.filter((flag) => !taken.includes(flag)).map((flag) => `${name}: ${flag} in ${command}`);
      }),
  );
  t.strictSame(wrong, []);
});

t.test('each flag that the manual names by itself exists', async (t) => {
  const wrong = pages.flatMap(({ name, prose }) =>
    codeSpans(prose)
      .filter((code) => /^--[a-z]/.test(code))
      .flatMap((code) => code.match(FLAG))
      .filter((flag) => !known.has(flag) && !OF_OTHER_PROGRAMS.includes(flag))
      .map((flag) => `${name}: ${flag}`),
  );
  t.strictSame(wrong, []);
});
