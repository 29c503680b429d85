// The pages that work in examples/cart show what their commands print there.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const t = require('tap');
const { bin, environment, project, repository } = require('../support/project');

const skip = process.platform === 'win32' && 'the commands need a POSIX shell';
const timeless = (text) => text.replace(/( {2}|in )[\d.]+ m?s$/gm, '$1TIME').trim();

/** Each `$ command` of a page's console blocks, with the text under it. */
function commandsOf(page) {
  const text = fs.readFileSync(path.join(repository, 'docs', page), 'utf8');
  return [...text.matchAll(/^```console\n([^]*?)^```/gm)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((part) => /(.*)\n([^]*)/.exec(part).slice(1));
}

for (const page of ['failures.md', 'pull-requests.md']) {
  t.test(`docs/${page}`, { skip }, async (t) => {
    const [p, tools] = [project(t), project(t, { gitconfig: '[user]\nname = t\nemail = t@example.com\n' })];
    fs.cpSync(path.join(repository, 'examples', 'cart'), p.root, { recursive: true });
    fs.symlinkSync(bin, tools.at('tcl-test'));
    const env = environment({
      PATH: `${tools.root}${path.delimiter}${process.env.PATH}`,
      GIT_CONFIG_GLOBAL: tools.at('gitconfig'),
    });
    const commands = commandsOf(page);
    t.not(commands.length, 0);
    for (const [command, shown] of commands) {
      const { stdout, stderr } = spawnSync('sh', ['-c', command], { cwd: p.root, env, encoding: 'utf8' });
      t.equal(timeless(stdout + stderr), timeless(shown), command);
    }
  });
}
