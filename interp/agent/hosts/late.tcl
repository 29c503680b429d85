# The way in under `cover` when the command has set TCL_LIBRARY itself, as TEA's `make test` does.
# The runner offers a copy of this file as a Tcl module with the name and version of tcltest. It loads the agent,
# and then the real tcltest.

apply {{} {
    set offered [package provide tcltest]
    set here [file dirname [info script]]
    package forget tcltest
    ::tcl::tm::path remove $here
    uplevel #0 [list source [file join [file dirname $here] init.tcl]]
    set real [uplevel #0 {package require tcltest}]
    if {$real eq $offered} return

    # Tcl insists on the version that it was offered, but only until this file has ended.
    package forget tcltest
    package provide tcltest $offered
    proc ::tcl::_test::CorrectVersion {real args} {
        trace remove execution ::package enter [list ::tcl::_test::CorrectVersion $real]
        package forget tcltest
        package provide tcltest $real
    }
    trace add execution ::package enter [list ::tcl::_test::CorrectVersion $real]
}}
