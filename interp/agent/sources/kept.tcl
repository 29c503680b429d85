# Hides the counters in scripts that Tcl or a host keeps as text: timers, bindings and handlers.
#
# A call that reads one back goes through a stand-in, as `source` does in sources.tcl.

namespace eval ::tcl::_test::kept {
    namespace path ::tcl::_test
    # For each command, the calls that give a script back, as a test of their words.
    variable readers {
        ::after {[llength $call] == 3 && [string match in* [lindex $call 1]]}
        ::fileevent {[llength $call] == 3}
        ::tcl::chan::event {[llength $call] == 3}
        ::bind {[llength $call] == 3}
        ::wm {[llength $call] == 4 && [string match pr* [lindex $call 1]]}
        ::expect_before {"-info" in $call}
        ::expect_after {"-info" in $call}
        ::expect_background {"-info" in $call}
    }
    # The commands that measured files give scripts to, and whether each is being watched yet.
    variable wanted {}
    # The name that the stand-in has taken, or is calling.
    variable standing {}
}

proc ::tcl::_test::kept::Watch {name} {
    variable readers
    variable wanted
    # What one of these two sets, the other can read.
    set names [expr {$name in {::chan ::fileevent} ? {::fileevent ::tcl::chan::event} : [list $name]}]
    foreach name $names {
        if {[dict exists $readers $name] && ![dict exists $wanted $name]} {dict set wanted $name 0}
    }
    if {[dict size $wanted]} Attach
}

# A file may be what loads Tk or Expect, so this is tried again after each `package` call while a command is missing.
proc ::tcl::_test::kept::Attach {args} {
    variable wanted
    variable isWaiting
    dict for {name isWatched} $wanted {
        if {$isWatched} continue
        if {[namespace which $name] ne ""} {
            dict set wanted $name 1
            trace add execution $name enter [list ::tcl::_test::kept::Entering $name]
            trace add command $name rename [list ::tcl::_test::kept::Moved $name]
        } elseif {![info exists isWaiting]} {
            set isWaiting 1
            trace add execution ::package leave ::tcl::_test::kept::Attach
        }
    }
}

# Whatever takes the command's place, a mock most likely, would be handed the counters.
proc ::tcl::_test::kept::Moved {name args} {
    variable standing
    if {$standing eq ""} {sources::Shadowed $name}
}

proc ::tcl::_test::kept::Entering {name call op} {
    variable readers
    variable standing
    if {$standing ne ""} return
    if {$name eq "::after" && [string match c* [lindex $call 1]]} {return [Cancel [lrange $call 2 end]]}
    if {![expr [dict get $readers $name]] || [uplevel 1 [list ::namespace which [lindex $call 0]]] ne $name} return
    set standing $name
    rename $name ::tcl::_test::kept::Real
    rename ::tcl::_test::kept::StandIn $name
}

# Runs in the namespace of the name that it has taken: hence the qualified names.
proc ::tcl::_test::kept::StandIn {args} {
    ::set name $::tcl::_test::kept::standing
    ::tcl::_test::rename $name ::tcl::_test::kept::StandIn
    ::tcl::_test::rename ::tcl::_test::kept::Real $name
    ::set code [::catch {::uplevel 1 [::linsert $args 0 [::lindex [::tcl::_test::RealLevel 0] 0]]} result options]
    ::set ::tcl::_test::kept::standing {}
    ::if {$code} {::return -code error -errorcode [::dict get $options -errorcode] $result}
    ::tcl::_test::Original $result
}

# `after cancel SCRIPT` cancels the newest timer with that text. Where counters keep the two apart, it is done here.
proc ::tcl::_test::kept::Cancel {words} {
    variable standing
    set script [expr {[llength $words] == 1 ? [lindex $words 0] : [concat {*}$words]}]
    if {[string match after#* $script]} return
    set standing ::after
    foreach id [after info] {
        set kept [lindex [after info $id] 0]
        if {$kept eq $script} break
        if {[Original $kept] ne [Original $script]} continue
        after cancel $id
        break
    }
    set standing {}
}
