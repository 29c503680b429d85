# Keeps our traces out of what `trace info variable` tells the program, by taking them off for that one call.

namespace eval ::tcl::_test::variables {
    # The traces that are off.
    variable hidden {}
}

# The traces of a name as it is meant at a level, with ours among them.
proc ::tcl::_test::variables::Traces {level name} {
    uplevel #$level [list ::tcl::_test::trace info variable $name]
}

proc ::tcl::_test::variables::AsksForTraces {words} {
    expr {[lindex $words 0] ne "::tcl::_test::trace" && [regexp {^(?:i\w* v|vi)} [lrange $words 1 2]]}
}

proc ::tcl::_test::variables::Hide {words op} {
    variable hidden
    if {![AsksForTraces $words]} return
    set name [lindex $words end]
    set hidden [lsearch -all -inline -index 1 [Traces [expr {[RealLevel] - 1}] $name] ::tcl::_test::variables::*]
    foreach one $hidden {uplevel 1 [list ::tcl::_test::trace remove variable $name {*}$one]}
}

proc ::tcl::_test::variables::Unhide {words code result op} {
    variable hidden
    if {[llength $hidden] && [AsksForTraces $words]} {
        foreach one [lreverse $hidden] {uplevel 1 [list ::tcl::_test::trace add variable [lindex $words end] {*}$one]}
        set hidden {}
    }
    return $result
}
