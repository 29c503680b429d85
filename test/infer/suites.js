// Small tcltest suites, and the totals that plain tclsh gives for them.
const { TCLTEST } = require('../support/project');

/** A test file. */
const tests = (body) => `${TCLTEST}${body}\ncleanupTests\n`;

/** An all.tcl that sets these options, then runs `before`, then every file beside it. */
const runner = (options = '', before = '') =>
  `${TCLTEST}configure -testdir [file dirname [file normalize [info script]]] ${options} {*}$argv\n${before}\nrunAllTests\n`;

/** `PATH: NAME=STATUS …` for each file, with the kind of its error. */
function outcome({ report }) {
  return report.files.map(({ path, tests: each, error }) =>
    [
      `${path}:`,
      ...each.map(({ name, status }) => `${name}=${status}`),
      ...(error ? [`(${error.kind})`] : []),
    ].join(' '),
  );
}

function totals({ tests: each }) {
  return ['passed', 'skipped', 'failed'].map(
    (status) => each.filter((test) => test.status === status).length,
  );
}

function plainTotals(p, args, options) {
  const lines = [
    ...p.plain(args, options).stdout.matchAll(/\tPassed\t(\d+)\tSkipped\t(\d+)\tFailed\t(\d+)/g),
  ];
  return [1, 2, 3].map((column) => lines.reduce((sum, line) => sum + Number(line[column]), 0));
}

module.exports = { outcome, plainTotals, runner, tests, totals };
