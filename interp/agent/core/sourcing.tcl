# Watches `source`. A trace leaves the command as it is, and follows it through a rename.

proc ::tcl::_test::WatchSourcing {} {
    trace add execution ::source enter ::tcl::_test::Sourcing
    trace add execution ::source leave ::tcl::_test::Sourced
    if {[info exists ::argv0]} {On process [list ::tcl::_test::Sourcing [list $::argv0] enter]}
}

# The runner hears of each file under the root, so that it can tell which tests a change affects.
proc ::tcl::_test::Sourcing {command op} {
    variable job
    variable noted
    set path [lindex $command end]
    if {[string match *pkgIndex.tcl $path] || [IsOurs $path]} return
    if {[set real [Resolve [RealPath $path] [list [dict get $job root]]]] eq "" || [info exists noted($real)]} return
    set noted($real) 1
    if {[file isfile $real]} {Emit loaded $real}
}

proc ::tcl::_test::Sourced {command code result op} {
    set path [lindex $command end]
    if {[string match *pkgIndex.tcl $path] || [IsOurs $path]} return
    WatchTcltest $path
    Fire sourced [RealPath $path]
}

# The real path of a file that is within one of these folders, or nothing.
proc ::tcl::_test::Resolve {path folders} {
    # Tcl resolves every link but the last, so a step is added and taken away.
    if {[Try {list [file dirname [file normalize $path/_]] [file normalize $path]} candidates]} return
    foreach candidate $candidates {
        foreach folder $folders {
            if {[string first [string trimright $folder /]/ $candidate/] == 0} {return $candidate}
        }
    }
}
