// docs/messages.md quotes messages as tcl-test words them.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { repository } = require('../support/project');
const { codeSpans, rowsOf } = require('./pages');

const source = ['api', 'cli', 'interp', 'reporters', 'runner']
  .map((folder) => path.join(repository, folder))
  .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)))
  .filter((file) => /\.(ts|tcl)$/.test(file))
  .map((file) => fs.readFileSync(file, 'utf8'))
  .join('\n');

t.test('the fixed words of each message are in the source', async (t) => {
  const quoted = rowsOf('docs/messages.md').flatMap(([message]) => codeSpans(message));
  t.not(quoted.length, 0);
  t.strictSame(
    quoted.filter((message) => !message.split('…').every((words) => source.includes(words.trim()))),
    [],
  );
});
