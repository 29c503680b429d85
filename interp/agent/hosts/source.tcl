# Follows a host's own `source`, which gets at a file in one of three ways.
#
#   It calls Tcl's `source`    The rest of the agent sees that as usual.
#   It calls `open`            As in OpenSTA. It is given the measured copy, and goes on using the real name.
#   It reads the file in C     The file cannot be measured, and the run says so.

namespace eval ::tcl::_test::hosts {
    # The call whose file has not been read yet.
    variable unread {}
    # For the stand-in for `open`: the name that it has taken, and the copy.
    variable opening {}
    variable depth 0
}

proc ::tcl::_test::hosts::WatchOwnSource {} {
    # In OpenSTA, `source` and `read_sdc` both come to this: source_ FILE ECHO VERBOSE.
    variable isSta [expr {[namespace which ::sta::source_] ne ""}]
    set own [namespace origin [expr {$isSta ? "::sta::source_" : "::source"}]]
    trace add execution $own enter ::tcl::_test::hosts::SourceEntered
    trace add execution $own leave ::tcl::_test::hosts::SourceLeft
    trace add execution [namespace origin source] enter ::tcl::_test::hosts::Delegated
    trace add execution [namespace origin open] enter ::tcl::_test::hosts::Opening
}

# Hosts add options and redirections, before the file or after it.
proc ::tcl::_test::hosts::FileIn {call} {
    variable isSta
    if {$isSta} {return [lindex $call 1]}
    set previous {}
    foreach word [lrange $call 1 end] {
        if {$previous ni {-encoding > >>} && ![regexp {^[->]} $word]} {return $word}
        set previous $word
    }
}

proc ::tcl::_test::hosts::SourceEntered {call op} {
    variable depth
    if {[incr depth] == 1 && ![string match .* [file tail [FileIn $call]]]} RunSetup
    variable unread $call
}

proc ::tcl::_test::hosts::Delegated {args} {
    variable unread {}
}

proc ::tcl::_test::hosts::Opening {command op} {
    variable unread
    variable opening
    variable isSta
    if {![llength $unread] || [lindex $command 1] ne [set path [FileIn $unread]]} return
    set call $unread
    set unread {}
    # A package index fails there whenever Tcl searches past it, for want of its `dir`.
    if {$isSta && [file tail $path] ne "pkgIndex.tcl"} {
        uplevel 1 [list ::trace add variable error write [list ::tcl::_test::hosts::Swallowing $path]]
    }
    if {![dict exists [set plan [PlanFor $path]] id]} return
    if {![dict exists $plan copy]} {
        return [Unmeasured $path "the host's own `source` read it, since the trace engine cannot follow that"]
    }
    if {$isSta ? [lindex $call 2] : {-echo} in $call} {
        return [Unmeasured $path "it was sourced with -echo, which would have printed the counters"]
    }
    sources::Announce $plan
    # Unlike Tcl's, this `source` leaves `info script` alone.
    set ::tcl::_test::sources::script [info script]
    set opening [list [namespace origin open] [dict get $plan copy]]
    rename [lindex $opening 0] ::tcl::_test::hosts::RealOpen
    rename ::tcl::_test::hosts::OpenCopy [lindex $opening 0]
}

proc ::tcl::_test::hosts::OpenCopy {path args} {
    ::lassign $::tcl::_test::hosts::opening name copy
    ::tcl::_test::rename $name ::tcl::_test::hosts::OpenCopy
    ::tcl::_test::rename ::tcl::_test::hosts::RealOpen $name
    ::tcl::_test::open $copy {*}$args
}

proc ::tcl::_test::hosts::SourceLeft {call code result op} {
    variable unread
    variable depth
    variable isPrepared
    set path [FileIn $call]
    if {[llength $unread] && $code == 0} {Unmeasured $path "the host's own `source` read it"}
    set unread {}
    ::tcl::_test::Sourced [list source $path] $code $result $op
    # That was the host's script, and not its start-up file. It may end now without a word to Tcl.
    if {[incr depth -1] == 0 && !$isPrepared && ![string match .* [file tail $path]]} {Flush exit {} [MissedTcltest] 0}
}

# OpenSTA prints an error in a file, and raises nothing. This traces the local that holds the message.
proc ::tcl::_test::hosts::Swallowing {path local args} {
    upvar 1 $local message
    # It also complains of the `return` that many a library ends with.
    if {$message in {{} {invoked "return" outside of a proc.}}} return
    set line $::sta::sdc_line
    if {[InTest] || [dict get $::tcl::_test::job launch] eq "none"} {
        Emit swallowed [file normalize $path] $line [Original $message]
    } else {
        Emit error "OpenSTA passed over an error at [file tail $path]:$line: $message" [Original $::errorInfo]
    }
}

::tcl::_test::hosts::WatchOwnSource
