const fs = require('node:fs');
const path = require('node:path');
const fc = require('fast-check');
const t = require('tap');
const { instrument } = require('../../dist/interp/rewrite/instrument');
const { buildOutline } = require('../../dist/interp/outline/build');
const { Learner } = require('../../dist/interp/outline/learn/learner');
const { findUnmeasured } = require('../../dist/interp/outline/unmeasured');
const { decodeSource } = require('../../dist/interp/syntax/source-text');
const { MAX_NESTING, orUndefined, parseScript } = require('../../dist/interp/syntax/parse');
const { toTcl, wordValue } = require('../../dist/interp/syntax/words');
const { walk } = require('../../dist/runner/files/paths');
const { project } = require('../support/project');
const { needsPackage } = require('../support/tcl');

const seed = 8613;

/** Asks tclsh one question of each script. */
function ask(t, question, scripts) {
  const p = project(t, {
    input: scripts.map((script) => `${Buffer.from(script).toString('hex')}\n`).join(''),
  });
  const { stdout, stderr } = p.plain([
    path.join(__dirname, '..', 'support', 'oracle.tcl'),
    question,
    'input',
  ]);
  t.equal(stderr, '');
  const decode = (item) => Buffer.from(item.slice(1), 'hex').toString();
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => (line ? line.split(',').map(decode) : []));
}

function commandTexts(text) {
  const all = (commands) =>
    commands.flatMap((command) => [command, ...command.words.flatMap(({ nested }) => all(nested))]);
  return (
    orUndefined(() => all(parseScript(text)).map(({ start, end }) => text.slice(start, end))) ?? [
      'syntax error',
    ]
  );
}

/** Tcl counts the blanks after a command as part of it, so its text may be longer by those alone. */
function disagreements(scripts, theirs) {
  const isSame = (ours, text) =>
    text?.startsWith(ours) && /^([ \t\v\f\r]|\\\n)*$/.test(text.slice(ours.length));
  return scripts.flatMap((script, index) => {
    const ours = commandTexts(script);
    const agree =
      ours.length === theirs[index].length && ours.every((text, at) => isSame(text, theirs[index][at]));
    return agree
      ? []
      : [{ script: script.slice(0, 200), ours: ours.slice(0, 5), theirs: theirs[index].slice(0, 5) }];
  });
}

function soup(tokens, maxLength = 14) {
  return fc.array(fc.constantFrom(...tokens), { maxLength, size: 'max' }).map((parts) => parts.join(''));
}

const LITERAL = [
  'a',
  'é',
  ' ',
  ' ',
  '\t',
  '\v',
  '\f',
  '\r',
  '\n',
  ';',
  '#',
  '{',
  '}',
  '{a b}',
  '"',
  '"a b"',
  '\\',
  '\\\n',
  '\\\n  ',
];
const SUBSTITUTING = [
  ...LITERAL,
  '[',
  ']',
  '[a]',
  '[a {]}]',
  '$',
  '$a',
  '$a(',
  '(',
  ')',
  '::',
  ':',
  '${a b}',
  '{*}',
];

t.test('splits generated scripts into the commands that tclsh finds', async (t) => {
  const scripts = fc.sample(soup(SUBSTITUTING), { seed, numRuns: 6000 });
  const theirs = ask(t, 'commands', scripts);
  t.ok(theirs.filter(([first]) => first !== 'syntax error').length > 2000, 'many are well formed');
  // Tcl 9 refuses braces, quotes and parentheses in an array index, and lets braces nest in a variable's name.
  const isTcl9 = project(t, { 'a.tcl': 'puts [info tclversion]' }).plain(['a.tcl']).stdout.startsWith('9');
  const isMoot = ({ script }) => isTcl9 && /\$[\w:]*\(.*[{}"(]|\$\{[^}]*[{\\]/s.test(script);
  const found = disagreements(scripts, theirs).filter((entry) => !isMoot(entry));
  t.strictSame(found.slice(0, 3), []);
});

t.test('gives literal words the values that tclsh gives them', async (t) => {
  const escapes = [
    '\\n',
    '\\x',
    '\\x41',
    '\\x414',
    '\\u',
    '\\u00e9',
    '\\u20ac1',
    '\\101',
    '\\477',
    '\\8',
    '\\U000000e9',
    '\\{',
    '\\"',
  ];
  const scripts = fc.sample(soup([...LITERAL, ...escapes]), { seed, numRuns: 4000 });
  const ours = scripts.map(
    (script) =>
      orUndefined(() =>
        parseScript(script).flatMap(({ words }) => [...words.map((word) => wordValue(script, word)), '\0']),
      ) ?? ['syntax error'],
  );
  t.strictSame(ours, ask(t, 'words', scripts));
});

t.test('reads every file of tcllib, and every body in it, as tclsh does', needsPackage('csv'), async (t) => {
  const probe = project(t, {
    'find.tcl': 'package require csv; puts [lindex [package ifneeded csv [package present csv]] end]',
  });
  const found = probe.plain(['find.tcl']);
  const files = [...walk(path.join(found.stdout.trim(), '..', '..'))].filter((file) => file.endsWith('.tcl'));
  const scripts = files.flatMap((file) => {
    const { text, blocks } = buildOutline(decodeSource(fs.readFileSync(file), 'utf-8').text);
    return blocks.map(({ start, end }) => text.slice(start, end));
  });
  t.ok(files.length > 500 && scripts.length > 20_000);
  t.strictSame(disagreements(scripts, ask(t, 'commands', scripts)).slice(0, 3), []);
});

t.test('any text reaches Tcl as itself', async (t) => {
  const text = fc.oneof(soup([...SUBSTITUTING, '\0', '\x1a', '\x7f', '😀']), fc.string({ unit: 'grapheme' }));
  const lists = fc.sample(fc.array(text), { seed, numRuns: 500 });
  t.strictSame(ask(t, 'elements', lists.map(toTcl)), lists);
  const nested = ask(
    t,
    'elements',
    lists.map((list) => toTcl([list])),
  ).map(([inner]) => inner);
  t.strictSame(ask(t, 'elements', nested), lists, 'within another list too');
});

t.test('outlining any text ends in an outline that can be instrumented, or in a syntax error', async (t) => {
  const words = [
    'if ',
    'else ',
    'elseif ',
    'switch ',
    '- ',
    'proc ',
    'try ',
    'on ',
    'apply ',
    'foreach ',
    'oo::class create ',
    'method ',
    '{} ',
    '{a} ',
    '{a {b}} ',
    'x ',
    '$x ',
    'proc x {x} {eval $x};',
    'expect ',
    'after 0 ',
    '[list ',
    '{\n',
  ];
  let outlined = 0;
  fc.assert(
    fc.property(soup([...SUBSTITUTING, ...words, ...words, ...words], 25), (text) => {
      const library = { definitions: () => [], isImported: () => false };
      const { outline, options } = orUndefined(() => new Learner(library).outline(text, {})) ?? {};
      if (!outline) return true;
      findUnmeasured(outline, options);
      outlined++;
      // The additions must leave the top level with its own commands, and a counter before each.
      return parseScript(instrument(outline, 0).text).length === 1 + 2 * outline.top.statements.length;
    }),
    { seed, numRuns: 20_000 },
  );
  t.ok(outlined > 5000);
});

t.test('nesting past the limit is a syntax error, not a stack overflow', async (t) => {
  const nest = (open, close, depth) => open.repeat(depth) + close.repeat(depth);
  for (const [open, close] of [
    ['a [', ']'],
    ['if 1 {', '}'],
    ['a $b(', ')'],
    ['if {[', ']} {}'],
    ['apply {{} {', '}}'],
  ]) {
    t.doesNotThrow(() => buildOutline(nest(open, close, MAX_NESTING / 4)));
    t.throws(() => buildOutline(nest(open, close, MAX_NESTING + 10)), /nested more than/);
  }
  t.doesNotThrow(() => buildOutline(`oo::define A ${'self '.repeat(50_000)}x`));
});
