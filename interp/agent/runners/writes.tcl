# Asks before a test file writes or removes a file, as core/claims.tcl does for makeFile, so that two files
# that share a scratch file take turns. Appending takes nothing from another writer, and is let be.

namespace eval ::tcl::_test::writes {
    namespace path ::tcl::_test
    variable claimed
    variable appended
    # Each question takes a moment, and a test that makes files by the thousand is not using a fixed name.
    variable left 300
}

proc ::tcl::_test::writes::Claim {name} {
    variable claimed
    variable left
    if {$left <= 0 || [string match |* $name] || [Try {file normalize $name} path]} return
    if {[info exists claimed($path)] || [string match /dev/* $path] || [string first $::tcl::_test::folder/ $path] == 0} return
    set claimed($path) 1
    incr left -1
    if {[Ask claim $path]} return
    Emit shared-file waits $path
    while {![Ask claim $path]} {after 20}
}

proc ::tcl::_test::writes::Opening {command op} {
    variable appended
    lassign $command - name access
    if {$name eq $::tcl::_test::eventsFile || [string first $::tcl::_test::folder/ $name] == 0} return
    if {[regexp {^a|APPEND} $access]} {
        if {[incr appended($name)] == 1} {Emit shared-file appends $name}
    } elseif {[regexp {^w|^r.?\+|WRONLY|RDWR} $access]} {
        Claim $name
    }
}

# `file delete` and `file rename` change all that they name, and `file copy` only the last.
proc ::tcl::_test::writes::Changing {first command op} {
    set names [lrange $command 1 end]
    if {[namespace tail [lindex $command 0]] eq "file"} {set names [lrange $names 1 end]}
    while {[lindex $names 0] in {-force --}} {set names [lrange $names 1 end]}
    if {$first eq "end" && ![Try {file isdirectory [lindex $names end]} isFolder] && $isFolder} {
        set names [list [file join [lindex $names end] [file tail [lindex $names 0]]]]
    }
    foreach name [lrange $names $first end] {Claim $name}
}

namespace eval ::tcl::_test::writes {
    trace add execution [namespace origin open] enter ::tcl::_test::writes::Opening
    # In Tcl 8.5 `file` is one command, and too busy to trace.
    ::apply {{} {
        foreach {name first} {delete 0 rename 0 copy end} {
            if {[namespace which ::tcl::file::$name] eq ""} continue
            trace add execution ::tcl::file::$name enter [list ::tcl::_test::writes::Changing $first]
        }
    }}
}
