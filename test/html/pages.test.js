// The HTML report in a browser, opened from disk.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { fileURLToPath, pathToFileURL } = require('node:url');
const t = require('tap');
const { htmlReport } = require('../../dist/reporters/html');
const { TCLTEST, project } = require('../support/project');
const { launch, noBrowser, writeReport } = require('./browser');
const { command, coverage, file, refs, run, source, test } = require('./runs');

t.setTimeout(300_000);

let browser;
t.teardown(() => browser?.close());

/** A test with a way to open reports. It fails on any script error, dialog, or request beyond the report's folder. */
function inBrowser(name, body) {
  t.test(name, { skip: noBrowser, timeout: 120_000 }, async (t) => {
    browser ??= await launch();
    const trouble = [];
    await body(t, async (report, options) => {
      const url = typeof report === 'string' ? report : writeReport(report, project(t).root);
      const page = await browser.newPage(options);
      t.teardown(() => page.close());
      page.on('pageerror', (error) => trouble.push(error.message));
      page.on('dialog', (dialog) => trouble.push('a dialog') && dialog.dismiss());
      page.on('requestfailed', (request) => trouble.push(request.url()));
      page.on(
        'request',
        (request) => request.url().startsWith(new URL('.', url).href) || trouble.push(request.url()),
      );
      await page.goto(url);
      return page;
    });
    t.strictSame(trouble, []);
  });
}

const texts = async (page, selector) =>
  (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());

const focused = (page) => page.locator(':focus');

/** A run with `name` in every place that holds a user's text. */
function runNaming(name, paths) {
  const tests = refs([{ path: paths[0], name }]);
  const failure = { message: name, expected: name, actual: `${name}!`, stack: name, errorCode: name };
  const named = (value) => Object.fromEntries([[name, value]]);
  const text = `proc {${name}} {} {\n  puts {${name}}\n}\n# \x01img src=x\x02\n`;
  return run({
    ok: false,
    root: `/${name}`,
    problems: [name],
    warnings: [name],
    notRun: [name],
    files: paths.map((at) =>
      file(at, [test(name, { status: 'failed', description: name, failure, output: name, file: name })], {
        status: 'error',
        error: { kind: 'script', message: name, test: name, stack: name },
        hint: name,
        output: name,
        loaded: [...paths, 'not/measured.tcl'],
      }),
    ),
    coverage: coverage(
      Object.fromEntries(paths.map((at) => [at, source(text, undefined, () => tests)])),
      paths,
    ),
    audit: {
      commands: named(
        command({
          file: paths[0],
          line: 1,
          declaredBy: [name],
          options: {
            ...named({ calls: 1, values: named(1), aliases: [name], tests }),
            '-b': { calls: 0, tests: refs() },
          },
          undeclared: named(1),
          optionalArgs: named({ given: 1, defaulted: 0 }),
          pairs: { covered: 0, total: 1, missing: [['-b', name]] },
          specDifference: { onlyInSpec: [name], onlyInSource: [name] },
          suggestions: [name],
        }),
      ),
    },
    calls: {
      edges: [
        { caller: name, callee: `::${name}`, calls: 1, sites: [{ file: paths[0], line: 2, calls: 1 }] },
      ],
    },
    variables: { variables: named({ reads: 0, writes: 1, unsets: 0, arrayOps: 0 }) },
    stubs: named(1),
  });
}

const HOSTILE = `"'><script>alert(1)</script><img src=x onerror=alert(2)>&amp;`;

t.test('every path gets a page of its own inside the folder, and every link leads somewhere', async (t) => {
  const paths = [
    'index',
    'index.html',
    'INDEX',
    '../../up.tcl',
    '/abs.tcl',
    'C:\\a.tcl',
    'con',
    '..',
    'a b#?%.tcl',
  ];
  paths.push('é', 'è', '\ud800', '\ud801', '__proto__', 'x'.repeat(400), HOSTILE);
  for (const name of ['__proto__', 'constructor', HOSTILE]) {
    const written = [...htmlReport(runNaming(name, paths))];
    const pages = new Map(written);
    t.equal(pages.size, written.length, 'no name is used twice');
    t.equal(written.filter(([at]) => at.startsWith('source/')).length, paths.length);
    t.strictSame(
      [...pages.keys()].filter((at) => !/^([a-z]+\/)?[a-z0-9][a-z0-9-]{0,70}\.(html|css|js)$/.test(at)),
      [],
    );
    const dead = written.flatMap(([at, content]) =>
      [...String(content).matchAll(/ (?:href|src)="(?!data:)([^"#]*)#?([^"]*)"/g)].filter(
        ([, target, anchor]) => {
          const found = target ? pages.get(path.posix.join(at, '..', target)) : content;
          return !found || (anchor && !found.includes(` id="${anchor}"`));
        },
      ),
    );
    t.strictSame(dead.map(String), []);
  }
});

inBrowser("users' text stays text on every page", async (t, open) => {
  const page = await open(runNaming(HOSTILE, [HOSTILE]));
  const front = page.url();
  const names = fs.readdirSync(path.dirname(fileURLToPath(front)), { recursive: true });
  const pages = names.filter((name) => name.endsWith('.html'));
  t.equal(pages.length, 7);
  for (const name of pages) {
    await page.goto(new URL(name, front).href);
    t.equal(await page.locator('img, body script, [onerror]').count(), 0, name);
    // The command that reruns a test quotes the name for a shell.
    await page.locator('.rerun').evaluateAll((commands) => commands.forEach((each) => each.remove()));
    const shown = await page.locator('main').textContent();
    t.equal(shown.split(HOSTILE).length, shown.split('alert(1)').length, 'each copy is whole');
    t.ok(shown.includes(HOSTILE));
  }
});

inBrowser('what was not measured has no percentage', async (t, open) => {
  const unmeasured = await open(run({ files: [file('a.test', [test('a')])] }));
  t.strictSame(await texts(unmeasured, '.card dd'), Array(7).fill('not measured'));
  t.strictSame(await texts(unmeasured, 'h2'), ['Coverage by file', 'Option audit', 'Test files']);

  const unknown = command({ optionsKnown: false, options: { '-seen': { calls: 1, tests: refs() } } });
  const nothing = await open(
    run({ coverage: coverage({ 'a.tcl': source('# empty\n') }), audit: { commands: { '::c': unknown } } }),
  );
  t.match(await nothing.locator('#options').textContent(), /options unknown.*-seen/);
  for (const page of [unmeasured, nothing]) t.notMatch(await page.locator('main').textContent(), '%');
});

inBrowser('the front page shows all that went wrong, scripts or no scripts', async (t, open) => {
  const failed = (name) =>
    test(name, {
      status: 'failed',
      line: 3,
      failure: { message: 'differs', expected: 'a b', actual: 'a c' },
    });
  const page = await open(
    run({
      ok: false,
      interrupted: true,
      problems: ['Lines are short.'],
      warnings: ['old.tcl was not parsed.'],
      notRun: ['late.test'],
      stubs: { putserv: 3 },
      coverage: coverage({ 'a.tcl': source('a') }, ['hang.test']),
      files: [
        file('a.test', [
          failed('a-1'),
          failed('a-2'),
          failed('a-4'),
          test('a-3', { flaky: true, failure: { message: 'once' } }),
        ]),
        file('again.test', [test('g')], { flaky: true, attempts: 2 }),
        file('empty.test', [], { status: 'empty' }),
        file('hang.test', [], { status: 'error', error: { kind: 'timeout', message: 'ran for too long' } }),
      ],
    }),
    { javaScriptEnabled: false },
  );
  t.match(await texts(page, '.notice'), [
    /interrupted/,
    'Lines are short.',
    '1 test file did not run.',
    /partial/,
    /old\.tcl/,
  ]);
  t.strictSame(await texts(page, '.failures summary'), [
    'error hang.test did not finish (timeout) hang.test',

    'failed a-1 and 2 alike a.test:3',

    'flaky a-3 a.test',
  ]);
  t.strictSame(await texts(page, 'del, ins'), ['b', 'c']);
  t.match(await texts(page, '.verdict'), [
    'Interrupted Tests: 3 failed, 1 flaky, 1 passed · Files: 1 failed, 1 did not finish, 1 not run, 1 flaky, 1 empty',
  ]);
  t.match(await texts(page, '.card dd'), ['100% partial 1/1']);
  t.match(
    await page.locator('#tests').innerText(),
    /again\.test\s+flaky .*attempt 2[^]*empty\.test\s+empty .*defines no test/,
  );
  t.strictSame(await texts(page, '#stubs tbody tr'), ['putserv 3']);
});

inBrowser('the grid of pairs calls covered only what the audit does', async (t, open) => {
  const options = Object.fromEntries(['-a', '-b', '-c'].map((name) => [name, { calls: 1, tests: refs() }]));
  const commands = {
    '::done': command({ options: { '-a': options['-a'] } }),
    '::listed': command({
      options,
      pairs: { covered: 1, total: 2, missing: [['-a', '-c']] },
      exclusive: [['-c', '-b']],
    }),
    '::unlisted': command({ options, pairs: { covered: 0, total: 3, missing: [['-a', '-c']] } }),
  };
  const page = await open(run({ audit: { commands } }));
  t.strictSame(await texts(page, '.commands summary .name'), ['::unlisted', '::listed', '::done']);
  t.strictSame(await texts(page, '.pairs tr'), ['-b ✓', '-c ✗ –', '-a -b']);
});

inBrowser('a long list can be filtered, sorted and opened by keyboard', async (t, open) => {
  const files = Array.from({ length: 30 }, (_, n) => [
    `f${n}.tcl`,
    source(`yes\n${'no\n'.repeat(n)}`, (text) => Number(text === 'yes')),
  ]);
  const page = await open(run({ coverage: coverage(Object.fromEntries(files)) }));
  const shown = () => texts(page, '#coverage tbody th:visible');
  t.match(await shown(), { 0: 'f29.tcl', length: 20 });
  await page.keyboard.type('/f2.');
  t.strictSame(await shown(), ['f2.tcl']);
  t.strictSame(await texts(page, '#coverage output'), ['1 of 30']);
  for (const key of ['Escape', 'Tab', 'Enter']) await page.keyboard.press(key);
  t.match(await shown(), { 0: 'f0.tcl', 2: 'f2.tcl', length: 20 });
  await page.locator('#coverage .show-all').press('Enter');
  t.equal((await shown()).length, 30);
  for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
  await page.waitForURL(/source\/f20-/);
  await page.keyboard.press('u');
  await page.waitForURL(/index\.html$/);
});

inBrowser('n and p step through the gaps of a long source file', async (t, open) => {
  const text = `yes\nno\n# comment\nno\n${'yes\n'.repeat(900)}no\n${'yes\n'.repeat(500)}yes; no\n`;
  const page = await open(
    run({ coverage: coverage({ 'a.tcl': source(text, (code) => Number(code === 'yes')) }) }),
  );
  await page.getByRole('link', { name: 'a.tcl' }).click();
  await page.waitForURL(/source/);
  const visited = [];
  for (const key of 'nnnnpp') {
    await page.keyboard.press(key);
    visited.push(await focused(page).getAttribute('id'));
  }
  t.strictSame(visited, ['L2', 'L905', 'L1406', 'L2', 'L1406', 'L905']);
  const { y } = await focused(page).boundingBox();
  t.ok(y > 50 && y < page.viewportSize().height, 'the gap is in view');
});

inBrowser('a link reaches a test far down a long list', async (t, open) => {
  const tests = Array.from({ length: 500 }, (_, n) => test(`t-${n}`));
  const reach = () => refs([{ path: 'a.test', name: 't-480' }], 51);
  const page = await open(
    run({
      files: [file('a.test', tests)],
      coverage: coverage({ 'a.tcl': source('proc p {} {a}', undefined, reach) }),
    }),
  );
  await page.getByRole('link', { name: 'a.tcl' }).click();
  await page.locator('.reach summary').press('Enter');
  t.strictSame(await texts(page, '.tests li'), ['a.test t-480', 'and 50 more, of 51 tests']);
  await page.getByRole('link', { name: 't-480' }).click();
  await page.waitForURL(/tests/);
  t.strictSame(await texts(page, ':target th:visible'), ['t-480']);
});

inBrowser(
  'the theme follows the system until it is chosen, and text can be read in both',
  async (t, open) => {
    /** The page's brightness, and the lowest contrast of any text with what is behind it, as WCAG defines it. */
    const measure = (page) =>
      page.locator('body').evaluate((body) => {
        const style = (element) => body.ownerDocument.defaultView.getComputedStyle(element);
        const luminance = (colour) =>
          [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
            const part = colour.match(/\d+/g)[index] / 255;
            return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
          }, 0);
        const behind = (element) =>
          style(element).backgroundColor.startsWith('rgba')
            ? behind(element.parentElement)
            : style(element).backgroundColor;
        const contrasts = [...body.querySelectorAll('*')].map((element) => {
          const pair = [luminance(style(element).color) + 0.05, luminance(behind(element)) + 0.05];
          return Math.max(...pair) / Math.min(...pair);
        });
        return { dark: luminance(behind(body)) < 0.5, readable: Math.min(...contrasts) >= 4.5 };
      });
    const report = runNaming('name', ['a']);
    report.coverage.files.b = source('if 1 {set -a "$b" 1} ;# c\nproc p {} {set -a "$b" 1}', (text) =>
      Number(/^(if|proc)/.test(text)),
    );
    const page = await open(report, { colorScheme: 'dark' });
    const front = page.url();
    for (const dark of [true, false]) {
      t.strictSame(await measure(page), { dark, readable: true });
      await page.locator('#coverage').getByRole('link', { name: 'b' }).click();
      await page.waitForURL(/source/);
      t.strictSame(await measure(page), { dark, readable: true });
      await page.keyboard.press('t');
      await page.goto(front);
    }
  },
);

inBrowser('a variable whose counts are incomplete is not called unread', async (t, open) => {
  const use = { reads: 0, writes: 1, unsets: 0, arrayOps: 0 };
  const variables = { '::a': { ...use, external: true }, '::b': { ...use, partial: true }, '::c': use };
  const page = await open(run({ variables: { variables } }));
  t.strictSame(await texts(page, '#variables tbody th'), [
    '::c never read',
    '::b at least',
    '::a from outside the project',
  ]);
});

inBrowser('a real run links each option to its declaration and its tests', async (t, open) => {
  const library = [
    'proc <script> {args} {',
    '\tforeach option $args {',
    '\t\tswitch -- $option {',
    '\t\t\t-used {helper}',
    '\t\t\t-unused {puts 😀; helper}',
    '\t\t}',
    '\t}',
    '}',
    'proc helper {} {set ::seen 1}',
  ];
  const made = project(t, {
    'lib/index': library.join('\r\n'),
    'tests/a.test': `${TCLTEST}source lib/index
      test <b>good {} -body {<script> -used} -result {}
      test bad {} -body {list a b} -result {a c}`,
  });
  t.equal(made.run(['--reporter', 'html', '--record', 'calls,variables']).code, 1);
  const page = await open(pathToFileURL(made.at('coverage/html/index.html')).href);
  const follow = async (within, name, url) => {
    await page.locator(within).getByRole('link', { name, exact: true }).click();
    await page.waitForURL(url);
  };
  t.strictSame(await texts(page, '.failures summary, del, ins'), ['failed bad tests/a.test:4', 'c', 'b']);
  t.strictSame(await texts(page, '.options tbody tr'), ['-unused never', '-used 1× <b>good']);
  t.strictSame(await texts(page, '.pairs tbody td'), ['✗']);

  await follow('.options', '-unused', /source/);
  t.match(await texts(page, ':target'), [/^5 0× -unused \{puts 😀; helper\} ?case never taken$/]);
  t.strictSame(await texts(page, '.source mark.branch'), ['switch', '{']);
  t.match(await texts(page, '.source mark.statement'), ['puts', 'helper']);
  t.strictSame(await texts(page, '.reach summary'), [
    '::<script> 1 call, from 1 test',
    '::helper 1 call, from 1 test',
  ]);
  await page.locator('.reach summary').last().click();
  await follow('.reach [open]', '<b>good', /tests/);
  t.strictSame(await texts(page, ':target th'), ['<b>good']);

  await follow('nav', 'Call graph', /calls/);
  await follow('.node:has(b:text-is("::helper"))', '::<script>', /#c/);
  t.strictSame(await texts(page, ':target > *'), [
    'tests/a.test 1×',
    '::<script> 1 call · lib/index:1',
    '::helper 1× lib/index:4',
  ]);
  await follow('nav', 'Variables', /variables/);
  t.match(await texts(page, 'tbody tr'), ['::seen never read 0 1 0 0']);
});

/** A real run with a failure, changed lines, unmeasured code and a file that nothing loads. */
function changedProject(t) {
  const lib = (more) => `proc sign {n} {
    if {$n < 0} {
        return -1
    }
    return 1
}
proc each {} {
    vendor_loop x {
        set y [expr {$x + 1}]
        puts $y
    }
}
${more}`;
  const p = project(t, {
    'lib.tcl': lib(''),
    'idle.tcl': 'set idle 1\n',
    'tests/a.test': `${TCLTEST}source lib.tcl\ntest low {} {sign -5} -1\ntest high {} {sign 5} 1\ntest bad {} each {}\n`,
  });
  const who = ['-c', 'user.name=t', '-c', 'user.email=t@example.com'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...who, 'commit', '-qm', 'start', '--no-gpg-sign'],
  ])
    execFileSync('git', args, { cwd: p.root });
  p.write(
    'lib.tcl',
    lib(
      'proc fresh {} {\n    return "a line that is new, and much longer than a narrow screen is wide"\n}\n',
    ),
  );
  p.run(['--diff', 'HEAD', '--reporter', 'html']);
  return pathToFileURL(p.at('coverage/html/index.html')).href;
}

inBrowser(
  'the keyboard leads from a failure to its line, to changes, and to the tests of a line',
  async (t, open) => {
    const page = await open(changedProject(t), { viewport: { width: 360, height: 640 } });
    const fits = () => page.evaluate('document.documentElement.scrollWidth <= innerWidth');
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const focusedLine = () => page.evaluate('document.activeElement.closest(".line").id');
    t.ok(await fits());
    t.strictSame(await texts(page, '#changed tbody tr'), ['lib.tcl 50.0% 1/2 never ran: line 14']);
    t.strictSame(await texts(page, '.notice.unmeasured'), [
      'The coverage totals leave out 2 unmeasured statements and 1 source file that no test loaded.',
    ]);
    t.strictSame(await texts(page, '.culprit'), ['▶ 8 vendor_loop x {']);

    await press('n', 'Tab', 'Tab', 'Enter');
    await page.waitForURL(/#L8$/);
    t.ok(await fits());
    t.strictSame(await texts(page, '.line.unmeasured > a'), ['9', '10']);
    t.strictSame(await texts(page, '.line.changed > a'), ['13', '14', '15']);
    await press('c');
    t.equal(await focusedLine(), 'L13');
    await press('k', 'k', 'k', 'k', 'Enter');
    t.equal(await focusedLine(), 'L3');
    await press('k', 'Enter');
    t.strictSame(await texts(page, '.ran-by:visible'), [
      'Run by 2 tests tests/a.test high, low',
      'Run by 1 test tests/a.test low',
    ]);
    t.ok(await fits());
    await press('Escape', 'j', 'Tab', 'Enter');
    await page.waitForURL(/tests\/.*#t0$/);
    t.strictSame(await texts(page, ':target th'), ['low']);
  },
);

inBrowser("without scripts, a line's count still leads to its tests", async (t, open) => {
  const page = await open(changedProject(t), { javaScriptEnabled: false });
  await page.click('#coverage tbody a');
  await page.click('#L5 .hits');
  t.strictSame(await texts(page, '.ran-by:visible'), ['Run by 1 test tests/a.test high']);
});
