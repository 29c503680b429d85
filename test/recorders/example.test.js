// docs/looking-inside.md shows what its commands print in examples/legacy.
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { project, repository } = require('../support/project');
const { logLines } = require('./traced');

const page = fs.readFileSync(path.join(repository, 'docs', 'looking-inside.md'), 'utf8');
const sessions = [...page.matchAll(/^```console\n\$ tcl-test (.*)\n([^]*?)^```/gm)];
const p = project(t);
fs.cpSync(path.join(repository, 'examples', 'legacy'), p.root, { recursive: true });

t.ok(sessions.length >= 4);
for (const [, command, printed] of sessions) {
  t.test(command, async (t) => {
    const { stdout, stderr } = p.run(command.split(' '));
    const output = logLines(stdout + stderr).join('\n');
    const parts = logLines(printed).join('\n').split(/^…$/m).filter(Boolean);
    for (const part of parts) t.match(output, part.trim());
  });
}
