# Sends the counts that instrumented code keeps in ::tcl::_hits, a dict from counter to hits, and those that
# its loops keep in ::tcl::_v, as a variable for each counter.

namespace eval ::tcl::_v {}

namespace eval ::tcl::_test::counters {
    namespace path ::tcl::_test
    set ::tcl::_hits {}
    # By the first counter of each run of definitions that has begun: the next to count.
    variable uncounted {}
}

# These two stand around a run of plain definitions, which have no counters in the text: see interp/rewrite/definitions.ts.
proc ::tcl::_test::counters::Defining {first} {
    variable uncounted
    dict set uncounted $first $first
    set name [uplevel 1 {::namespace which proc}]
    if {$name eq ""} return
    set traces [lsearch -all -inline -not [trace info execution $name] *::tcl::_test::*]
    if {$name eq [namespace origin proc] && ![llength $traces]} return
    Load coverage/wrapped
    Follow $name $first [expr {[RealFrame] - 1}]
}

proc ::tcl::_test::counters::Defined {first last} {
    variable uncounted
    upvar #0 ::tcl::_hits hits
    StopFollowing $first
    if {![dict exists $uncounted $first]} return
    for {set counter [dict get $uncounted $first]} {$counter <= $last} {incr counter} {dict incr hits $counter}
    dict unset uncounted $first
}

# wrapped.tcl replaces this.
proc ::tcl::_test::counters::StopFollowing {first} {}

proc ::tcl::_test::counters::Send {} {
    # A loop that is still running keeps its link, and its next count sets the variable again.
    foreach name [RealVars ::tcl::_v::*] {
        upvar #0 $name hits
        lappend inLoops [namespace tail $name] $hits
        unset hits
    }
    if {[info exists inLoops]} {EmitNumbers hits $inLoops}
    namespace upvar ::tcl _hits all
    if {[dict size $all]} {
        EmitNumbers hits $all
        set all {}
    }
    if {[namespace which ::tsv::names] ne ""} SendShared
}

proc ::tcl::_test::counters::SendShared {} {
    if {![llength [::tsv::names tcl-test]]} return
    set shared {}
    ::tsv::lock tcl-test {
        set shared [::tsv::array get tcl-test]
        ::tsv::array reset tcl-test {}
    }
    if {[llength $shared]} {EmitNumbers hits $shared}
}

# Nothing runs when a thread ends, so it hands over each count at once, for another thread to send.
proc ::tcl::_test::counters::WatchThread {args} {
    if {$::tcl::_test::eager && ![llength [trace info variable ::tcl::_hits]]} {
        trace add variable ::tcl::_hits write ::tcl::_test::counters::HandOver
        rename ::tcl::_i {}
        proc ::tcl::_i {local} {::tcl::dict::incr ::tcl::_hits [::string range $local 2 end]}
    }
}

proc ::tcl::_test::counters::HandOver {args} {
    if {[namespace which ::tsv::incr] eq ""} {return [Send]}
    dict for {counter hits} $::tcl::_hits {::tsv::incr tcl-test $counter $hits}
    set ::tcl::_hits {}
}

namespace eval ::tcl::_test::counters {
    On flush ::tcl::_test::counters::Send
    On source ::tcl::_test::counters::WatchThread
}
