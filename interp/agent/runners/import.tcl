# Loads tcltest and imports its commands, for test files that take that for granted.

proc ::tcl::_test::ImportTcltest {} {
    uplevel #0 {
        package require tcltest
        namespace import -force ::tcltest::*
    }
}

if {$::tcl::_test::interp eq "main"} {
    ::tcl::_test::On ready ::tcl::_test::ImportTcltest
}
