// Instrumented code that runs with no agent and no runner, to show what the counters cost by themselves.
const { buildOutline } = require('../../dist/interp/outline/build');
const { instrument, withInsertions } = require('../../dist/interp/rewrite/instrument');

/** As much of the agent as a copy needs in order to run. */
const PREAMBLE = `
apply {{} {
    rename ::auto_import ::resting_auto_import
    foreach {home name short} {:: incr _i ::tcl::dict incr _h ::tcl::namespace upvar _u} {
        set exported [namespace eval $home {namespace export}]
        namespace eval $home [list namespace export $name]
        namespace eval ::tcl::_v [list namespace import \${home}::$name]
        namespace eval $home [list namespace export -clear {*}$exported]
        rename ::tcl::_v::$name ::tcl::$short
    }
    rename ::resting_auto_import ::auto_import
    namespace eval ::tcl::_test::counters {}
    foreach name {Begin counters::Defining counters::Defined} {proc ::tcl::_test::$name args {}}
}}
`;

function withCounters(text, first = 0) {
  return instrument(buildOutline(text), first);
}

/** Only the first statement of each block keeps its counter. That is not exact: it counts those after an error as run. */
function withBlockCounters(text, first = 0) {
  const { insertions, statements, count } = withCounters(text, first);
  const dropped = new Set(
    [...statements].flatMap(([statement, counter]) =>
      statement === statement.block.statements[0] ? [] : counter,
    ),
  );
  const unlessDropped = (whole, counter) => (dropped.has(Number(counter)) ? '' : whole);
  const fewer = insertions.map((insertion) => ({
    ...insertion,
    text: insertion.text
      .replace(/^::tcl::(?:_h|_i|dict::incr) (?:\^_ ?|::tcl::_hits )(\d+);$/, unlessDropped)
      .replace(/ (\d+) \^_\d+/g, unlessDropped),
  }));
  return { text: withInsertions(text, fewer, { start: -1, end: text.length + 1 }), count };
}

module.exports = { PREAMBLE, withBlockCounters, withCounters };
