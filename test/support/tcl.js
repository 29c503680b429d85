// What the Tcl under test can do, as the options of a tap test.
const { spawnSync } = require('node:child_process');
const { tclsh } = require('./project');

const version = spawnSync(tclsh, { input: 'puts [info tclversion]', encoding: 'utf8' }).stdout.trim();
const isTcl85 = version === '8.5';
const isWindows = process.platform === 'win32';

/** For a test whose Tcl uses TclOO, coroutines, `try` or the like. */
const needsTcl86 = isTcl85 ? { skip: 'its Tcl is written for 8.6' } : {};

/** For a test that uses a shell, signals or links. */
const needsPosix = isWindows ? { skip: 'it needs a POSIX system' } : {};

/** For a test that requires a Tcl package. */
function needsPackage(name) {
  const { status } = spawnSync(tclsh, { input: `exit [catch {package require ${name}}]` });
  return status === 0 ? {} : { skip: `this Tcl has no ${name}` };
}

module.exports = { isTcl85, isWindows, needsPackage, needsPosix, needsTcl86 };
