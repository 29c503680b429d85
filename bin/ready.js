// Builds a clone, first installing what that needs. npm runs it for `npm start`, `npm test` and an install from git.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { basename, join } = require('node:path');

const root = join(__dirname, '..');
const compiler = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
const run = (command, args, shell) =>
  spawnSync(command, args, { cwd: root, shell, stdio: 'inherit' }).status ?? 1;

// Under `npm install --global`, npm hands that setting on, and so has installed nothing into the clone.
const INSTALL =
  'npm ci --global=false --location=project --include=dev --ignore-scripts --no-audit --no-fund';

/**
 * For the same reason, npm has put a link to its temporary clone where the package is about to go. It would unpack
 * through that link and then delete the clone, so the empty folder that was there is put back.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isStillLinking } = process.env;
  if (!prefix || isStillLinking || !basename(root).startsWith('git-clone')) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'tcl-test');
  if (!fs.existsSync(place) || !fs.lstatSync(place).isSymbolicLink()) return;
  if (fs.realpathSync(place) !== fs.realpathSync(root)) return;
  fs.unlinkSync(place);
  fs.mkdirSync(place);
}

undoLinkToClone();
process.exitCode =
  (fs.existsSync(compiler) ? 0 : run(INSTALL, [], true)) || run(process.execPath, [compiler]);
