// Runs a small project and reads its option audit.
const { TCLTEST, project } = require('./project');

/** Runs `script` as a test file that has sourced `lib`, and requires the run to pass. */
function audited(t, { lib = '', script, files = {}, args = [] }) {
  const p = project(t, {
    'lib.tcl': lib,
    'tests/a.test': `${TCLTEST}source lib.tcl\n${script}\ntest last {} {} {}\ncleanupTests\n`,
    ...files,
  });
  const { code, stdout, stderr } = p.run(args);
  t.equal(code, 0, 'the run passes', { stdout, stderr });
  t.notMatch(stdout, /a measurement failed/);
  return { p, stdout, commands: p.json('coverage/options.json').commands };
}

/** Calls by option. */
function counts({ options }) {
  return Object.fromEntries(Object.entries(options).map(([name, { calls }]) => [name, calls]));
}

/** A body that reads two options with values and a flag, and returns the words that are left. */
const PARSER = `
    while {[string match -* [lindex $args 0]]} {
        set args [lassign $args option]
        switch -- $option {
            -a {set args [lassign $args a]}
            -b {set args [lassign $args b]}
            -v {set v 1}
            -- break
            default {if {[string is double $option]} break; error "bad option $option"}
        }
    }
    return $args
`;

const ALIASING = PARSER.replace('-v {', '-v - -verbose {');

module.exports = { ALIASING, PARSER, audited, counts };
