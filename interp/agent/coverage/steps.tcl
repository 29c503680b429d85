# The trace engine: counts each command of a measured file as Tcl steps into it and out of it.
# The source runs as it is. The runner works out statements and branches from these counts.

namespace eval ::tcl::_test::steps {
    namespace path ::tcl::_test
    # The runner's number for each measured file, by the path that frames give.
    variable files
    # By {what file line command}: in, out (with no error or jump), call (of the proc that the command made), load.
    variable counts {}
    # The commands that have been entered and not left.
    variable open
    # The levels whose running command has made a tail call, and the commands that wait for theirs to start.
    variable tailcalled
    variable continuing
}

# A step trace lasts until its command returns, and this one never does.
proc ::tcl::_test::steps::Hold {} {
    yield
}

proc ::tcl::_test::steps::Loading {path notes} {
    variable files
    set id [dict get $notes coverage/steps]
    set files($path) $id
    Count load [list $id 0 {}]
}

proc ::tcl::_test::steps::Count {what place} {
    variable counts
    dict incr counts [list $what {*}$place]
    if {$::tcl::_test::eager} Flush
}

# The place of the command that a step trace was called for, or nothing if that is not in a measured file.
# Tcl loses the line of a body within an expression, among others. Such a command gets minus that of the one around it.
# A constructor or destructor has no file, so it goes by its name. `level` is set to the level that the command is at.
proc ::tcl::_test::steps::Place {depth levelVariable} {
    variable files
    upvar 1 $levelVariable level
    set frame [RealFrame [incr depth -2]]
    set level [list [info coroutine] [expr {[RealLevel] - ([dict exists $frame level] ? [dict get $frame level] : 0)}]]
    set command [string range [dict get $frame cmd] 0 399]
    set sign 1
    while {![dict exists $frame file]} {
        if {[dict exists $frame class] && [regexp {^<(.*structor)>$} [dict get $frame method] -> member]} {
            return [list "[dict get $frame class] $member" [expr {$sign * [dict get $frame line]}] $command]
        }
        if {$depth == 1 || [dict get $frame type] ne "eval" && ![dict exists $frame lambda]} return
        set frame [RealFrame [incr depth -1]]
        set sign -1
    }
    set path [dict get $frame file]
    # A frame keeps the last link of a path.
    if {![info exists files($path)]} {
        set real [Resolve $path [Setting sources folders]]
        set files($path) [expr {[info exists files($real)] ? $files($real) : ""}]
    }
    if {$files($path) eq ""} return
    list $files($path) [expr {$sign * [dict get $frame line]}] $command
}

# The constructor of oo::class runs oo::define from the place of its caller, and at another level.
proc ::tcl::_test::steps::IsMadeByTclOO {command place} {
    expr {[string match {::oo::define *} $command] && [string match next* [lindex $place 2]]}
}

# An ensemble, an alias or `unknown` steps again within the same command, so only the outermost step counts.
proc ::tcl::_test::steps::In {command op} {
    variable open
    variable continuing
    set place [Place [RealFrame] level]
    if {![llength $place] || [IsMadeByTclOO $command $place]} return
    set key [list $level $place]
    if {[info exists continuing($key)]} {
        unset continuing($key)
    } elseif {[incr open($key)] == 1} {
        Count in $place
    }
}

proc ::tcl::_test::steps::Out {command code result op} {
    variable open
    variable tailcalled
    variable continuing
    set place [Place [RealFrame] level]
    set goesOn [expr {[info exists tailcalled($level)] && $code == 0}]
    unset -nocomplain tailcalled($level)
    if {$code == 2 && [lindex $command 0] in {tailcall ::tailcall}} {
        set tailcalled([lreplace $level 1 1 [expr {[lindex $level 1] - 1}]]) 1
    }
    if {![llength $place] || [IsMadeByTclOO $command $place]} return
    set key [list $level $place]
    # Tcl steps out of a proc, and then into its tail call from the same place.
    if {$goesOn} {return [set continuing($key) 1]}
    if {![info exists open($key)] || [incr open($key) -1] > 0} return
    unset open($key)
    if {$code != 0} return
    Count out $place
    if {[lindex $command 0] ni {proc ::proc} || [llength $command] != 4} return
    set name [uplevel 1 [list ::namespace which [lindex $command 1]]]
    if {$name ne ""} {trace add execution $name enter [list ::tcl::_test::steps::Called $place {*}[Arity [lindex $command 2]]]}
}

proc ::tcl::_test::steps::Arity {parameters} {
    set most [llength $parameters]
    if {[lindex $parameters end 0] eq "args"} {
        set most Inf
        set parameters [lrange $parameters 0 end-1]
    }
    while {[llength [lindex $parameters end]] == 2} {set parameters [lrange $parameters 0 end-1]}
    list [llength $parameters] $most
}

# A call with the wrong number of arguments never reaches the body.
proc ::tcl::_test::steps::Called {place least most command op} {
    set given [expr {[llength $command] - 1}]
    if {$given >= $least && $given <= $most} {Count call $place}
}

proc ::tcl::_test::steps::Send {} {
    variable counts
    dict for {key count} $counts {Emit step $count {*}$key}
    set counts {}
}

# Only for the interpreter that the user chose. Any other that lacks coroutines runs unmeasured, with a warning.
proc ::tcl::_test::steps::Refuse {} {
    set message "--engine trace needs Tcl 8.6 or later, and this is [info patchlevel], so the file was not run"
    Emit error $message $message
    Try {puts stderr $message}
    exit 1
}

namespace eval ::tcl::_test::steps {
    if {[namespace which ::coroutine] ne ""} {
        trace add execution Hold enterstep ::tcl::_test::steps::In
        trace add execution Hold leavestep ::tcl::_test::steps::Out
        coroutine holder Hold
    } else {
        On ready ::tcl::_test::steps::Refuse
    }
    On source ::tcl::_test::steps::Loading
    On flush ::tcl::_test::steps::Send
}
