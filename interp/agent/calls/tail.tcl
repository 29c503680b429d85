# Tail calls. By the time that its target starts, a `tailcall` has left no frame, so it is noted first.

namespace eval ::tcl::_test::calls {
    # What the last `tailcall` is about to call, and from where.
    variable tail {}
    # What is known of each `tailcall` that one frame is enough to place, by that frame.
    variable tailRoutes
    # How many more characters Tcl may spell out for the trace.
    variable spelling 2000000
}

# For a trace, Tcl spells out the arguments, and with big numbers or lists that can take far longer than the program.
# An alias has no such cost, but shows in `interp aliases`, so it takes over only where it is needed.
proc ::tcl::_test::calls::Tailcalling {words op} {
    variable spelling
    set depth [RealFrame]
    set length [string length $words]
    NoteTail [incr depth -2] [lindex $words 1] [lindex $words 2]
    if {[incr spelling -$length] > 0 || [lindex $words 0] ni {tailcall ::tailcall}} return
    if {{enter ::tcl::_test::calls::Tailcalling} ni [trace info execution ::tailcall]} return
    trace remove execution ::tailcall enter ::tcl::_test::calls::Tailcalling
    rename ::tailcall ::tcl::_test::calls::tailcall
    interp alias {} ::tailcall {} ::tcl::_test::calls::TailcallAlias
}

proc ::tcl::_test::calls::TailcallAlias {args} {
    set depth [RealFrame]
    NoteTail [incr depth -1] [lindex $args 0] [lindex $args 1]
    tailcall tailcall {*}$args
}

# `depth` is the frame of the `tailcall`, which runs two levels up.
proc ::tcl::_test::calls::NoteTail {depth command subcommand} {
    variable tail {}
    variable tailRoutes
    variable shaky
    set place {}
    if {$depth > 0 && ![dict size $shaky]} {
        lassign [RealFrame $depth] - type - line - first - second - third
        if {$type ne "eval"} {set place "$line $first $second $third"}
    }
    if {[info exists tailRoutes($place)]} {
        lassign $tailRoutes($place) route home inert
    } else {
        set route [Route $depth [expr {[RealLevel] - 2}]]
        set home [uplevel 2 ::tcl::namespace::current]
        # These end many a `tailcall`, and call nothing.
        set inert {}
        if {$command in {list expr lindex} && [uplevel 2 [list ::tcl::namespace::which $command]] eq "::$command"} {
            set inert $command
        }
        if {$place ne "" && [IsPlaced [Frame $depth]]} {set tailRoutes($place) [list $route $home $inert]}
    }
    if {$command ne $inert} {set tail [list [expr {[RealLevel] - 3}] $route $home $command $subcommand]}
}

# Counts a call if the last `tailcall` made it. The target of that may have been a command that is not followed.
proc ::tcl::_test::calls::CountTail {body level name} {
    variable tail
    variable counts
    lassign $tail from route home command subcommand
    set tail {}
    if {$level != $from || $name ne $command && ![StandsFor $home $command $subcommand $name]} {return 0}
    incr counts([list $route $body])
    if {$::tcl::_test::eager} Send
    return 1
}

# Whether a command, as a namespace means it, is an ensemble or an alias that leads to a name.
proc ::tcl::_test::calls::StandsFor {home command subcommand name} {
    set target ${home}::$command
    if {[string match ::* $command] || [::tcl::namespace::which $target] eq ""} {set target ::$command}
    if {[namespace ensemble exists $target]} {
        set map [namespace ensemble configure $target -map]
        if {[dict exists $map $subcommand]} {set subcommand [lindex [dict get $map $subcommand] 0]}
    } elseif {$command in [interp aliases]} {
        set subcommand [lindex [interp alias {} $command] 0]
    } else {
        return 0
    }
    string equal [::tcl::namespace::tail $subcommand] [::tcl::namespace::tail $name]
}

if {[namespace which ::tailcall] ne ""} {trace add execution ::tailcall enter ::tcl::_test::calls::Tailcalling}
