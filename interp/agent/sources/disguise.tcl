# Hides the counters from `info`, so that an instrumented program sees its own source.
# Loaded with the first instrumented file, or in a main interpreter at its start. The patterns mirror the text that instrument.ts writes.

namespace eval ::tcl::_test::disguise {
    namespace path ::tcl::_test
    # The real path of each copy.
    variable originals
    # How many stand-ins for `source` are running.
    variable sourcing 0
    variable opening {::(?:tcl::_u|tcl::namespace::upvar|namespace upvar) ::tcl(?: _hits \^_|::_v(?: [0-9]+ \^_[0-9]+)+);|::tcl::_test::[a-z]+::[A-Za-z]+(?: [0-9]+)+;}
    variable counter {::tcl::(?:(?:_h|dict::incr) (?:\^_|::tcl::_hits) |_i \^_)[0-9]+;}
    variable empty {::tcl::dict::create;}
    variable wrapped {}
}

proc ::tcl::_test::disguise::Cover {copy original} {
    variable originals
    set originals($copy) $original
    set originals([file normalize $copy]) $original
}

proc ::tcl::_test::RealPath {path} {
    expr {[info exists disguise::originals($path)] ? $disguise::originals($path) : $path}
}

proc ::tcl::_test::disguise::HasCounters {text} {
    expr {[string first ^_ $text] >= 0 || [string first _hits $text] >= 0}
}

proc ::tcl::_test::Original {text} {
    if {![disguise::HasCounters $text]} {return $text}
    namespace upvar disguise opening opening counter counter empty empty
    regsub -all $opening $text {} text
    regsub -all "(?: else| default)? \\{${counter}(?:$empty;)?\\}|\\\[$counter$empty\\\]" $text {} text
    regsub -all "\\{$counter;(\[^{}\]*)\\}" $text {\1} text
    regsub -all "${counter}(?:$empty|;)?" $text {}
}

# Replaces the commands behind `info` subcommands by procs that pass their results through a filter. Each row has a
# command, its usage, its filter, and a script that may answer first.
# An alias would show in `interp aliases`, and go when a program clears those.
proc ::tcl::_test::disguise::Wrap {rows} {
    variable wrapped
    set steps {}
    foreach {command usage filter shortcut} $rows {
        if {$command in $wrapped || [namespace which $command] eq ""} continue
        set real ::tcl::_test::disguise::real[llength $wrapped]
        lappend wrapped $command
        set body [string map [list @real $real @usage [list $usage] @filter [namespace which $filter]] {
            if {[catch {uplevel 1 [list @real {*}$args]} result]} {
                return {*}[::tcl::_test::disguise::Refusal @real @usage $args]
            }
            @filter $result
        }]
        lappend steps [list rename $command $real] [list proc $command args $shortcut$body]
    }
    # After a rename, Tcl would compile the rest of this proc again.
    foreach step $steps {{*}$step}
}

# The arguments of the `return` that raises the real command's error.
proc ::tcl::_test::disguise::Refusal {real usage words} {
    # A compiled call, as the program's would have been, has an error code of its own.
    catch {uplevel 2 "[list $real {*}$words]\n"} result options
    list -code error -errorcode [dict get $options -errorcode] [string map [list $real $usage] $result]
}

proc ::tcl::_test::disguise::OriginalWords {words} {
    if {![HasCounters $words]} {return $words}
    set originals {}
    foreach word $words {lappend originals [Original $word]}
    return $originals
}

# Only these commands make a level and have a script among their words. Other words may be huge.
proc ::tcl::_test::disguise::OriginalCall {call} {
    # The space makes it a copy, so the name itself still knows its command.
    set name "[lindex $call 0] "
    if {$name ni {{apply } {::apply } {namespace } {::namespace }} && [string first oo:: $name] < 0
            && [string first snit:: $name] < 0 && [string first itcl:: $name] < 0} {
        return $call
    }
    OriginalWords $call
}

proc ::tcl::_test::disguise::OwnVariables {names} {
    lsearch -all -inline -not -glob $names ^_*
}

# Whether a frame is one of those that the stand-in for `source` adds.
proc ::tcl::_test::disguise::IsAdded {frame} {
    variable originals
    if {[dict exists $frame file]} {return [IsOurs [dict get $frame file]]}
    set command [dict get $frame cmd]
    expr {[string is list $command] && [info exists originals([lindex $command end])]}
}

# Becomes `info frame`, and then runs in that command's namespace.
proc ::tcl::_test::disguise::Frame {args} {
    set sourcing $::tcl::_test::disguise::sourcing
    set real ::tcl::_test::disguise::realFrame
    set depth [expr {[$real] - 1}]
    set visible {}
    if {$sourcing} {
        for {set at 1} {$at <= $depth} {incr at} {
            if {![::tcl::_test::disguise::IsAdded [$real $at]]} {lappend visible $at}
        }
        set depth [llength $visible]
    }
    if {![llength $args]} {return $depth}
    set at [lindex $args 0]
    if {[llength $args] > 1 || ![string is integer -strict $at]} {
        catch {$real {*}$args} message options
        return -code error -errorcode [dict get $options -errorcode] [string map [list $real {info frame}] $message]
    }
    if {$at <= 0} {incr at $depth}
    if {$at < 1 || $at > $depth} {
        set code [expr {[info tclversion] eq "8.5" ? "NONE" : [list TCL LOOKUP LEVEL {*}$args]}]
        return -code error -errorcode $code "bad level \"[lindex $args 0]\""
    }
    if {$sourcing} {set at [lindex $visible $at-1]}
    set frame [uplevel 1 [list $real $at]]
    if {[dict exists $frame file]} {dict set frame file [::tcl::_test::RealPath [dict get $frame file]]}
    foreach key {cmd lambda} {
        if {[dict exists $frame $key]} {dict set frame $key [::tcl::_test::Original [dict get $frame $key]]}
    }
    return $frame
}

proc ::tcl::_test::disguise::WrapItcl {args} {
    if {![namespace exists ::itcl::builtin::Info]} return
    Wrap {
        ::itcl::builtin::Info::body {info body} Original {}
        ::itcl::builtin::Info::function {info function} Original {}
        ::itcl::builtin::Info::variable {info variable} Original {}
    }
}

namespace eval ::tcl::_test::disguise {
    # tcltest asks for `info level 0` a dozen times in each test.
    Wrap {
        ::tcl::info::level {info level} OriginalCall {
            if {[llength $args] == 1 && [lindex $args 0] eq "0" && [::tcl::_test::RealLevel] > 1} {
                set call [::tcl::_test::RealLevel -1]
                if {[llength $call] == 1} {return $call}
                return [::tcl::_test::disguise::OriginalCall $call]
            }
            if {![llength $args]} {return [expr {[::tcl::_test::RealLevel] - 1}]}
        }
        ::tcl::info::body {info body} Original {}
        ::tcl::info::vars {info vars} OwnVariables {}
        ::oo::InfoClass::definition {info class definition} OriginalWords {}
        ::oo::InfoClass::constructor {info class constructor} OriginalWords {}
        ::oo::InfoClass::destructor {info class destructor} Original {}
        ::oo::InfoObject::definition {info object definition} OriginalWords {}
    }
    rename ::tcl::info::frame ::tcl::_test::disguise::realFrame
    rename Frame ::tcl::info::frame
    WrapItcl
    On sourced ::tcl::_test::disguise::WrapItcl
}
