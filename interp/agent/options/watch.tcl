# Sees the calls of watched commands, and sends their counts.
#
# A call is seen in one of two ways. An instrumented body starts with `Called`, which costs the same whatever
# the size of the arguments. Any other command gets an enter trace, for which Tcl spells out the whole call.
# Only a leave trace can see an error, so an instrumented proc has one too, but only for so long in each test.

::tcl::_test::Load options/read
::tcl::_test::Load options/ration
::tcl::_test::Load options/inspect

namespace eval ::tcl::_test::options {
    # Whether options/find.tcl is at work, and what it has found that the runner has yet to hear of.
    variable searching 0
    variable news {}
    # Each traced command has a handle. `names` follows it through a rename, and `handles` is the reverse.
    variable handleCount 0
    variable names
    variable handles
    # The handle of the last traced command that was defined under a name.
    variable originals
    # How many calls of each instrumented body are waiting for their leave trace.
    variable running
    # How many characters each leave trace has cost in this test, and the traces that ran out.
    variable spent
    variable resting {}
    variable isProcTraced 0
    # That trace is off for a run of plain definitions, and `expected` has the name of each watched one, by its id.
    variable isResting 0
    variable expected
}

proc ::tcl::_test::options::Called {id} {
    variable idle
    if {[info exists idle($id)]} {
        incr idle($id)
        return
    }
    variable grammars
    variable running
    if {![info exists grammars($id)]} {Settle $id}
    lassign $grammars($id) prefix arm provisional
    if {![llength $arm] || [RealLevel] < 2} return
    incr running($id)
    set call [RealLevel -1]
    # nx has put the words in the order of its parameters by now.
    if {$prefix eq "nx"} {
        set prefix 0
        if {[Try {uplevel 1 {::nsf::current args}} call]} return
    }
    set marks [Count $arm $call [expr {[llength $prefix] == 1 ? $prefix : [PrefixLength $prefix $call]}]]
    if {$provisional} {Ration $id $marks}
}

proc ::tcl::_test::options::Entered {id call op} {
    CountTraced $id $call {}
}

proc ::tcl::_test::options::Left {id call code result op} {
    if {$code == 1} {CountTraced $id $call !}
}

# The leave trace of an instrumented proc.
proc ::tcl::_test::options::Returned {id handle call code result op} {
    variable running
    variable spent
    variable idle
    if {$running($id) > 0} {
        incr running($id) -1
        if {$code == 1} {Raised $id $handle $call $result}
    }
    set cost [expr {500 + [string length $call] + [string length $result]}]
    if {[incr spent($handle) $cost] > 50000 || [info exists idle($id)]} {RestLeaveTrace $id $handle}
}

proc ::tcl::_test::options::RestLeaveTrace {id handle} {
    variable names
    variable resting
    if {![info exists names($handle)]} return
    trace remove execution $names($handle) leave [list ::tcl::_test::options::Returned $id $handle]
    dict set resting $handle $id
}

proc ::tcl::_test::options::Raised {id handle call message} {
    variable names
    variable searching
    CountTraced $id $call !
    if {$searching && [info exists names($handle)]} {NoteComplaint $names($handle) $call $message}
}

proc ::tcl::_test::options::TraceReturns {id handle} {
    variable names
    variable running
    set running($id) 0
    trace add execution $names($handle) leave [list ::tcl::_test::options::Returned $id $handle]
}

proc ::tcl::_test::options::RenewLeaveTraces {args} {
    variable spent
    variable resting
    unset -nocomplain spent
    if {![dict size $resting]} return
    variable names
    dict for {handle id} $resting {
        if {[info exists names($handle)]} {TraceReturns $id $handle}
    }
    set resting {}
}

# Counts a call that a trace saw. One that Tcl refuses for its number of words never reaches the command.
proc ::tcl::_test::options::CountTraced {id call outcome} {
    variable grammars
    if {![info exists grammars($id)]} {Settle $id}
    if {![llength $grammars($id)]} return
    lassign $grammars($id) prefix arm provisional least most
    set first [PrefixLength $prefix $call]
    set given [expr {[llength $call] - $first}]
    if {$given < $least || $most >= 0 && $given > $most} return
    set marks [Count $arm $call $first $outcome]
    if {$provisional && $outcome eq ""} {Ration $id $marks}
}

proc ::tcl::_test::options::Send {} {
    variable counts
    variable news
    if {[llength $news]} Settle
    CountIdleCalls
    if {![dict size $counts]} return
    Emit option-calls {*}$counts
    set counts {}
    return
}

# It runs inside the user's calls, so a fault here is the runner's to report, and the call goes on unread.
proc ::tcl::_test::options::Settle {{id {}}} {
    variable grammars
    if {[Try {Consult $id} message] == 1} {Emit fault "the option audit: $message"}
    if {$id ne "" && ![info exists grammars($id)]} {set grammars($id) {}}
}

# Tells the runner what is new, shows it what it asks to see, and gets the grammars that follow.
proc ::tcl::_test::options::Consult {id} {
    variable files
    variable grammars
    variable news
    set question [expr {[llength $news] ? [WithContext $news] : {}}]
    set news {}
    # Most grammars come with their file's. Without the id, the question is one that other processes have asked too.
    if {![llength $question] && [string is digit -strict $id] && [dict size $files]} {
        TakeGrammars [Ask option-grammars [dict keys $files] {}]
        if {[info exists grammars($id)]} return
    }
    while {[dict exists [set answer [Ask option-grammars [dict keys $files] $id {*}$question]] ?]} {
        array set grammars [dict remove $answer ?]
        set question [Inspect [dict get $answer ?]]
    }
    TakeGrammars $answer
}

# options/find.tcl replaces this.
proc ::tcl::_test::options::WithContext {question} {
    return $question
}

proc ::tcl::_test::options::IsProc {name} {
    llength [info procs [regsub -all {[*?[\\]} $name {\\&}]]
}

proc ::tcl::_test::options::Parameters {name} {
    set parameters {}
    foreach parameter [info args $name] {
        if {[info default $name $parameter value]} {set parameter [list $parameter $value]}
        lappend parameters $parameter
    }
    return $parameters
}

# Takes note of the procs that a file is about to define.
proc ::tcl::_test::options::Expect {procs} {
    variable wanted
    variable originals
    variable expected
    foreach {name id} $procs {
        set expected($id) $name
        set wanted($name) $id
        unset -nocomplain originals($name)
    }
}

# Gives a command a handle, or returns nothing if it has one.
proc ::tcl::_test::options::Follow {name} {
    variable handleCount
    variable names
    variable handles
    variable originals
    if {[info exists handles($name)]} return
    set handle [incr handleCount]
    set names($handle) $name
    set handles($name) $handle
    set originals($name) $handle
    trace add command $name {rename delete} [list ::tcl::_test::options::Moved $handle]
    return $handle
}

proc ::tcl::_test::options::Moved {handle old new op} {
    variable names
    variable handles
    if {[info exists names($handle)]} {unset -nocomplain handles($names($handle)) names($handle)}
    if {$new eq ""} return
    set names($handle) $new
    set handles($new) $handle
}

# Whether a command only stands in for a watched one that was renamed: as a stub, or as a wrapper that calls it.
proc ::tcl::_test::options::StandsIn {name} {
    variable originals
    variable names
    if {![info exists originals($name)] || ![info exists names($originals($name))]} {return 0}
    expr {$names($originals($name)) ne $name}
}

proc ::tcl::_test::options::TraceCalls {name entered left} {
    if {[StandsIn $name] || [Follow $name] eq ""} return
    trace add execution $name enter $entered
    trace add execution $name leave $left
}

# A trace on `proc` costs more than the command. So it rests while a file that has prefaces is being sourced.
proc ::tcl::_test::options::WatchDefinitions {} {
    variable sourcing
    variable searching
    variable generating
    variable isResting 0
    TraceProc [expr {$searching || [lindex $sourcing end 1] ne "1" || [array size generating]}]
}

# The preface of a watched proc's definition.
proc ::tcl::_test::options::Defining {id} {
    TraceProc 1
}

# The preface of the first of a run of plain definitions. A program that wraps or traces `proc` may make others of them.
proc ::tcl::_test::options::Resting {id} {
    variable searching
    variable isProcTraced
    variable sourcing
    variable isResting [expr {
        !$searching && [namespace origin proc] eq "::proc" && [uplevel 1 {::namespace which proc}] eq "::proc"
        && [llength [trace info execution ::proc]] <= $isProcTraced
    }]
    # Otherwise the trace stays on to the end of the file.
    if {!$isResting && [llength $sourcing]} {lset sourcing end 1 0}
    TraceProc [expr {!$isResting}]
}

# The preface of the last definition in such a run. It has the ids of the watched ones before it.
proc ::tcl::_test::options::Made {args} {
    variable isResting
    variable expected
    if {!$isResting} return
    foreach id $args {
        if {[set name [namespace which $expected($id)]] eq ""} continue
        if {[set handle [Follow $name]] ne ""} {TraceReturns $id $handle}
    }
}

proc ::tcl::_test::options::TraceProc {isWanted} {
    variable isProcTraced
    if {$isWanted == $isProcTraced} return
    set isProcTraced $isWanted
    trace [lindex {remove add} $isWanted] execution [namespace origin proc] leave ::tcl::_test::options::Defined
}

# The leave trace of `proc`.
proc ::tcl::_test::options::Defined {call code result op} {
    variable wanted
    variable searching
    variable generating
    if {$code != 0} return
    lassign $call - name - body
    if {![string match ::* $name]} {set name [string trimright [uplevel 1 {::namespace current}] :]::$name}
    if {[string match ::tcl::_test::* $name] || [set name [namespace which $name]] eq ""} return

    if {[set id [Prologue $body]] ne ""} {
        if {[set handle [Follow $name]] ne ""} {TraceReturns $id $handle}
        WatchDefinitions
    } elseif {[info exists wanted($name)]} {
        set id $wanted($name)
        TraceCalls $name [list ::tcl::_test::options::Entered $id] [list ::tcl::_test::options::Left $id]
    } elseif {[array size generating]} {
        Generated $name
    }
    if {$searching} {Consider $name}
}

# The id in a body's prologue, or nothing. A prologue within braces belongs to a proc that this one defines.
proc ::tcl::_test::options::Prologue {body} {
    set at [string first "::tcl::_test::options::Called " $body]
    if {$at < 0 || ![info complete [string range $body 0 $at-1]]} return
    scan [string range $body $at $at+50] {%*s %d}
}

namespace eval ::tcl::_test::options {
    WatchDefinitions
    On flush ::tcl::_test::options::Send
    On test-start ::tcl::_test::options::RenewLeaveTraces
    if {![package vsatisfies [info tclversion] 8.6-]} {
        Load core/tcl85
        ::tcl::_test::tcl85::ShareWithImports {::tcl::_test::options::[EN]*}
        ::tcl::_test::tcl85::ShareWithImports {::tcl::_test::options::Left *}
        ::tcl::_test::tcl85::ShareWithImports {::tcl::_test::options::Returned *}
    }
}
