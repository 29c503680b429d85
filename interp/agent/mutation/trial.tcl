# Runs a part of a test file against a mutant: passes over the tests that are not wanted, and ends at the first failure.
#
# tcltest's own -skip would count, and so report, each test that it passes over, which costs as much as most tests do.

namespace eval ::tcl::_test::trial {
    namespace path ::tcl::_test
    variable skipped
    variable isWatching 0
    variable failures 0
    # The test that is running.
    variable current {}
}

proc ::tcl::_test::trial::Watch {args} {
    variable isWatching
    variable skipped
    if {$isWatching || ![array exists ::tcltest::CustomMatch] || [info procs ::tcltest::test] eq ""} return
    set isWatching 1
    if {[InTest] || (!$::tcl::_test::isFirst && [Ask is-nested])} return
    foreach name [Setting mutation/trial skipped] {set skipped($name) {}}
    proc ::tcltest::test [info args ::tcltest::test] "if {\[::tcl::_test::trial::Skips \$name\]} return;[info body ::tcltest::test]"
    On test-start ::tcl::_test::trial::Starting
    On test-end ::tcl::_test::trial::Ended
}

proc ::tcl::_test::trial::Skips {name} {
    variable skipped
    variable current
    if {[InTest] || $::tcltest::testLevel > 0} {return 0}
    set current $name
    info exists skipped($name)
}

proc ::tcl::_test::trial::Starting {} {
    variable failures $::tcltest::numTests(Failed)
}

proc ::tcl::_test::trial::Ended {} {
    variable failures
    variable current
    if {$::tcltest::numTests(Failed) == $failures || [InTest] || ![Setting mutation/trial stops]} return
    if {$current ni [Setting mutation/trial flaky]} {exit 1}
}

namespace eval ::tcl::_test::trial {
    if {$::tcl::_test::interp eq "main"} {Emit trial-process}
    On sourced ::tcl::_test::trial::Watch
}
