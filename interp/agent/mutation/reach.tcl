# The probes that interp/mutate/probes.ts writes. Each is reported once for each test in which it fires, and once for
# each stretch between tests.

namespace eval ::tcl::_test::reach {
    namespace path ::tcl::_test
    # The probes that have fired in this stretch, and those of them that have yet to be sent.
    variable fired
    variable unsent {}
    # How often each expression has been compared in this stretch.
    variable compared
    # Another process may be killed, and a thread ends, without a word.
    variable isHelper 0
}

proc ::tcl::_test::reach::Hit {probe} {
    variable fired
    if {[info exists fired($probe)]} {return 1}
    variable unsent
    variable isHelper
    set fired($probe) {}
    lappend unsent $probe
    if {$::tcl::_test::eager || $isHelper && ![InTest]} Send
    return 1
}

# Fires the probe after `probe` if the first of `changed` comes out otherwise than the original does, and so on.
proc ::tcl::_test::reach::Compare {probe isCondition original args} {
    variable fired
    variable compared
    Hit $probe
    # In a long loop the comparisons would cost more than they save, so all are taken to differ.
    set limit 200
    if {[set count [incr compared($probe)]] > $limit} {return 1}
    foreach changed $args {
        if {[info exists fired([incr probe])]} continue
        if {![info exists expected]} {set expected [Outcome $original $isCondition]}
        if {$count == $limit || $expected eq "error" || [Outcome $changed $isCondition] ne $expected} {Hit $probe}
    }
    return 1
}

proc ::tcl::_test::reach::Outcome {expression isCondition} {
    if {$isCondition} {set expression "($expression) ? 1 : 0"}
    if {[Try {uplevel 2 [list ::tcl::_test::expr $expression]} value]} {return error}
    return =$value
}

proc ::tcl::_test::reach::Send {} {
    variable unsent
    if {![llength $unsent]} return
    Emit reached $unsent [expr {$::tcl::_test::interp ne "main" && $::tcl::_test::eager}]
    set unsent {}
}

proc ::tcl::_test::reach::Flushing {} {
    variable fired
    variable compared
    Send
    array unset fired
    array unset compared
}

# The runner sets its limit on memory by the most that a test file needs.
proc ::tcl::_test::reach::Exiting {} {
    if {[Try {ReadFile /proc/self/status} status] || ![regexp {VmPeak:\s*(\d+)} $status -> kilobytes]} return
    Emit peak-memory $kilobytes
}

namespace eval ::tcl::_test::reach {
    On process {set ::tcl::_test::reach::isHelper 1}
    On flush ::tcl::_test::reach::Flushing
    On exit ::tcl::_test::reach::Exiting
}
