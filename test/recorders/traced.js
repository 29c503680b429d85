// For the tests of `tcl-test trace`.

/** A text log's lines, less their times. */
function logLines(text) {
  return text
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/ {2}[\d.]+ (µs|ms|s)$/, ''));
}

module.exports = { logLines };
