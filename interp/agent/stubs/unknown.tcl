# --stub-unknown. Whatever handles unknown commands goes first, and only a name that it refuses is stubbed.
#
# Nothing is defined, so `info commands` still tells the truth, and a package loaded later can supply the command.

namespace eval ::tcl::_test::stubs {
    # Stubbing these would pass a file whose tests never ran, or hide an error in a callback.
    variable exempt {^(?:(?:tcltest|testkit)::.*|test|cleanupTests|runAllTests|bgerror|tkerror)$}
}

proc ::tcl::_test::stubs::Unknown {handler args} {
    variable exempt
    set word [lindex $args 0]
    set saved {}
    foreach variable {::errorInfo ::errorCode} {
        if {[info exists $variable]} {lappend saved $variable [set $variable]}
    }
    if {[uplevel 1 [list ::namespace which [lindex $handler 0]]] eq ""} {set handler ::tcl::_test::stubs::Refuse}
    set code [catch {uplevel 1 [list {*}$handler {*}$args]} result options]

    regsub {^::+} $word {} name
    if {$code != 1 || ![IsRefusal $word $result] || [regexp $exempt $name] || [IsHousekeeping]} {
        dict incr options -level
        if {$code == 1} {dict set options -errorinfo [WithoutOurFrames [dict get $options -errorinfo]]}
        return -options $options $result
    }
    foreach {variable value} $saved {set $variable $value}
    if {![IsAudited $name]} {
        Count $name
        return
    }
    # The audit can only watch a command that exists.
    Define $name {}
    uplevel 1 $args
}

proc ::tcl::_test::stubs::Refuse {word args} {
    return -code error -errorcode [list TCL LOOKUP COMMAND $word] "invalid command name \"$word\""
}

# Handlers word it in their own ways, so any complaint of this kind that names the command will do.
proc ::tcl::_test::stubs::IsRefusal {word message} {
    set first [lindex [split $message \n] 0]
    expr {
        $message eq "invalid command name \"$word\""
        || [regexp -nocase {(?:invalid|unknown|undefined|no such) command|command not found} $first]
        && $word in [split $first " \"'`,"]
    }
}

proc ::tcl::_test::stubs::WithoutOurFrames {stack} {
    set at [string last "\n    (\"uplevel\" body line 1)\n    invoked from within\n\"uplevel 1 \[list {*}\$handler" $stack]
    if {$at < 0} {return $stack}
    string range $stack 0 $at-1
}

proc ::tcl::_test::stubs::IsAudited {name} {
    if {![dict exists [Setting] options]} {return 0}
    foreach pattern [Setting options patterns] {
        if {[string match $pattern ::$name]} {return 1}
    }
    return 0
}

# Goes in front of a namespace's handler. A namespace that has none uses the global one.
proc ::tcl::_test::stubs::Intercept {namespace} {
    set handler [namespace eval $namespace ::tcl::namespace::unknown]
    if {![llength $handler] || [lindex $handler 0] eq "::tcl::_test::stubs::Unknown"} return
    namespace eval $namespace [list ::tcl::namespace::unknown [list ::tcl::_test::stubs::Unknown $handler]]
}

proc ::tcl::_test::stubs::HandlerSet {command code result op} {
    if {$code == 0 && [llength $command] > 1} {Intercept [uplevel 1 ::tcl::namespace::current]}
}

namespace eval ::tcl::_test::stubs {
    Intercept ::
    trace add execution ::tcl::namespace::unknown leave ::tcl::_test::stubs::HandlerSet
}
