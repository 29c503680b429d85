# --safe: which paths the safe interpreter may know of. To it, any other path does not exist.
#
# Within the permitted folders every name can be seen. Were data files hidden, a suite that makes a test of each
# would pass with none, rather than fail on reading one.

namespace eval ::tcl::_test::safe {
    # Real paths: the folders whose Tcl source may be read, the files that may be read wherever they are,
    # and the folders on the way to either.
    variable folders {}
    variable files
    variable waypoints
    # What Step gave. The safe interpreter cannot change the file system, so it holds.
    variable steps
    variable sourceName {(?i)(?:\.(?:tcl|tm|test|tests|testsuite|itcl|itk|tk|exp|do|sdc|xdc|msg)|/tclIndex)$}
}

proc ::tcl::_test::safe::Permit {givenFolders givenFiles} {
    variable folders
    variable files
    foreach folder $givenFolders {
        if {[file isdirectory $folder]} {lappend folders [string trimright [Waypoint $folder] /]/}
    }
    foreach path $givenFiles {set files([Waypoint $path]) 1}
    Waypoint [pwd]
}

# Opens the way to a path, both as it is written and as it really is. Returns the real path.
proc ::tcl::_test::safe::Waypoint {path} {
    variable waypoints
    foreach spelling [list [file join [pwd] $path] [Real $path]] {
        set prefix {}
        foreach part [file split $spelling] {set waypoints([Real [set prefix [file join $prefix $part]]]) 1}
    }
    Real $path
}

# A file that the runner has written for the agent.
proc ::tcl::_test::safe::Serve {path} {
    variable served
    set served($path) 1
}

# Tcl resolves every link but the last, so a step is added and taken away.
proc ::tcl::_test::safe::Real {path} {
    file dirname [file normalize [file join $path _]]
}

proc ::tcl::_test::safe::IsWithin {real} {
    variable folders
    foreach folder $folders {
        if {[string equal -length [string length $folder] $folder $real/]} {return 1}
    }
    return 0
}

# The real path of a path that never leaves what is permitted, or nothing.
# Each step is checked, or /other/*/../../project would tell what /other holds.
proc ::tcl::_test::safe::Reach {path} {
    variable steps
    if {$path eq "" || [string match ~* $path] || [string first \0 $path] >= 0} return
    set real {}
    foreach part [file split [file join [pwd] $path]] {
        set next [file join $real $part]
        if {![info exists steps($next)]} {set steps($next) [Step $next]}
        if {[set real $steps($next)] eq ""} return
    }
    return $real
}

proc ::tcl::_test::safe::Step {path} {
    variable waypoints
    # A link that is still one leads nowhere, or round in a circle.
    if {[catch {Real $path} real] || ![catch {file readlink $real}]} return
    if {[info exists waypoints($real)] || [IsWithin $real]} {return $real}
}

# The real path of a file that may be read, or nothing.
proc ::tcl::_test::safe::SourceFile {path} {
    variable files
    variable served
    variable sourceName
    if {[info exists served($path)]} {return $path}
    if {[set real [Reach $path]] eq "" || ![file isfile $real]} return
    if {[info exists files($real)] || [IsWithin $real] && ([regexp $sourceName $real] || [HasTclShebang $real])} {
        return $real
    }
}

proc ::tcl::_test::safe::HasTclShebang {path} {
    if {[file extension $path] ne "" || [catch {open $path rb} channel]} {return 0}
    set head [read $channel 4096]
    close $channel
    # The second form is the customary one that starts as a shell script: a comment hides its `exec` from Tcl.
    regexp {^#!(?:[^\n]*|(?:[^\n]*\n(?:\s*\n)?#)+[^\n]*\\\r?\n\s*exec\s[^\n]*)\m(?:tclsh|wish|expect)} $head
}
