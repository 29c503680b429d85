# The call graph: counts each call of a followed body by its route, the commands that were running at the time.
# runner/measure/calls/callers.ts turns a route into a caller and a call site.
#
# An instrumented body starts with `Called`. Any other proc that a followed file defines gets an enter trace,
# for which Tcl spells out the whole call. A body is known by its number in the first case, else by its name.

::tcl::_test::Load core/frames
::tcl::_test::Load calls/tail

namespace eval ::tcl::_test::calls {
    namespace path {::tcl::_test ::tcl::_test::frames}
    namespace upvar ::tcl::_test::frames shaky shaky
    # Calls since they were last sent, by route and body.
    variable counts
    # The number of each route.
    variable routes
    variable lastRoute 0
    # The commands seen on one line of a script, by that line and the rest of the route; and how many to tell apart.
    variable texts
    variable mostTexts 20
    # The routes that the runner has yet to hear of.
    variable news {}
    # The key in `counts` for a call that one frame is enough to place, by that frame.
    variable shortcuts
    # The body behind each name that a frame may have for one.
    variable bodies
    # The line of each body's prologue, as frames count it. Snit puts lines of its own before it.
    variable firstLines
    # Whether each file is followed.
    variable followed
    # How many frames past an `uplevel` to look for the command that holds its script.
    variable reach 8
}

# This runs on every call, so the way to a shortcut is written out here, and again in Entered.
proc ::tcl::_test::calls::Called {body} {
    variable counts
    variable shortcuts
    variable tail
    variable shaky
    set depth [RealFrame]
    set place {}
    if {[llength $tail] && [info exists ::tcl::_test::calls::firstLines($body)] && [RealLevel] > 1} {
        if {[CountTail $body [expr {[RealLevel] - 2}] [lindex [RealLevel -1] 0]]} return
    }
    if {$depth > 2 && ![llength $tail] && ![dict size $shaky]} {
        lassign [RealFrame -2] - type - line - first - second - third
        if {$type ne "eval" && [info exists shortcuts([set place "$body $line $first $second $third"])]} {
            incr counts($shortcuts($place))
            return
        }
    }
    variable firstLines
    variable bodies
    # A body that was taken apart and run as a plain script is no call.
    if {[set level [expr {[RealLevel] - 2}]] < 0} return
    set own [RealFrame -1]
    set bodies([Identity $own]) $body
    set firstLines($body) [dict get $own line]
    if {[llength $tail] && [CountTail $body $level [lindex [RealLevel -1] 0]]} return
    Count $body [incr depth -2] $level $place
}

# Under the trace engine each `if` and `expr` has a frame, so a trace takes the depth before it enters one.
proc ::tcl::_test::calls::Entered {name words op} {
    variable counts
    variable shortcuts
    variable tail
    variable shaky
    set depth [RealFrame]
    incr depth -2
    set place {}
    if {[llength $tail] && [CountTail $name [expr {[RealLevel] - 1}] [lindex $words 0]]} return
    if {$depth > 0 && ![dict size $shaky]} {
        lassign [RealFrame $depth] - type - line - first - second - third
        if {$type ne "eval" && [info exists shortcuts([set place "$name $line $first $second $third"])]} {
            incr counts($shortcuts($place))
            return
        }
    }
    Count $name $depth [expr {[RealLevel] - 1}] $place
}

# Counts a call that the command at this frame and level has made, and gives its place a shortcut if it can have one.
proc ::tcl::_test::calls::Count {body depth level place} {
    variable counts
    variable shortcuts
    set key [list [Route $depth $level] $body]
    if {$place ne "" && !$::tcl::_test::eager && [IsPlaced [Frame $depth]]} {set shortcuts($place) $key}
    incr counts($key)
    if {$::tcl::_test::eager} Send
    return
}

proc ::tcl::_test::calls::IsFollowed {file} {
    variable followed
    if {![info exists followed($file)]} {
        set real [expr {[IsOurs $file] ? "" : [Resolve [RealPath $file] [Setting calls folders]]}]
        set followed($file) [expr {$real ne "" && [Ask calls-follows $real]}]
    }
    return $followed($file)
}

# Whether a frame alone tells where its command is written.
proc ::tcl::_test::calls::IsPlaced {frame} {
    if {[dict exists $frame file]} {return [IsFollowed [dict get $frame file]]}
    expr {[dict get $frame type] eq "proc" && [BodyOf [Name $frame]] ne ""}
}

proc ::tcl::_test::calls::Name {frame} {
    if {[dict exists $frame proc]} {return [dict get $frame proc]}
    dict remove $frame type line file cmd level
}

# What a frame calls the body that it runs in. The frame's level must count from this proc's caller.
proc ::tcl::_test::calls::Identity {frame} {
    set name [Name $frame]
    # Tcl has no name for the proc of an Itcl class.
    if {$name eq "" && [dict get $frame type] eq "proc" && [dict exists $frame level]} {
        return [NameAt [expr {[RealLevel] - 1 - [dict get $frame level]}]]
    }
    return $name
}

proc ::tcl::_test::calls::BodyOf {identity} {
    variable bodies
    expr {$identity ne "" && [info exists bodies($identity)] ? $bodies($identity) : ""}
}

# The number of the route that leads outward from a frame, to a command of a followed file.
proc ::tcl::_test::calls::Route {from level} {
    variable routes
    variable reach
    set steps {}
    set last 1
    Survey $from $level
    for {set at $from} {$at >= $last} {incr at -1} {
        set frame [Frame $at]
        set type [dict get $frame type]
        if {$type eq "unknown"} {
            lappend steps [list unknown {} 0 [BodyOf [NameAt $level]] 1 {}]
            break
        }
        set body [BodyOf [Identity $frame]]
        set file [expr {[dict exists $frame file] ? [dict get $frame file] : ""}]
        if {$file ne "" && ![IsFollowed $file]} {
            if {![IsNamed $body]} continue
            lassign {proc {}} type file
        }
        # Under `uplevel` a frame has no level: its body is running someone else's script.
        set isOwn [dict exists $frame level]
        lappend steps [list $type $file [dict get $frame line] $body $isOwn [string range [dict get $frame cmd] 0 99]]
        if {$file eq "" && ($type ne "proc" || $body eq "")} continue
        if {$isOwn || [llength $steps] == 1} break
        if {$last == 1} {set last [expr {max(1, $at - $reach)}]}
    }
    if {![info exists routes($steps)] && ![info exists routes([set steps [WithoutData $steps]])]} {AddRoute $steps}
    return $routes($steps)
}

# A script that is built from data reads differently each time, and no file has its text. This leaves such text out.
proc ::tcl::_test::calls::WithoutData {steps} {
    variable texts
    variable mostTexts
    for {set at [expr {[llength $steps] - 1}]} {$at >= 0} {incr at -1} {
        lassign [lindex $steps $at] type - line - - command
        if {$type ne "eval"} continue
        upvar 0 texts([list $line [lrange $steps $at+1 end]]) seen
        if {$command in [lappend seen]} continue
        if {[llength $seen] < $mostTexts} {lappend seen $command} else {lset steps $at end {}}
    }
    return $steps
}

proc ::tcl::_test::calls::AddRoute {steps} {
    variable routes
    variable lastRoute
    variable firstLines
    variable news
    set fields [set routes($steps) [incr lastRoute]]
    foreach step $steps {
        lassign $step type file line body isOwn command
        if {$type eq "proc" && [info exists firstLines($body)]} {incr line [expr {1 - $firstLines($body)}]}
        lappend fields $type [RealPath $file] $line $body $isOwn $command
    }
    lappend news $fields
}

proc ::tcl::_test::calls::Defined {name script depth} {
    variable bodies
    # A prologue within braces belongs to a proc that this one defines.
    set at [string first "::tcl::_test::calls::Called " $script]
    if {$at >= 0 && [info complete [string range $script 0 $at-1]]} return
    unset -nocomplain bodies($name)
    # These may be defined from C, or through a host's own `source`, and then no frame names their file.
    if {[regexp {^::(tcl|tcltest|msgcat|itcl|tk|ttk)::(?!mathfunc)} $name]} return
    # Snit's methods are reached through ensembles, whose words a trace would drop from a `wrong # args` message.
    if {[string match *::Snit_* $name]} return
    if {![IsNamed $name] && ![IsWrittenInFollowed $depth]} return
    set bodies($name) $name
    trace add execution $name enter [list ::tcl::_test::calls::Entered $name]
}

# Whether --api names a proc. It is then followed wherever it was written, as in a host's own scripts.
proc ::tcl::_test::calls::IsNamed {name} {
    foreach pattern [Setting calls patterns] {
        if {[string match $pattern $name]} {return 1}
    }
    return 0
}

# Whether the nearest command that has a file, from this frame outward, is in a followed one.
proc ::tcl::_test::calls::IsWrittenInFollowed {from} {
    for {set at $from} {$at > 0} {incr at -1} {
        set frame [Frame $at]
        if {[dict exists $frame file] && ![string match ::tcltest::* [Name $frame]]} {
            return [IsFollowed [dict get $frame file]]
        }
    }
    return 0
}

proc ::tcl::_test::calls::Send {} {
    variable counts
    variable news
    foreach fields $news {Emit call-route {*}$fields}
    set news {}
    set fields {}
    foreach {key count} [array get counts] {lappend fields {*}$key $count}
    array unset counts *
    if {[llength $fields]} {Emit calls {*}$fields}
}

namespace eval ::tcl::_test::calls {
    ::tcl::_test::tcl85::ShareWithImports ::tcl::_test::calls::Entered*
    On defined ::tcl::_test::calls::Defined
    On flush ::tcl::_test::calls::Send
}
