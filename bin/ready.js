// Builds a clone, first installing what that needs. npm runs it for `npm start`, `npm test` and an install from git.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { basename, join } = require('node:path');

const root = join(__dirname, '..');
const compiler = join(root, 'node_modules', 'typescript', 'bin', 'tsc');

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** `npm install --global` hands its setting on to the npm that prepares a clone, and on to us. */
function install(cwd, which) {
  const flags = '--global=false --location=project --ignore-scripts --no-audit --no-fund';
  run(`npm ci ${which} ${flags}`, [], { cwd, shell: true });
}

/**
 * So under `npm install --global GIT_ADDRESS`, that npm has replaced the package's folder, dependencies and all,
 * with a link to the clone, which is about to be deleted. This puts the folder back.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isStillLinking } = process.env;
  if (!prefix || isStillLinking || !basename(root).startsWith('git-clone')) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'tcl-test');
  if (!fs.existsSync(place) || !fs.lstatSync(place).isSymbolicLink()) return;
  if (fs.realpathSync(place) !== fs.realpathSync(root)) return;
  fs.unlinkSync(place);
  fs.mkdirSync(place);
  for (const name of ['package.json', 'package-lock.json'])
    fs.copyFileSync(join(root, name), join(place, name));
  install(place, '--omit=dev');
}

if (!fs.existsSync(compiler)) install(root, '--include=dev');
run(process.execPath, [compiler], { cwd: root });
undoLinkToClone();
