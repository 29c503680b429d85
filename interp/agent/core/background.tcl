# Reports an error in a timer or an event handler, unless the program handles it.
#
# Tcl's default handler calls `bgerror`, and prints the error if that is missing or fails. A program that has
# set a handler with `interp bgerror` never reaches the default one.

proc ::tcl::_test::WatchBackground {} {
    if {[namespace which ::tcl::Bgerror] eq ""} return
    trace add execution ::tcl::Bgerror enter ::tcl::_test::BackgroundHandling
    trace add execution ::tcl::Bgerror leave ::tcl::_test::BackgroundHandled
}

proc ::tcl::_test::HasOwnBgerror {} {
    if {[namespace which ::bgerror] eq ""} {return 0}
    expr {![string match ::tk::* [namespace origin ::bgerror]] || [llength [info procs ::tkerror]]}
}

proc ::tcl::_test::BackgroundHandling {command op} {
    variable isHandled [HasOwnBgerror]
    variable handlerFailed 0
    if {$isHandled} {trace add execution ::bgerror leave ::tcl::_test::BgerrorReturned}
}

proc ::tcl::_test::BgerrorReturned {command code result op} {
    variable handlerFailed [expr {$code == 1}]
    Try {trace remove execution ::bgerror leave ::tcl::_test::BgerrorReturned}
}

# `bgerror` may have been loaded by the call, or have deleted itself.
proc ::tcl::_test::BackgroundHandled {command code result op} {
    variable isHandled
    variable handlerFailed
    lassign $command - message options
    if {($isHandled || [HasOwnBgerror]) && !$handlerFailed} return
    if {[Try {dict get $options -errorinfo} stack]} {set stack $message}
    Emit background-error $message [Original $stack]
}
