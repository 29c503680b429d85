// The hosts that the tests run in, and whether this machine has them.
const { spawnSync } = require('node:child_process');

const HOSTS = {
  expect: 'expect',
  wish: 'xvfb-run wish',
  sta: 'sta -no_splash -no_init -exit',
  yosys: 'yosys -Q -T -c',
};

/** The options of a tap test that needs a host. */
function needs(host) {
  const programs = host === 'wish' ? ['wish', 'xvfb-run'] : [host];
  const missing = programs.find(
    (program) =>
      process.platform === 'win32' || spawnSync('sh', ['-c', 'command -v "$0"', program]).status !== 0,
  );
  return missing ? { skip: `${missing} is not installed` } : {};
}

module.exports = { HOSTS, needs };
