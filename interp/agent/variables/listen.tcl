# Hears of variables that are made by assignment, with no `global`, `variable` or `upvar` to announce them.
#
# A trace on `set` makes each `set` many times slower, so it stays only while it finds variables. It is put on when
# a file is sourced, and when a test starts, until tests have wasted an allowance. What a test's own text assigns
# to is watched beforehand, and needs no such trace.

namespace eval ::tcl::_test::variables {
    # The commands that assign, each with the first and the last of its words that name a variable.
    variable assigners {
        ::set {1 1} ::append {1 1} ::lappend {1 1} ::incr {1 1} ::lassign {2 end} ::gets {2 2} ::scan {3 end}
        ::regexp {3 end} ::regsub {4 4} ::tcl::dict::set {1 1} ::tcl::dict::append {1 1} ::tcl::dict::lappend {1 1}
        ::tcl::binary::scan {3 end} ::tcl::chan::gets {2 2} ::tcl::file::stat {2 2}
    }
    # How many more of their calls may find nothing new. A long call counts as several.
    variable patience 0
    variable fullPatience 5000
    # How many such calls all the tests together may make.
    variable allowance 20000
    variable isListening 0
    # Listening has been off at some time since the last flush.
    variable hasLapsed 0
    # The names that the running test's text assigns to, if it runs at global level; and those of all tests so far.
    variable foreseen {}
    variable everForeseen
    # A word that follows a command that assigns, or that follows a script, as those of `catch` do.
    variable assignment {(?:\m(?:set|incr|l?append|foreach|lmap) +\{?|\} +)[\w:]+(?: +\w+)*}
}

proc ::tcl::_test::variables::Listen {args} {
    variable patience
    variable fullPatience
    variable isListening
    set patience $fullPatience
    if {!$isListening} {SetListening 1 add}
}

proc ::tcl::_test::variables::SetListening {state action} {
    variable isListening $state
    variable assigners
    dict for {name range} $assigners {Hook $action $name [list Assigning {*}$range]}
}

proc ::tcl::_test::variables::StopListening {} {
    variable hasLapsed 1
    SetListening 0 remove
    if {[IsBelowNamespace [RealLevel]]} {VacateAll {}}
}

proc ::tcl::_test::variables::CheckHearing {} {
    variable hasLapsed
    variable isListening
    if {$hasLapsed} DoubtAbandoned
    set hasLapsed [expr {!$isListening}]
}

proc ::tcl::_test::variables::Assigning {first last words op} {
    variable patience
    if {[incr patience [expr {-1 - [string length $words] / 200}]] < 0} StopListening
    # Nearly all are to locals, so that test is written out here.
    set level [expr {[RealLevel] - 1}]
    if {$level > 0 && [string first :: $words] < 0 && ![string match *namespace* [lindex [RealLevel $level] 0]]} return
    if {$first > 2 && [string match *reg* [lindex $words 0]]} {set words [WithoutSwitches $words]}
    # With no value, `set` only reads.
    if {[llength $words] == 2 && [lindex $words 0] in {set ::set}} return
    variable names
    set known [llength $names]
    foreach name [lrange $words $first $last] {Expect $level $name}
    if {[llength $names] > $known} Listen
}

proc ::tcl::_test::variables::WithoutSwitches {words} {
    for {set at 1} {[string match -* [set word [lindex $words $at]]]} {incr at} {
        if {$word eq "--"} {return [lrange $words $at end]}
        if {$word eq "-start"} {incr at}
    }
    lrange $words $at-1 end
}

proc ::tcl::_test::variables::TestStarting {} {
    variable patience
    variable fullPatience
    variable allowance
    variable foreseen {}
    variable everForeseen
    if {[incr allowance [expr {$patience - $fullPatience}]] > 0} Listen
    # The outermost level within tcltest is the call of `test`, whose scripts run in the one above.
    for {set level 1} {$level < [RealLevel]} {incr level} {
        if {[uplevel #$level ::tcl::namespace::current] eq "::tcltest"} break
    }
    foreach name [AssignedIn [RealLevel $level]] {
        if {$level == 1 || [string match ::* $name]} {
            lappend foreseen [Qualify :: $name]
        } elseif {![info exists everForeseen($name)] && ![IsLocal [expr {$level - 1}] $name]} {
            # In a namespace, a vacancy could come to hide a global variable.
            set everForeseen($name) {}
            Listen
        }
    }
    foreach real $foreseen {Adopt $real}
}

# A guess, which may name too much: watching a name that is never used has no effect.
proc ::tcl::_test::variables::AssignedIn {script} {
    variable assignment
    set names {}
    foreach found [regexp -all -inline $assignment $script] {
        set words [lrange [split [string map {\{ {}} $found]] 1 end]
        if {[string match {*[\{\}]*} $found]} {lappend names {*}$words} else {lappend names [lindex $words 0]}
    }
    lsearch -all -inline -not -exact [lsort -unique $names] {}
}

# The vacancies were given up for a `namespace eval`, and the test goes on.
proc ::tcl::_test::variables::NamespaceLeft {words code result op} {
    variable foreseen
    variable watching
    if {![string match {ev*} [lindex $words 1]]} {return $result}
    foreach real $foreseen {
        if {[info exists watching($real)]} continue
        if {[IsBelowNamespace [expr {[RealLevel] - 1}]]} break
        Adopt $real
    }
    return $result
}
