# Expect has more ways than tclsh to end a process, and can fork one.

# `exit -onexit` sets a handler, and `exit -noexit` runs it. Neither ends anything.
proc ::tcl::_test::hosts::ExpectExiting {command op} {
    set option [lindex $command 1]
    if {$option in {-onexit -noexit}} return
    Exiting $command $op
    # The handler runs after this trace, so what it does has to be sent once more.
    set handler [exp_exit -onexit]
    if {$handler ne "" && ![string match ::tcl::_test::* $handler]} {
        exp_exit -onexit [list ::tcl::_test::hosts::RunExitHandler $handler]
    }
}

proc ::tcl::_test::hosts::RunExitHandler {handler} {
    catch {uplevel #0 $handler} result options
    Flush
    return -options $options $result
}

# What is unsent before a fork would be sent twice.
proc ::tcl::_test::hosts::Forking {command op} {
    Flush
}

proc ::tcl::_test::hosts::Forked {command code result op} {
    if {$code != 0 || $result != 0} return
    set parent $::tcl::_test::processId
    set ::env(TCL_TEST_PROCESS) [set ::tcl::_test::processId [pid]]
    Identify
    Emit hello $parent [info patchlevel] $::tcl::_test::systemEncoding
}

namespace eval ::tcl::_test::hosts {
    apply {{} {
        foreach {name op callback} {
            exit enter ExpectExiting
            fork enter Forking
            fork leave Forked
            overlay enter ExpectExiting
        } {
            foreach command [list ::$name ::exp_$name] {
                if {[namespace which $command] ne ""} {trace add execution $command $op ::tcl::_test::hosts::$callback}
            }
        }
    } ::tcl::_test::hosts}
}
