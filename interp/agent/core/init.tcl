# Stands in for Tcl's init.tcl. The runner copies it into a job's folder and points TCL_LIBRARY there,
# so that it runs in every interpreter, thread and process of the job, before the program does.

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
        # Anywhere else, Tcl is left to search by its own rules.
        set ours $::env(TCL_LIBRARY)
        unset ::env(TCL_LIBRARY)
        if {[dict exists $job library]} {set ::env(TCL_LIBRARY) [dict get $job library]}
        set scratch [interp create]
        set ::env(TCL_LIBRARY) $ours
        return [$scratch eval {set tcl_library}][interp delete $scratch]
    }
}

# When the agent is loaded by hand, Tcl has its library already.
if {[namespace which ::auto_load] eq ""} {
    set ::tcl_library [::tcl::_test::RealLibrary]
    source [file join $::tcl_library init.tcl]
}
source [file join [dict get $::tcl::_test::job agent] core agent.tcl]
::tcl::_test::Boot
