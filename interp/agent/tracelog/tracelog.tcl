# `tcl-test trace`: sends each proc's entry and exit as it happens, so that a kill loses nothing.
# runner/measure/tracelog/trace-stacks.ts pairs them up.

::tcl::_test::Load core/frames

namespace eval ::tcl::_test::tracelog {
    namespace path {::tcl::_test ::tcl::_test::frames}
    # Nothing is logged before the script starts, nor while an event is being sent.
    variable isBusy 1
    # The microseconds that logging has taken.
    variable overhead 0
    # Events since the runner last caught up.
    variable ahead 0
    variable width [Setting tracelog width]
    # What the last `tailcall` is about to call, and from where.
    variable tail {}
    # Tcl's own workings, and what they offer to programs. A filter may ask for any of them.
    variable internal {^::(?:(?:tcl|tcltest|msgcat|oo|itcl|pkg|tk|ttk|auto_mkindex_parser)::|(?:auto_(?:load|load_index|qualify|import|execok|reset)|tclLog|tclPkg(?:Unknown|Setup)|tclInit|tcl_findLibrary)$)}
    variable offered {^::(?:tcl::(?:mathfunc::|clock::(?:format|scan|add)$)|tcltest::test$)}
    # The procs that Tcl had before the program began.
    variable builtIn [info procs ::*]
}

proc ::tcl::_test::tracelog::Matches {key name} {
    foreach pattern [Setting tracelog $key] {
        foreach form [list $name [string range $name 2 end] [namespace tail $name] [lindex [split $name] end]] {
            if {[string match $pattern $form]} {return 1}
        }
    }
    return 0
}

proc ::tcl::_test::tracelog::IsInternal {name} {
    variable internal
    variable offered
    variable builtIn
    expr {$name in $builtIn || [regexp $internal $name] && ![regexp $offered $name]}
}

proc ::tcl::_test::tracelog::IsWanted {name} {
    if {[string match ::tcl::_test::* $name] || [Matches skip $name]} {return 0}
    expr {[llength [Setting tracelog filter]] ? [Matches filter $name] : ![IsInternal $name]}
}

proc ::tcl::_test::tracelog::Follow {name} {
    if {![IsWanted $name]} return
    trace add execution $name enter [list ::tcl::_test::tracelog::Guarded Entered $name [info args $name]]
    trace add execution $name leave [list ::tcl::_test::tracelog::Guarded Left $name]
    trace add command $name delete [list ::tcl::_test::tracelog::Deleted $name]
}

proc ::tcl::_test::tracelog::FollowExisting {} {
    foreach name [AllProcs] {
        # What ::tcl offers so far only loads the real thing, and replaces itself.
        if {![string match ::tcl::* $name] || [IsInternal $name]} {Follow $name}
    }
}

proc ::tcl::_test::tracelog::Defined {name body depth} {
    variable builtIn
    variable overhead
    set began [::tcl::clock::microseconds]
    set builtIn [lsearch -all -inline -not -exact $builtIn $name]
    Follow $name
    incr overhead [expr {[::tcl::clock::microseconds] - $began}]
}

# Tcl runs no leave trace for a proc that is deleted or replaced while it runs. Its locals tell when it ends.
proc ::tcl::_test::tracelog::Deleted {name current args} {
    for {set level 1} {$level < [RealLevel]} {incr level} {
        if {[namespace tail [lindex [RealLevel $level] 0]] ne [namespace tail $current]} continue
        if {[string trimright [uplevel #$level ::tcl::namespace::current] :] ne [namespace qualifiers $current]} continue
        uplevel #$level [list ::tcl::_test::trace add variable _tcl_test_end unset [list ::tcl::_test::tracelog::Guarded Vanished $name]]
    }
}

proc ::tcl::_test::tracelog::Vanished {depth name args} {
    Log trace-leave call $name Inf lost
}

# Every trace comes through here. The handler gets the frame of the traced command, then the trace's own words.
# What a leave trace returns is the result that the next one is given.
proc ::tcl::_test::tracelog::Guarded {handler args} {
    variable isBusy
    variable overhead
    variable now
    variable level
    set depth [RealFrame]
    if {!$isBusy} {
        set isBusy 1
        set now [::tcl::clock::microseconds]
        Survey [incr depth -2] [set level [expr {[RealLevel] - 1}]]
        if {[Try [list $handler $depth {*}$args] message] == 1} {Emit fault $message}
        incr overhead [expr {[::tcl::clock::microseconds] - $now}]
        set isBusy 0
    }
    lindex $args end-1
}

proc ::tcl::_test::tracelog::Log {type kind name depth args} {
    variable now
    variable overhead
    variable ahead
    set coroutine [expr {[namespace which ::tcl::info::coroutine] eq "" ? "" : [::tcl::info::coroutine]}]
    Emit $type $kind $name $coroutine $depth $now $overhead {*}$args
    if {[incr ahead] >= 5000 && $type eq "trace-leave"} CatchUp
}

# Waits until the runner has written the log so far.
proc ::tcl::_test::tracelog::CatchUp {args} {
    variable ahead
    if {$ahead > 0} {Ask trace-catch-up}
    set ahead 0
}

proc ::tcl::_test::tracelog::Printing {depth words op} {
    set rest [lsearch -all -inline -not -exact [lrange $words 1 end-1] -nonewline]
    if {$rest in {{} stdout stderr}} CatchUp
}

proc ::tcl::_test::tracelog::Cut {text} {
    variable width
    # Not by `expr`, which would respell a number.
    if {$width > 0 && [string length $text] > $width} {return "[string range $text 0 $width-1]\u2026"}
    return $text
}

# The body that a frame is in. A file that the agent sources, as it does in a host, is in none.
proc ::tcl::_test::tracelog::Running {frame} {
    if {[dict exists $frame proc]} {
        return [expr {[string match ::tcl::_test::* [dict get $frame proc]] ? "" : [dict get $frame proc]}]
    }
    foreach owner {class object} {
        if {![dict exists $frame $owner]} continue
        return "[dict get $frame $owner] [string trim [dict get $frame method] <>]"
    }
}

# Whether a frame that has a file is in the program, rather than in Tcl's library or in the agent.
proc ::tcl::_test::tracelog::IsProgram {frame} {
    set file [dict get $frame file]
    expr {
        ![IsOurs $file] && ![string match $::tcl::_test::folder/* $file] && [string first [info library]/ $file] != 0
        && ![regexp {/(?:pkgIndex\.tcl|tclIndex|(?:tcltest|msgcat)-[0-9.]+\.tm)$} $file]
    }
}

# How many lines into a command the command of a frame is written, or nothing if it is not written there.
proc ::tcl::_test::tracelog::LinesInto {outer frame} {
    set inner [dict get $frame cmd]
    for {set at 0} {[set at [string first $inner $outer $at+1]] > 0} {} {
        set before [string range $outer 0 $at-1]
        set lines [regexp -all \n $before]
        set around [string index [string trimright $before " \t"] end][string index $outer $at+[string length $inner]]
        if {$lines >= [dict get $frame line] - 1 && [regexp {^[\n;\[\{"][\s;\]\}"]$} $around]} {return $lines}
    }
}

# The file and line of a frame's command. Tcl knows none for a script that was handed to `uplevel`, such as a test's
# body, so that is looked for in the commands around it. Failing that, the nearest of them has to do.
proc ::tcl::_test::tracelog::Place {depth} {
    set own [Frame $depth]
    set nearest {}
    for {set at $depth} {$at > 0 && ($at > $depth - 12 || ![llength $nearest])} {incr at -1} {
        set frame [Frame $at]
        if {[dict get $frame type] eq "proc"} break
        if {![dict exists $frame file] || ![IsProgram $frame]} continue
        set place [list [dict get $frame file] [dict get $frame line]]
        if {$at == $depth} {return $place}
        if {![llength $nearest]} {set nearest $place}
        if {[dict get $own type] ne "eval" || [dict get $frame line] < 1} break
        if {[set lines [LinesInto [dict get $frame cmd] $own]] ne ""} {
            return [lreplace $place 1 1 [expr {[lindex $place 1] + $lines}]]
        }
    }
    expr {[llength $nearest] ? $nearest : "{} {}"}
}

# Whether a frame belongs to `unknown` or to Tcl's own procs. One that has replaced itself has lost its name.
proc ::tcl::_test::tracelog::IsInLibrary {depth} {
    set frame [Frame $depth]
    if {[dict exists $frame file] && [IsProgram $frame]} {return 0}
    if {[set name [Running $frame]] ne ""} {return [regexp {^::(?:unknown$|tcl::(?!mathfunc))} $name]}
    expr {[dict exists $frame file] || [string match ::tcl::clock::* [dict get $frame cmd]]}
}

# The file and line of a call, and its text. An auto-loaded proc is first called from within Tcl's library.
proc ::tcl::_test::tracelog::Site {depth} {
    while {$depth > 0 && [IsInLibrary $depth]} {incr depth -1}
    if {$depth < 1} {return {{} {} {}}}
    list {*}[Place $depth] [Cut [dict get [Frame $depth] cmd]]
}

# By the time that its target starts, a `tailcall` has left no frame.
proc ::tcl::_test::tracelog::Tailcalling {depth words op} {
    variable tail [list [lrange $words 1 end] [Site $depth] [Running [Frame $depth]]]
}

proc ::tcl::_test::tracelog::Entered {depth name parameters words op {skipped 1}} {
    variable tail
    lassign $tail target site
    if {![llength $tail] || [list {*}$target] ne [list {*}$words]} {set site [Site $depth]}
    set tail {}
    set fields {}
    set values [lrange $words $skipped end]
    set last [expr {[llength $parameters] - 1}]
    for {set at 0} {$at < [llength $values]} {incr at} {
        set parameter [lindex $parameters $at 0]
        if {$at > $last || $at == $last && $parameter eq "args"} {
            lappend fields $parameter [Cut [lrange $values $at end]]
            break
        }
        lappend fields $parameter [Cut [lindex $values $at]]
    }
    Log trace-enter call $name $depth {*}$site {*}$fields
}

proc ::tcl::_test::tracelog::Left {depth name words code result op} {
    variable tail
    if {$code == 0 && [lindex $tail 2] eq $name} {
        set code tailcall
        lset tail 2 {}
    }
    Ended call $name $depth $code $result
}

# Whether the traced command runs at global level, or a filter may hide the procs around it.
proc ::tcl::_test::tracelog::IsOutermost {} {
    variable level
    expr {$level == 0 || [llength [Setting tracelog filter]] || [llength [Setting tracelog skip]]}
}

proc ::tcl::_test::tracelog::Ended {kind name depth code result} {
    Log trace-leave $kind $name $depth $code [Cut $result]
    # tclsh may be about to print this error, unless a logged call is still to end.
    if {$code eq "1" && [Setting tracelog isShared] && [IsOutermost]} CatchUp
}

proc ::tcl::_test::tracelog::Start {} {
    variable isBusy 0
    variable isScript
    upvar #0 ::tcl::_test::job job
    if {![Setting tracelog steps]} return
    Load tracelog/steps
    if {$isScript && [namespace which ::coroutine] eq "" && [dict get $job launch] eq "direct"} {
        RunScript [dict get $job script]
        exit 0
    }
}

# A host is given the launcher in place of the script, and may take no arguments.
proc ::tcl::_test::tracelog::GiveArguments {} {
    if {[dict get $::tcl::_test::job launch] eq "none"} {set ::argc [llength [set ::argv [Setting tracelog arguments]]]}
}

namespace eval ::tcl::_test::tracelog {
    FollowExisting
    ::tcl::_test::tcl85::ShareWithImports {::tcl::_test::tracelog::Guarded [EL]*}
    On defined ::tcl::_test::tracelog::Defined
    if {[namespace which ::tailcall] ne ""} {
        trace add execution ::tailcall enter {::tcl::_test::tracelog::Guarded Tailcalling}
    }
    if {[namespace which ::oo::class] ne ""} {Load tracelog/methods}
    if {[Setting tracelog isShared]} {trace add execution ::puts enter {::tcl::_test::tracelog::Guarded Printing}}
    variable isScript [expr {$::tcl::_test::interp eq "main" && [Ask trace-is-first]}]
    if {$isScript} {
        On ready ::tcl::_test::tracelog::GiveArguments
        On start ::tcl::_test::tracelog::Start
    } else {
        Start
    }
}
