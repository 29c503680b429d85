# Saves the state of an interpreter, says how a test has changed it, and undoes the changes.
#
# That state is its variables, commands, namespaces, channels and timers. Whatever else a test can change is a hazard:
# a file, a process, another interpreter, an extension's own data, or a command that was there before.

namespace eval ::tcl::_test::state {
    namespace path ::tcl::_test
    # Something has happened since the last Save that cannot be undone.
    variable hazard 0
    # By level and name: whether the variable is an array, and its value.
    variable saved
    # The commands at the last Save, how many each namespace had, and the namespaces.
    variable known
    variable counts
    variable listed {}
    variable channels {}
    variable errors {}
    # The deepest frame that a test can see.
    variable depth 0
    variable coroutines {}
    # A command may have been made since commands were last listed. That costs more than most tests, so it waits for this.
    variable isMaking 1
    # The namespaces that hold Tcl's own commands and no variable, and the agent's.
    variable inert {::tcl::_test {}}
    # Tcl's own, which are large or change with every error. A write to env is a hazard.
    variable ignored {::env {} ::auto_index {} ::errorInfo {} ::errorCode {} ::tcl_precision {}}
}

proc ::tcl::_test::state::Hazard {args} {
    variable hazard 1
}

proc ::tcl::_test::state::Making {args} {
    variable isMaking 1
}

proc ::tcl::_test::state::Watch {} {
    # An unknown command would otherwise source the indexes within a test.
    Try {uplevel #0 auto_load_index}
    # This replaces itself at the first test.
    Try ::tcltest::FillFilesExisted
    foreach name {cd exec load socket source unload} {Trace ::$name Hazard}
    foreach name {attributes atime copy delete link mkdir mtime rename tempfile tempdir} {Trace ::tcl::file::$name Hazard}
    foreach name {export forget import path unknown} {Trace ::tcl::namespace::$name Configuring}
    foreach name {define objdefine} {Trace ::oo::$name Defining}
    foreach name {::proc ::rename ::coroutine ::zlib ::tcl::namespace::import ::tcl::namespace::ensemble} {
        Trace $name Making
    }
    Trace ::open Opening
    Trace ::interp Interp
    Trace ::package Package
    Trace ::trace Tracing
    Trace ::coroutine Coroutine
    trace add variable ::env {write unset} ::tcl::_test::state::Hazard
}

proc ::tcl::_test::state::Trace {command handler} {
    if {[namespace which $command] ne ""} {trace add execution $command enter ::tcl::_test::state::$handler}
}

proc ::tcl::_test::state::Opening {call op} {
    lassign $call - path access
    if {$path eq $::tcl::_test::eventsFile} return
    if {$access ni {{} r rb RDONLY} || [string match |* $path]} Hazard
}

proc ::tcl::_test::state::Interp {call op} {
    if {[lindex $call 1] eq "alias"} Making
    if {[lindex $call 1] ni {alias aliases children exists issafe slaves target}} Hazard
}

proc ::tcl::_test::state::Package {call op} {
    if {[lindex $call 1] in {forget ifneeded provide} && [llength $call] > 2 + ([lindex $call 1] ne "forget")} Hazard
}

# For a test with -output, tcltest replaces `puts`, and then puts it back. The test's own code is not within its frame.
proc ::tcl::_test::state::IsCapturing {} {
    set caller [expr {[::tcl::_test::RealLevel] - 2}]
    foreach level [list $caller [expr {$caller - 1}]] {
        if {$level < 1 || [lindex [::tcl::_test::RealLevel $level] 0] ni {Eval ::tcltest::Eval}} continue
        if {[uplevel #$level {::namespace current}] eq "::tcltest"} {return 1}
    }
    return 0
}

proc ::tcl::_test::state::Configuring {call op} {
    variable counts
    if {[IsCapturing]} return
    if {[lindex $call end] ni {export path unknown} && [info exists counts([uplevel 1 {::namespace current}])]} Hazard
}

proc ::tcl::_test::state::Defining {call op} {
    variable known
    if {[info exists known([uplevel 1 [list ::namespace which [lindex $call 1]]])]} Hazard
}

proc ::tcl::_test::state::Tracing {call op} {
    variable known
    variable saved
    lassign $call - action kind name
    if {$action in {info vinfo}} return
    if {$action ni {add remove}} {lassign [list variable $kind] kind name}
    if {[string match v* $kind]} {
        set name [uplevel 1 [list ::namespace which -variable [lindex [split $name (] 0]]]
        if {[info exists "saved(0 $name)"]} Hazard
    } elseif {[info exists known([uplevel 1 [list ::namespace which $name]])]} {
        Hazard
    }
}

proc ::tcl::_test::state::Coroutine {call op} {
    variable coroutines
    set name [lindex $call 1]
    if {![string match ::* $name]} {set name [string trimright [uplevel 1 {::namespace current}] :]::$name}
    lappend coroutines $name
}

proc ::tcl::_test::state::Lost {old new op} {
    variable known
    if {[IsCapturing]} return
    unset -nocomplain known($old)
    Making
    Hazard
}

proc ::tcl::_test::state::Namespaces {} {
    variable inert
    set all ::
    for {set at 0} {$at < [llength $all]} {incr at} {
        foreach child [namespace children [lindex $all $at]] {
            if {![dict exists $inert $child]} {lappend all $child}
        }
    }
    return $all
}

# Lists the namespaces in which commands are to be sought.
proc ::tcl::_test::state::WithInert {namespaces} {
    variable inert
    concat $namespaces [lrange [dict keys $inert] 1 end]
}

# Levels and names, in turn.
proc ::tcl::_test::state::Variables {namespaces} {
    variable depth
    variable ignored
    set found {}
    foreach namespace $namespaces {
        if {$namespace eq "::tcltest"} continue
        foreach name [info vars ${namespace}::*] {
            if {![dict exists $ignored $name]} {lappend found 0 $name}
        }
    }
    for {set level 1} {$level <= $depth} {incr level} {
        foreach name [uplevel #$level {::info locals}] {lappend found $level $name}
    }
    return $found
}

# False if the interpreter holds state that cannot be seen. `level` is that of the frame in which tests run.
proc ::tcl::_test::state::Save {level} {
    variable saved
    variable known
    variable counts
    variable coroutines
    variable isMaking
    variable listed
    variable depth $level
    variable channels [chan names]
    variable errors {}
    set coroutines [lmap name [lsort -unique $coroutines] {if {[namespace which $name] eq ""} continue; set name}]
    set own [list stdin stdout stderr [::tcltest::outputChannel] [::tcltest::errorChannel]]
    foreach channel $channels {if {$channel ni $own} {return 0}}
    if {[llength $coroutines] || [llength [after info]] || [llength [interp slaves]] || [llength [info loaded {}]]} {return 0}

    array unset saved
    set namespaces [Namespaces]
    if {$isMaking || $namespaces ne $listed} {
        array unset counts
        foreach namespace [WithInert $namespaces] {
            set commands [info commands ${namespace}::*]
            set counts($namespace) [llength $commands]
            foreach name $commands {
                if {[info exists known($name)]} continue
                trace add command $name {rename delete} ::tcl::_test::state::Lost
                set known($name) {}
            }
        }
        set listed $namespaces
        set isMaking 0
    }
    foreach {level name} [Variables $namespaces] {
        upvar #$level $name value
        if {[llength [trace info variable value]]} {return 0}
        if {[array exists value]} {
            set "saved($level $name)" [list 1 [array get value]]
        } elseif {[info exists value]} {
            set "saved($level $name)" [list 0 $value]
        }
    }
    foreach name {::errorInfo ::errorCode} {if {[info exists $name]} {lappend errors $name [set $name]}}
    variable hazard 0
    return 1
}

# What is new or different since Save: variables, commands, namespaces, channels and timers, each in a fixed order.
proc ::tcl::_test::state::Changes {} {
    variable saved
    variable known
    variable counts
    variable channels
    variable isMaking
    variable listed
    lassign {} variables commands added opened
    set namespaces [Namespaces]
    set searched [expr {$isMaking || $namespaces ne $listed ? [WithInert $namespaces] : {}}]
    foreach namespace $searched {
        set all [info commands ${namespace}::*]
        if {![info exists counts($namespace)]} {
            lappend added $namespace
        } elseif {[llength $all] == $counts($namespace)} {
            continue
        }
        foreach name $all {
            if {[info exists known($name)]} continue
            lappend commands [list $name [expr {[llength [info procs $name]] ? [list [info args $name] [info body $name]] : {}}]]
        }
    }
    if {[llength $searched] && [llength $searched] - [llength $added] != [array size counts]} Hazard
    if {![llength $commands]} {set isMaking 0}

    set remaining 0
    foreach {level name} [Variables $namespaces] {
        upvar #$level $name value
        if {![info exists value]} continue
        set isArray [array exists value]
        if {$isArray} {set now [array get value]} else {set now $value}
        if {[info exists "saved($level $name)"]} {
            incr remaining
            lassign [set "saved($level $name)"] wasArray before
            if {$isArray == $wasArray && $now eq $before} continue
            if {$isArray && $wasArray && [lsort -stride 2 $now] eq [lsort -stride 2 $before]} continue
        }
        if {$isArray} {set now [lsort -stride 2 $now]}
        lappend variables [list "$level $name" $isArray $now]
    }
    foreach key [expr {$remaining == [array size saved] ? {} : [array names saved]}] {
        Link $key value
        if {![info exists value]} {lappend variables [list $key]}
    }

    foreach channel [chan names] {if {$channel ni $channels} {lappend opened $channel}}
    if {[llength [chan names]] - [llength $opened] != [llength $channels]} Hazard
    list [lsort -index 0 $variables] [lsort -index 0 $commands] [lsort $added] [lsort $opened] [after info]
}

proc ::tcl::_test::state::Link {key alias} {
    set space [string first " " $key]
    uplevel 1 [list upvar #[string range $key 0 $space-1] [string range $key $space+1 end] $alias]
}

# Whether two runs have changed the same, but for the numbers that Tcl gives to objects and timers.
proc ::tcl::_test::state::AreAlike {one other} {
    set numbered {(::oo::Obj|after#)\d+}
    expr {$one eq $other || [regsub -all $numbered $one {\1}] eq [regsub -all $numbered $other {\1}]}
}

# False unless all is as it was at Save.
proc ::tcl::_test::state::Undo {changes} {
    variable saved
    variable hazard
    variable errors
    if {$hazard} {return 0}
    lassign $changes variables commands namespaces opened timers
    set isPlain [expr {![llength $commands] && ![llength $namespaces] && ![llength $opened] && ![llength $timers]}]
    if {!$isPlain} {
        foreach command $commands {catch {rename [lindex $command 0] {}}}
        foreach namespace $namespaces {catch {namespace delete $namespace}}
        foreach channel $opened {catch {close $channel}}
        foreach timer [after info] {after cancel $timer}
        # A destructor may have changed more.
        set rest [Changes]
        if {[concat {*}[lrange $rest 1 end]] ne ""} {return 0}
        set variables [lindex $rest 0]
    }
    foreach change $variables {
        set key [lindex $change 0]
        Link $key value
        if {[llength [trace info variable value]]} {return 0}
        unset -nocomplain value
        if {![info exists saved($key)]} continue
        lassign $saved($key) wasArray before
        if {$wasArray} {array set value $before} else {set value $before}
    }
    foreach {name content} $errors {set $name $content}
    expr {!$hazard}
}

# This file is loaded before the program starts.
apply {{} {
    variable inert
    foreach parent {::tcl ::oo} {
        foreach child [namespace children $parent] {
            if {![llength [info vars ${child}::*]] && [regexp {^(::oo::|::tcl::[a-z]+$)} $child]} {dict set inert $child {}}
        }
    }
    # Packages keep variables below these.
    set inert [dict remove $inert ::tcl::chan ::tcl::clock ::tcl::mathfunc]
} ::tcl::_test::state}
