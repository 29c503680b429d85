package require tcltest

set here [file dirname [file normalize [info script]]]
tcltest::configure -testdir $here -notfile manual.test
tcltest::configure -load [list source [file join $here .. greet.tcl]]
tcltest::configure {*}$argv
tcltest::runAllTests
