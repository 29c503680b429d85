// Plays the `console` blocks of a page, as a reader would type them.
//
// A block runs in a copy of the last `examples/NAME` that the page names before it, and finds there what the page's
// earlier blocks left. `<!-- not run: REASON -->` before a block leaves it out. In the output, a line `…` stands for any
// number of lines. Times are not compared, nor the progress that a slow run prints, nor the order in which test files
// end. The clone is in /home/you.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { bin, environment, project, repository, tclsh } = require('../support/project');

/** Each `$ command` of the page, with the text under it and the example that it runs in. */
function stepsOf({ blocks }) {
  return blocks
    .filter(({ language }) => language === 'console')
    .filter(({ proseBefore }) => !/<!-- not run: .+ -->\s*$/.test(proseBefore))
    .flatMap(({ body, example }) => {
      return body
        .split(/^\$ /m)
        .slice(1)
        .map((part) => /^((?:.*\\\n)*.*)\n([^]*)/.exec(part))
        .map(([, command, shown]) => ({ example, command, shown }));
    });
}

function steady(text) {
  return text
    .replace(/^[\d,]+\/[\d,]+ mutants?, .*\n/gm, '')
    .replace(/( {2}|\bin )[\d.]+ (µs|ms|s)$/gm, '$1TIME')
    .replace(/(^[✓✗] \S+ {2}.*TIME\n)+/gm, (lines) => lines.match(/.*\n/g).sort().join(''))
    .replace(/ +$/gm, '')
    .trim();
}

function isShownAs(printed, shown) {
  const pattern = steady(shown)
    .split('\n')
    .map((line) => (line === '…' ? '(?:.*\\n)*' : `${line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}\\n`));
  return new RegExp(`^${pattern.join('')}$`).test(`${steady(printed)}\n`);
}

/** Gives a function that runs a step, and resolves to both of its streams. `$?` is the exit code of the step before. */
function terminal(t) {
  const home = project(t, {
    gitconfig: '[user]\nname = t\nemail = t@example.com\n',
    'bin/tclsh': '#!/bin/sh\nPATH=${PATH#*:} exec "$MANUAL_TCLSH" "$@"\n',
  });
  fs.chmodSync(home.at('bin/tclsh'), 0o755);
  // A link, as npm installs it: a rerun command says `tcl-test` only if that leads to the program that printed it.
  fs.symlinkSync(bin, home.at('bin/tcl-test'));
  fs.symlinkSync(process.execPath, home.at('bin/node'));
  if (tclsh === 'tclsh') fs.rmSync(home.at('bin/tclsh'));
  const env = environment({
    PATH: `${home.at('bin')}:${process.env.PATH}`,
    GIT_CONFIG_GLOBAL: home.at('gitconfig'),
    MANUAL_TCLSH: tclsh,
  });
  let code = 0;
  return ({ example, command }) => {
    const cwd = home.at(`examples/${example}`);
    const filter = (from) => path.basename(from) !== 'coverage';
    if (!fs.existsSync(cwd))
      fs.cpSync(path.join(repository, 'examples', example), cwd, { recursive: true, filter });
    return new Promise((resolve) => {
      const script = `exec 2>&1 </dev/null; (exit ${code}); ${command}`;
      execFile('sh', ['-c', script], { cwd, env }, (error, printed) => {
        code = error?.code ?? 0;
        resolve(printed.replaceAll(home.root, '/home/you/tcl-test'));
      });
    });
  };
}

module.exports = { isShownAs, steady, stepsOf, terminal };
