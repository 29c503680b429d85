# OpenSTA starts each message with the file and the line that its own `source` has reached. Under the launcher that is
# the launcher's line, so this gives it the line of the script's current top-level command, as it would have had.

proc ::tcl::_test::hosts::ScriptLine {launcher name args} {
    if {![info exists ::sta::sdc_file] || $::sta::sdc_file ne $launcher} return
    for {set at 1} {$at < [RealFrame]} {incr at} {
        set frame [RealFrame $at]
        if {![llength [set place [Locate $frame]]] || [string match $::tcl::_test::folder/* [lindex $place 0]]} continue
        # It counts a command of several lines by its last.
        set ::sta::sdc_line [expr {[lindex $place 1] + [regexp -all \n [dict get $frame cmd]]}]
        return
    }
}

trace add variable ::sta::sdc_line read [list ::tcl::_test::hosts::ScriptLine $::sta::sdc_file]
