# A command that is not known to have options is read for a few calls in each test, and always once it has had one.
# Its grammar is marked as provisional until it is clear which it is to be.

namespace eval ::tcl::_test::options {
    # How many calls of this test have had none. After enough of them the grammar is put away, and calls are only counted.
    variable quiet
    variable quietCalls [Setting options quietCalls]
    variable putAway {}
    # Those calls, where nothing but their number is wanted.
    variable idle
    # The commands that have had one.
    variable hasHadOne
}

proc ::tcl::_test::options::Ration {id marks} {
    variable quiet
    variable quietCalls
    if {$marks ne ""} {
        set ::tcl::_test::options::hasHadOne($id) 1
    } elseif {[incr quiet($id)] < $quietCalls} return
    Decide $id
}

proc ::tcl::_test::options::Decide {id} {
    variable grammars
    variable putAway
    variable idle
    variable hasHadOne
    if {![info exists hasHadOne($id)]} {
        dict set putAway $id $grammars($id)
        lassign [lindex $grammars($id) 1] - optional - subcommands
        if {!$optional && ![llength $subcommands] && !$::tcl::_test::eager} {set idle($id) 0}
        lset grammars($id) 1 2 {}
    }
    lset grammars($id) 2 0
}

# Which process has to ask the runner, and when, is chance. So new grammars leave all as it has been decided.
proc ::tcl::_test::options::TakeGrammars {answer} {
    variable grammars
    variable quiet
    variable quietCalls
    variable hasHadOne
    TakeOut
    array set grammars $answer
    foreach id [concat [array names hasHadOne] [array names quiet]] {
        if {![info exists grammars($id)] || [lindex $grammars($id) 2] ne "1"} continue
        if {[info exists hasHadOne($id)] || $quiet($id) >= $quietCalls} {Decide $id}
    }
}

proc ::tcl::_test::options::CountIdleCalls {} {
    variable putAway
    if {![dict size $putAway]} return
    variable counts
    variable idle
    foreach {id calls} [array get idle] {
        if {$calls} {dict incr counts "[lindex [dict get $putAway $id] 1 0] 0 " $calls}
        set idle($id) 0
    }
}

proc ::tcl::_test::options::TakeOut {} {
    variable putAway
    if {![dict size $putAway]} return
    variable grammars
    variable idle
    CountIdleCalls
    dict for {id grammar} $putAway {
        if {[info exists grammars($id)]} {set grammars($id) $grammar}
    }
    set putAway {}
    array unset idle
}

proc ::tcl::_test::options::ReadAgain {args} {
    variable quiet
    unset -nocomplain quiet
    TakeOut
}

::tcl::_test::On test-start ::tcl::_test::options::ReadAgain
