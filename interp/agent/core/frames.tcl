# Makes `info frame` safe to call at any time. Left alone it reads freed memory, and so can crash Tcl, for a frame of
#
#   a proc that was deleted or replaced while it ran     so each proc is kept in memory
#   a lambda that has been called again meanwhile        so the second call is made to compile a copy
#   in Tcl 8, a method that two coroutines are within    so `Frame` does not look at such frames
#
# It fires one hook, `defined NAME BODY DEPTH`, for each `proc` command. `Frame` may be used there.

::tcl::_test::Load core/tcl85

namespace eval ::tcl::_test::frames {
    namespace path ::tcl::_test
    # A value that has been looked up as a command holds on to that command.
    variable pins {}
    # The methods that a coroutine has been suspended in, by the names that NameAt gives.
    variable shaky {}
    # One of them has used `uplevel`, after which nothing tells whether it is running.
    variable isBlind 0
    # The program has called `apply`.
    variable hasLambdas 0
    # The outermost frame that is safe to look at.
    variable floor 1
    variable hasShakyMethods [expr {![package vsatisfies [info tclversion] 9-]}]
}

proc ::tcl::_test::frames::Pin {name} {
    variable pins
    lappend pins [string range " $name" 1 end]
    namespace which [lindex $pins end]
}

# The procs of a namespace and of those below it, but for the agent's.
proc ::tcl::_test::frames::AllProcs {{home ::}} {
    set names {}
    foreach name [info procs [string trimright $home :]::*] {
        if {[namespace origin $name] eq $name} {lappend names $name}
    }
    foreach child [namespace children $home] {
        if {$child ne "::tcl::_test"} {lappend names {*}[AllProcs $child]}
    }
    return $names
}

proc ::tcl::_test::frames::Defined {words code result op} {
    set depth [RealFrame]
    lassign $words - name - body
    if {$code != 0 || [string match ::tcl::_test::* $name]} {return $result}
    if {![string match ::* $name]} {set name [string trimright [uplevel 1 ::tcl::namespace::current] :]::$name}
    if {[set name [Pin $name]] eq ""} return
    Survey [incr depth -2] [expr {[RealLevel] - 1}]
    Fire defined $name $body $depth
}

# What a frame would call the body that is running at a level.
proc ::tcl::_test::frames::NameAt {level} {
    if {$level < 1} return
    lassign [RealLevel $level] command second
    if {$command in {apply ::apply}} {return [list lambda $second]}
    set name [string trimright [uplevel #$level ::tcl::namespace::current] :]::[namespace tail $command]
    if {[llength [info procs $name]] || [Try {uplevel #$level {::oo::Helpers::self method}} method]} {return $name}
    if {[Try {uplevel #$level {::oo::Helpers::self class}} class]} {
        return [list method $method object [uplevel #$level ::oo::Helpers::self]]
    }
    list method $method class $class
}

# Runs before a command lets other code run while the levels below it wait.
proc ::tcl::_test::frames::Protect {why words op} {
    variable hasShakyMethods
    variable shaky
    variable isBlind
    variable hasLambdas
    set watchesMethods [expr {$hasShakyMethods && $why ne "apply" && [::tcl::info::coroutine] ne ""}]
    if {!$watchesMethods && !$hasLambdas && $why ne "apply"} return
    if {$why ne "yield" && [string match ::tcl::_test* [uplevel 1 ::tcl::namespace::current]]} return
    if {$why eq "apply"} {set hasLambdas 1}
    set top [expr {[RealLevel] - 1}]
    for {set level 1} {$level <= $top} {incr level} {
        lassign [RealLevel $level] command second
        if {$command in {apply ::apply}} {
            # As a list, the value forgets its compiled form, which the running call keeps for itself.
            if {$why ne "apply" || $second eq [lindex $words 1]} {llength $second}
        } elseif {$watchesMethods && ($why eq "yield" || $level == $top) && [string match {method *} [set name [NameAt $level]]]} {
            dict set shaky $name {}
            if {$why eq "uplevel"} {set isBlind 1}
        }
    }
}

# Works out what `Frame` may look at, from the frame and the level of the command that is running.
proc ::tcl::_test::frames::Survey {depth level} {
    variable shaky
    variable isBlind
    variable floor 1
    if {![dict size $shaky]} return
    if {$isBlind || [dict exists $shaky [NameAt $level]]} {return [set floor [expr {$depth + 1}]]}
    # From within a coroutine, the levels of its caller cannot be seen.
    if {[::tcl::info::coroutine] ne ""} {return [set floor $depth]}
    while {[incr level -1] > 0} {
        if {[dict exists $shaky [NameAt $level]]} {return [set floor $depth]}
    }
}

# `info frame` for a frame counted from the outermost. Its `level` counts from this proc's caller.
proc ::tcl::_test::frames::Frame {at} {
    variable floor
    if {$at < $floor} {return {type unknown line 0 cmd {}}}
    set frame [RealFrame $at]
    if {[dict exists $frame level]} {dict incr frame level -1}
    # A body that was loaded as bytecode has no text.
    dict merge {line 0 cmd {}} $frame
}

apply {{} {
    variable hasShakyMethods
    foreach name [AllProcs] {Pin $name}
    trace add execution [namespace origin proc] leave ::tcl::_test::frames::Defined
    if {[namespace which ::yield] eq ""} {set hasShakyMethods 0}
    foreach {command why} {::apply apply ::uplevel uplevel ::yield yield ::yieldto yield} {
        if {[namespace which $command] eq ""} continue
        trace add execution $command enter [list ::tcl::_test::frames::Protect $why]
    }
} ::tcl::_test::frames}
