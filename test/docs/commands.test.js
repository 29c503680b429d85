// The manual shows what its commands print. transcript.js has the rules; PAGE=failures checks one page.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { needs } = require('../hosts/installed');
const { repository } = require('../support/project');
const { pages } = require('./pages');
const { isShownAs, steady, stepsOf, terminal } = require('./transcript');

const HOST_OF_EXAMPLE = { expect: 'expect', wish: 'wish', opensta: 'sta', yosys: 'yosys' };

t.jobs = 2;

t.test('only times, the order of files and the lines under … may differ', async (t) => {
  const printed = '✓ b.test  1 passed  9 ms\n✓ a.test  2 passed  1.2 s\n\nTests  3 passed\n';
  t.equal(isShownAs(printed, '✓ a.test  2 passed  5 ms\n✓ b.test  1 passed  5 ms\n…\n'), true);
  t.equal(isShownAs(printed, '…\nTests  3 passed\n…\n'), true);
  for (const wrong of [
    '',
    'Tests  3 passed\n',
    '…\nTests  4 passed\n',
    '…\nTests  3\n…\n',
    '…\nTests  . passed\n',
  ])
    t.equal(isShownAs(printed, wrong), false, JSON.stringify(wrong));
});

t.test('the Tcl that a page shows of an example is in that example', async (t) => {
  const words = (text) => text.trim().replace(/\s+/g, ' ');
  const holds = (folder, code) =>
    fs
      .readdirSync(folder, { recursive: true })
      .map((name) => path.join(folder, name))
      .some(
        (file) => fs.statSync(file).isFile() && words(fs.readFileSync(file, 'utf8')).includes(words(code)),
      );
  for (const { name, blocks } of pages)
    for (const { body, example } of blocks.filter((block) => block.language === 'tcl' && block.example))
      t.equal(
        holds(path.join(repository, 'examples', example), body),
        true,
        `${name}: ${body.split('\n')[0]}`,
      );
});

for (const page of pages.filter(({ name }) => name.includes(process.env.PAGE ?? ''))) {
  const steps = stepsOf(page);
  if (steps.length === 0) continue;
  const host = steps.map(({ example }) => HOST_OF_EXAMPLE[example]).find(Boolean);
  t.test(page.name, needs(host ?? 'git'), async (t) => {
    const run = terminal(t);
    for (const step of steps) {
      if (!step.example) return t.fail(`the page names no examples/NAME to run this in: ${step.command}`);
      const printed = await run(step);
      if (isShownAs(printed, step.shown)) t.pass(step.command);
      else t.equal(steady(printed), steady(step.shown), step.command);
    }
  });
}
