# Yosys ends the process from C: when one of its commands fails, and after its script.

proc ::tcl::_test::hosts::YosysEntered {command op} {
    Flush
}

namespace eval ::tcl::_test::hosts {
    trace add execution ::yosys enter ::tcl::_test::hosts::YosysEntered
    if {!$isPrepared} {
        # Under its `tcl` command nothing marks the end, so each count is sent as it is made.
        set ::tcl::_test::eager 1
        if {[dict exists [Setting] coverage/counters]} counters::WatchThread
        if {!$isScriptNamed && [dict exists [RealFrame 1] file]} {
            Unmeasured [dict get [RealFrame 1] file] "Yosys ran it with its `tcl` command. Measure it with `yosys -c FILE`"
        }
    }
}
