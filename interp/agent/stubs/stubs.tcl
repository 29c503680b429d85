# --stub and --stub-unknown: commands that do nothing, and a count of their calls.

::tcl::_test::Load core/tcl85

namespace eval ::tcl::_test::stubs {
    namespace path ::tcl::_test
    # Calls since they were last sent, by name.
    variable calls {}
    # The stubs that a later definition has overwritten, with their results.
    variable overwritten {}
    variable isInstalled 0
}

proc ::tcl::_test::stubs::Install {} {
    variable isInstalled
    if {$isInstalled} return
    set isInstalled 1
    dict for {name result} [Setting stubs named] {
        # The agent, tcltest and Tcl's library still need a real `open` or `puts`.
        if {[namespace qualifiers $name] eq "" && [namespace which ::$name] ne ""} {
            rename ::$name ::tcl::_test::stubs::real::$name
        }
        Hold $name $result
    }
    if {[dict size [Setting stubs named]]} {
        trace add execution [namespace origin proc] leave ::tcl::_test::stubs::Reinstate
        On sourced ::tcl::_test::stubs::Reinstate
        WatchExit
    }
    if {[Setting stubs unknown]} {Load stubs/unknown}
}

proc ::tcl::_test::stubs::Define {name result} {
    namespace eval ::[namespace qualifiers $name] {}
    interp alias {} ::$name {} ::tcl::_test::stubs::Called $name $result
    if {[namespace which ::tcl::_test::options::Consider] ne ""} {options::Consider ::$name}
}

# A stub outlasts the definition in a file that is loaded later. A test that renames it away is left to do so.
proc ::tcl::_test::stubs::Hold {name result} {
    Define $name $result
    trace add command ::$name delete [list ::tcl::_test::stubs::Deleted $name $result]
}

proc ::tcl::_test::stubs::Deleted {name result old new op} {
    variable overwritten
    if {$old eq "::$name"} {dict set overwritten $name $result}
}

proc ::tcl::_test::stubs::Reinstate {args} {
    variable overwritten
    dict for {name result} $overwritten {
        if {[namespace which ::$name] eq ""} continue
        dict unset overwritten $name
        Hold $name $result
    }
}

# Whether the caller of the calling proc is tcltest, testkit, the agent or Tcl's library.
proc ::tcl::_test::stubs::IsHousekeeping {} {
    set namespace [uplevel 2 {::tcl::namespace::current}]
    if {$namespace ne "::"} {return [regexp {^::(?:tcl|tcltest|testkit|msgcat)(?:::|$)} $namespace]}
    expr {[RealLevel] > 2 && [regexp {^(?:::)?(?:unknown$|auto_(?:load|execok|import)|tclPkg)} [lindex [RealLevel -2] 0]]}
}

# With no script running, tclsh itself calls `exit` to end, and in Tcl 9 `file` to name its start-up file.
proc ::tcl::_test::stubs::IsShellsOwn {name words} {
    expr {($name eq "exit" || $name eq "file" && [lindex $words 0] eq "tildeexpand") && [info script] eq ""}
}

proc ::tcl::_test::stubs::Called {name result args} {
    set real ::tcl::_test::stubs::real::$name
    if {[namespace which $real] ne "" && ([IsHousekeeping] || [IsShellsOwn $name $args])} {
        return [uplevel 1 [list $real {*}$args]]
    }
    Count $name
    return $result
}

proc ::tcl::_test::stubs::Count {name} {
    variable calls
    dict incr calls $name
}

proc ::tcl::_test::stubs::Send {} {
    variable calls
    if {[dict size $calls]} {Emit stub-calls {*}$calls}
    set calls {}
}

namespace eval ::tcl::_test::stubs {
    On ready ::tcl::_test::stubs::Install
    On process ::tcl::_test::stubs::Install
    On flush ::tcl::_test::stubs::Send
}
