# Stands in for Tcl's init.tcl. The runner copies it into a job's folder and points TCL_LIBRARY there,
# so that it runs in every interpreter, thread and process of the job, before the program does.
#
# Where something else has set TCL_LIBRARY, it is sourced later: by the launcher, by hosts/late.tcl, or by the user.

if {[namespace exists ::tcl::_test] && [info exists ::tcl::_test::job]} return

namespace eval ::tcl::_test {
    variable folder [file dirname [info script]]

    # Paths are bytes to the system, so they are read as the system's own names would be.
    variable systemEncoding [encoding system]
    if {$::tcl_platform(platform) eq "windows"} {set systemEncoding utf-8}

    variable job [apply {{path encoding} {
        set channel [open $path]
        fconfigure $channel -encoding $encoding
        return [read $channel][close $channel]
    }} [file join $folder job] $systemEncoding]

    # The library that Tcl would have found, had TCL_LIBRARY been left alone.
    proc RealLibrary {} {
        variable job
        if {[info exists ::env(TCL_TEST_LIBRARY)]} {dict set job library $::env(TCL_TEST_LIBRARY)}
        if {[dict exists $job library]} {
            set candidates [list [dict get $job library]]
        } elseif {[info exists ::tclDefaultLibrary]} {
            set candidates [list $::tclDefaultLibrary]
        } elseif {"scriptdir,runtime" in [::tcl::pkgconfig list] && [namespace which ::zipfs] eq ""} {
            set candidates [list [::tcl::pkgconfig get scriptdir,runtime]]
        } else {
            set candidates {}
        }
        foreach candidate $candidates {
            if {![file readable $candidate/init.tcl]} continue
            set channel [open $candidate/init.tcl]
            set head [read $channel 2000]
            close $channel
            if {[string first " [info patchlevel]\n" $head] >= 0} {return $candidate}
        }
        SearchedLibrary
    }

    # Anywhere else, Tcl is left to search by its own rules.
    proc SearchedLibrary {} {
        variable job
        set ours $::env(TCL_LIBRARY)
        unset ::env(TCL_LIBRARY)
        if {[dict exists $job library]} {set ::env(TCL_LIBRARY) [dict get $job library]}
        set scratch [interp create]
        set ::env(TCL_LIBRARY) $ours
        return [$scratch eval {set tcl_library}][interp delete $scratch]
    }

    # Puts the environment back as the runner had set it, so that the agent is in time for this process's children.
    proc RegainLibrary {} {
        variable folder
        if {[info exists ::env(TCL_LIBRARY)] && [file normalize $::env(TCL_LIBRARY)] ne [file normalize $folder]} {
            set ::env(TCL_TEST_LIBRARY) $::env(TCL_LIBRARY)
        }
        set ::env(TCL_LIBRARY) $folder
    }

    # Takes hosts/late.tcl off the module path.
    proc WithdrawOffer {} {
        variable job
        if {![dict exists $job offer]} return
        lassign [dict get $job offer] name ours given
        if {![info exists ::env($name)] || $::env($name) ne $ours} return
        if {$given eq ""} {unset ::env($name)} else {set ::env($name) $given}
    }

    proc Enter {} {
        variable isLate [expr {[namespace which ::auto_load] ne ""}]
        # No Tcl process of the job is above this one.
        variable isFirst [expr {![info exists ::env(TCL_TEST_PROCESS)]}]
        WithdrawOffer
        if {!$isLate} {
            set ::tcl_library [RealLibrary]
            uplevel #0 [list source [file join $::tcl_library init.tcl]]
        } elseif {![info exists ::tcl::_test::isChild]} {
            RegainLibrary
        }
    }

    # OpenSTA puts a `source` of its own in the place of Tcl's, which is the one that the agent has to borrow.
    proc SwapSources {} {
        if {[namespace which ::builtin_source] eq ""} return
        ::rename ::source ::_tcl_test_source
        ::rename ::builtin_source ::source
        ::rename ::_tcl_test_source ::builtin_source
    }
}

::tcl::_test::Enter
::tcl::_test::SwapSources
source [file join [dict get $::tcl::_test::job agent] core agent.tcl]
::tcl::_test::Boot
::tcl::_test::SwapSources
