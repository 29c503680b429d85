// For the tests of `tcl-test trace`.
const { spawnSync } = require('node:child_process');
const { tclsh } = require('../support/project');

/** A text log's lines, less their times. */
function logLines(text) {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/ {2}[\d.]+ (µs|ms|s)$/, ''));
}

/** The options of a tap test that needs the Thread package. */
function hasThreads() {
  const { status } = spawnSync(tclsh, { input: 'exit [catch {package require Thread}]' });
  return status === 0 ? {} : { skip: 'the Thread package is not installed' };
}

module.exports = { hasThreads, logLines };
