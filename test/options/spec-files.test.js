const fc = require('fast-check');
const t = require('tap');
const { choicesIn } = require('../../dist/interp/options/messages');
const { SpecError, parseUsageLines } = require('../../dist/interp/options/spec');
const { parseJsonSpec } = require('../../dist/interp/options/spec-json');
const { parseArguments } = require('../../dist/interp/options/usage-line');
const { stringMatch } = require('../../dist/interp/syntax/string-match');
const { toTcl } = require('../../dist/interp/syntax/words');
const { readSpec } = require('../../dist/runner/measure/options/spec-file');
const { project } = require('../support/project');

/** `-name/takes=values`, with `?` for a value that may be left out. */
function brief({ options }) {
  return options
    .map(({ name, aliases, takes, valueOptional, values }) =>
      [[name, ...aliases], '/', takes, valueOptional ? '?' : '', values ? `=${values}` : ''].join(''),
    )
    .join(' ');
}

t.test('usage lines are read as manuals write them', async (t) => {
  for (const [line, options, rest = {}] of [
    [
      'value ?-m fast|safe? ?-q|-v? ?--?',
      '-m/1=fast,safe -q/0 -v/0',
      { exclusive: [['-q', '-v']], reading: { leading: 1, endMarker: true } },
    ],
    [
      '[-from a|-rise_from b] [-x n | -y n] pins',
      '-from/1 -rise_from/1 -x/1 -y/1',
      {
        exclusive: [
          ['-from', '-rise_from'],
          ['-x', '-y'],
        ],
        reading: { trailing: 1 },
      },
    ],
    ['[-to|-fall_to clock] -source pin -early|-late derate', '-to/1 -fall_to/1 -source/1 -early/0 -late/0'],
    [
      '?-a|-b | -c x?',
      '-a/0 -b/0 -c/1',
      {
        exclusive: [
          ['-a', '-b'],
          ['-a', '-b', '-c'],
        ],
      },
    ],
    ['?-range from to? ?-color ?when?? ??-a? -b x?', '-range/2 -color/1? -a/0 -b/1'],
    [
      '[-v,--verbose] [--out=<file>] [-n <a number>] [-sign +1|-1]',
      '-v,--verbose/0 --out/1 -n/1 -sign/1=+1,-1',
    ],
    ['? -a x ? ?-m (on|off)?', '-a/1 -m/1=on,off'],
    ['?-option value ...? list pattern', '', { complete: false, reading: { trailing: 2 } }],
    [
      '?-option name? ?file? ?-late?',
      '-option/1 -late/0',
      { complete: true, reading: { interleaved: true } },
    ],
    ['[-a x]] [-b [> file]', '-a/1 -b/1?', { unbalanced: ']' }],
  ]) {
    t.equal(brief(parseArguments(line)), options, line);
    t.match(parseArguments(line), rest);
  }
  t.strictSame(parseArguments('a [-x y|z] [-p|-q] [b]'), parseArguments('a ?-x y|z? ?-p|-q? ?b?'));
});

t.test('JSON says the same as usage lines', async (t) => {
  const forms = parseJsonSpec(
    JSON.stringify(
      {
        a: '?-x p|q? ?-f?',
        b: { options: ['-x p|q', '-f'] },
        c: { options: { '-x': { values: ['p', 'q'] }, '-f': { takes: 0 } }, abbreviations: true },
      },
      null,
      1,
    ),
  );
  t.strictSame(
    forms.map(({ usage }) => brief(usage)),
    Array(3).fill('-x/1=p,q -f/0'),
  );
  t.match(forms, [{ command: '::a', line: 2 }, { line: 3 }, { usage: { reading: { abbreviations: true } } }]);
});

t.test('a spec means the same however it was saved', async (t) => {
  const p = project(t);
  for (const clean of ['# café\n::a\t?-é x|y? \\\n  ?-b?\n{::c d} ?-e?\n', '{\n"::a": "?-é x|y?"\n}\n']) {
    const read = (content) => (p.write('spec', content), readSpec(p.at('spec'), 'spec'));
    const expected = await read(clean);
    t.equal(expected[0].usage.options[0].name, '-é');
    const wide = Buffer.from(`\ufeff${clean}`, 'utf16le');
    for (const saved of [
      `\ufeff${clean}`,
      clean.replaceAll('\n', '\r\n'),
      clean.trimEnd(),
      `${clean}\x1a`,
      wide,
      wide.subarray(2),
      Buffer.from(wide).swap16(),
    ])
      t.strictSame(await read(saved), expected);
    await t.rejects(read(Buffer.from(clean, 'latin1')), /spec: line \d is not UTF-8/);
  }
});

t.test('a bad spec is refused with its place and the cause', async (t) => {
  const p = project(t, { 'tests/a.test': '' });
  const many = Array.from({ length: 501 }, (_, n) => `?-o${n}?`).join(' ');
  for (const [content, message] of [
    ['ok\ncmd ?-a x ?-b?', 'spec:2: a ? has no partner in the usage of ::cmd'],
    ['?-a?', 'spec:1: expected the name of a command'],
    [`cmd ${many}`, 'spec:1: ::cmd has 501 options, and the limit is 500'],
    ['# nothing', 'spec: it names no command'],
    ['{"a": "?-x?",\n}', 'spec:2: not valid JSON'],
    ['{\n"a": ["?-x?",\n],\n"b": ""}', "spec:3: not valid JSON: Unexpected token ']'"],
    ['// ours\n{ "a": "?-x?" }', "spec:1: not valid JSON: Unexpected token '/'"],
    ['{"a": {"option": []}}', 'spec: a: unknown key "option"'],
    ['{"a": {"options": {"x": {}}}}', 'expected an option, with its dash'],
    ['{"a": 3}', 'spec: a: Invalid type'],
  ]) {
    p.write('spec', content);
    await t.rejects(readSpec(p.at('spec'), 'spec'), { message });
  }
  t.match(p.run(['--api-spec', 'spec']), { code: 2, stderr: /^[^\n]*spec: a: Invalid type[^\n]*\n$/ });
});

t.test('the spec parsers end, and fail only with a message', async (t) => {
  const pieces = fc.constantFrom(
    ...'? ? [ ] ( ) { } | < > ... -- -a -b -option x args = , " # \\'.split(' '),
    ' ',
    ' ',
    '\n',
  );
  const survives = (parse) => (text) => {
    try {
      return parse(text).every(({ usage }) =>
        usage.options.every(({ name, takes }) => name.startsWith('-') && takes >= 0),
      );
    } catch (error) {
      return error instanceof SpecError;
    }
  };
  const soup = fc.array(pieces, { maxLength: 40 }).map((parts) => `cmd ${parts.join('')}`);
  fc.assert(fc.property(fc.oneof(soup, fc.string({ unit: 'binary' })), survives(parseUsageLines)), {
    seed: 7,
    numRuns: 3000,
  });
  const key = fc.constantFrom(
    'options',
    'usage',
    'exclusive',
    'values',
    'takes',
    '-a',
    '__proto__',
    'commands',
  );
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof({ maxDepth: 4 }, fc.jsonValue({ maxDepth: 1 }), soup, fc.dictionary(key, tie('json'))),
  }));
  fc.assert(fc.property(json.map(JSON.stringify), survives(parseJsonSpec)), { seed: 7, numRuns: 500 });
  for (const unit of ['[', '?-a ', '-a|', '<', '(x|', '[-a] ', 'x '])
    t.ok(survives(parseUsageLines)(`cmd ${unit.repeat(100_000)}`), unit);
});

t.test('only a list of single words is taken from an error message', async (t) => {
  t.strictSame(choicesIn(': must be -a, -b, or --'), ['-a', '-b', '--']);
  t.strictSame(choicesIn(': should be one of -a or -b'), ['-a', '-b']);
  t.strictSame(choicesIn(', must be "-a" or "-b".'), ['-a', '-b']);
  t.strictSame(choicesIn(': must be end or an integer'), []);
});

t.test('patterns match as they do in Tcl', async (t) => {
  const word = (alphabet) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 6 });
  const cases = fc.sample(fc.tuple(word('ab**?[]-\\'), word('aab-]')), { seed: 1, numRuns: 3000 });
  const p = project(t, {
    'match.tcl': `foreach case {${toTcl(cases)}} {puts -nonewline [string match {*}$case]}`,
  });
  const { stdout } = p.plain(['match.tcl']);
  t.strictSame(
    cases.filter((pair, at) => stringMatch(...pair) !== (stdout[at] === '1')),
    [],
  );
});
