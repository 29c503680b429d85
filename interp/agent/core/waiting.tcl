# Keeps the counts of a child process that is ended by a signal, as Expect's `close` ends one.
#
# Tcl cannot catch a signal. But a program is nearly always ended while it waits, or just after it has answered.
# So counts are sent before each wait and, once the program has waited, before each write to a terminal or socket.

namespace eval ::tcl::_test::waiting {
    namespace path ::tcl::_test
    variable began [clock microseconds]
    variable spent 0
    variable hasWaited 0
}

# A filter may read and write a million lines, so sending takes at most 20 ms and a twentieth of the time.
proc ::tcl::_test::waiting::Save {} {
    variable began
    variable spent
    set now [clock microseconds]
    if {$::tcl::_test::holding || $spent > 20000 + ($now - $began) / 20} return
    Flush
    incr spent [expr {[clock microseconds] - $now}]
}

proc ::tcl::_test::waiting::Waiting {args} {
    variable hasWaited
    Save
    if {$hasWaited} return
    set hasWaited 1
    Watch {puts flush} Writing
}

proc ::tcl::_test::waiting::Reading {command op} {
    if {[lsearch -regexp [lrange $command 1 2] {^(stdin$|sock)}] >= 0} Waiting
}

# The agent's own wait for an answer is shorter.
proc ::tcl::_test::waiting::Sleeping {command op} {
    if {[llength $command] == 2 && [string is digit -strict [lindex $command 1]] && [lindex $command 1] > 1} Waiting
}

proc ::tcl::_test::waiting::Writing {command op} {
    if {[lsearch -glob [lrange $command 1 end-1] file*] < 0} Save
}

proc ::tcl::_test::waiting::Watch {names callback} {
    foreach name $names {
        if {[namespace which ::$name] ne ""} {trace add execution ::$name enter ::tcl::_test::waiting::$callback}
    }
}

namespace eval ::tcl::_test::waiting {
    Watch {gets read tcl::chan::gets} Reading
    Watch vwait Waiting
    Watch after Sleeping
}
