# testkit::stub, testkit::spy and testkit::calls.

namespace eval ::testkit {
    # By what Resolve gave: the argument lists recorded, and how many stubs and spies are recording them.
    variable recorded
    variable recorders
}

proc ::testkit::stub {name args} {
    if {[llength $args] == 0} {set args {-result {}}}
    lassign $args option value
    if {[llength $args] != 2 || $option ni {-result -body}} {
        Fail USAGE {wrong # args: should be "testkit::stub name ?-result value | -body script?"}
    }
    set words [Resolve $name [uplevel 1 {::namespace current}]]
    set body [expr {$option eq "-body" ? $value : [list ::return $value]}]
    set action [list ::apply [list args "[list ::testkit::Record $words] \$args;$body" ::[namespace qualifiers [lindex $words 0]]]]
    AddRule $words $action
    Defer RemoveRule $words $action
    StartRecording $words
}

proc ::testkit::spy {name} {
    variable recorders
    set namespace [uplevel 1 {::namespace current}]
    auto_load [lindex [regexp -inline {\S+} $name] 0] $namespace
    set words [Resolve $name $namespace]
    if {[info exists recorders($words)]} return
    set prefix [lassign $words command]
    if {[namespace which $command] eq ""} {
        Fail UNKNOWN "cannot spy on \"$name\": there is no such command. Load it first, or define it with testkit::stub"
    }
    Watch $words
    Defer Unwatch $words
    StartRecording $words
}

proc ::testkit::calls {name} {
    variable recorded
    set words [Resolve $name [uplevel 1 {::namespace current}]]
    # An empty list would pass for "never called".
    if {![info exists recorded($words)]} {
        Fail UNKNOWN "no calls of \"$name\" are being recorded: call testkit::stub or testkit::spy first"
    }
    return $recorded($words)
}

proc ::testkit::StartRecording {words} {
    variable recorded
    variable recorders
    if {[incr recorders($words)] == 1} {set recorded($words) {}}
    Defer StopRecording $words
}

proc ::testkit::StopRecording {words} {
    variable recorded
    variable recorders
    if {[incr recorders($words) -1] == 0} {unset recorders($words) recorded($words)}
}

# What a test adds to the record of a stub that outlives it is undone too, so tests do not depend on their order.
proc ::testkit::Record {words arguments} {
    variable recorded
    if {![info exists recorded($words)]} return
    # Under tcl-test, a script that is an argument may have counters in it.
    if {[namespace which ::tcl::_test::Original] ne ""} {
        set given $arguments
        set arguments {}
        foreach word $given {lappend arguments [::tcl::_test::Original $word]}
    }
    lappend recorded($words) $arguments
    Defer Forget $words
}

proc ::testkit::Forget {words} {
    variable recorded
    if {![info exists recorded($words)]} return
    set recorded($words) [lreplace $recorded($words)[set recorded($words) {}] end end]
}

# A trace goes when its command is defined again, so it is put back after each `proc`.
proc ::testkit::Watch {words args} {
    set command [lindex $words 0]
    set callback [list ::testkit::Entered $words]
    if {![llength $args]} {trace add execution ::proc leave [list ::testkit::Watch $words]}
    if {[namespace which $command] eq "" || [namespace which [Aside $command]] ne "" && [llength $args]} return
    foreach name [Traceable $command] {
        if {[list enter $callback] ni [trace info execution $name]} {trace add execution $name enter $callback}
    }
}

# In Tcl 8.5 a call through an import does not set off the traces of the real command.
proc ::testkit::Traceable {command} {
    if {[namespace which $command] eq ""} return
    if {[package vsatisfies [info tclversion] 8.6-]} {return [list $command]}
    list $command {*}[ImportsOf $command]
}

proc ::testkit::Unwatch {words} {
    trace remove execution ::proc leave [list ::testkit::Watch $words]
    foreach command [concat [Traceable [lindex $words 0]] [Traceable [Aside [lindex $words 0]]]] {
        trace remove execution $command enter [list ::testkit::Entered $words]
    }
}

proc ::testkit::Entered {words call op} {
    set prefix [lrange $words 1 end]
    if {[StartsWith [lrange $call 1 end] $prefix] && ![IsHousekeeping [expr {[info level] - 1}]]} {
        Record $words [lrange $call [llength $words] end]
    }
}
