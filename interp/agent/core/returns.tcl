# Reports a `return` that ends the test file. It is loaded only for a script that has one in the middle.
#
# A trace keeps Tcl from compiling `return`, so it is taken off once the script is past the last such line.

namespace eval ::tcl::_test::returns {
    namespace path ::tcl::_test
    variable calls 0
}

proc ::tcl::_test::returns::Returning {command op} {
    variable calls
    set isGlobal [expr {[RealLevel] == 1}]
    if {!$isGlobal && [incr calls] % 256 != 0} return
    set commands [RunningCommands]
    if {$isGlobal && [lindex $commands 0] eq [lindex $commands end-2]} {Emit returned {*}$commands}
    if {[lindex $commands 1] > [Setting core/returns]} {
        trace remove execution ::return enter ::tcl::_test::returns::Returning
    }
}

::tcl::_test::On start {::tcl::_test::trace add execution ::return enter ::tcl::_test::returns::Returning}
