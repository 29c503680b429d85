# --stub-unknown. Whatever handles unknown commands goes first, and only a name that it refuses is stubbed.
#
# Nothing is defined, so `info commands` still tells the truth, and a package loaded later can supply the command.

::tcl::_test::Load stubs/verdicts

proc ::tcl::_test::stubs::Unknown {handler args} {
    set word [lindex $args 0]
    set saved {}
    foreach variable {::errorInfo ::errorCode} {
        if {[info exists $variable]} {lappend saved $variable [set $variable]}
    }
    if {[uplevel 1 [list ::namespace which [lindex $handler 0]]] eq ""} {set handler ::tcl::_test::stubs::Refuse}
    set code [catch {uplevel 1 [list {*}$handler {*}$args]} result options]

    regsub {^::+} $word {} name
    set words [lrange $args 1 end]
    set isStubbed [expr {$code == 1 && [IsRefusal $word $result] && ![IsHousekeeping]}]
    if {$isStubbed && [CarriesVerdict $name $words]} {
        Emit stub-refused $name
        set isStubbed 0
    }
    if {!$isStubbed} {
        dict incr options -level
        if {$code == 1} {dict set options -errorinfo [WithoutOurFrames [dict get $options -errorinfo]]}
        return -options $options $result
    }
    foreach {variable value} $saved {set $variable $value}
    # As the tools do, for the index in a name such as data[3], data[7:0] or data[*].
    if {![llength $words] && [regexp {^[-\d*?]+(?::[-\d*?]+)?$} $word]} {return "\[$word\]"}
    if {[llength [set call [Imitation $name $words]]]} {
        catch {uplevel 1 $call} result options
        dict incr options -level
        return -options $options $result
    }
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

# Tcl 8.5 has only the whole of `namespace` to trace.
proc ::tcl::_test::stubs::NamespaceCalled {command code result op} {
    if {$code == 0 && [llength $command] == 3 && [string match un* [lindex $command 1]]} {
        Intercept [uplevel 1 {::namespace current}]
    }
    return $result
}

# Vendors give `source` flags that say what to print, and Tcl's would refuse them. For such a call, this puts a
# stand-in under its name. Tcl looks a command up again when a trace has renamed it.
proc ::tcl::_test::stubs::Sourcing {command op} {
    variable sourceName
    if {[WithoutVendorFlags [lrange $command 1 end]] eq [lrange $command 1 end]} return
    set sourceName [namespace origin source]
    if {[uplevel 1 [list ::namespace which [lindex $command 0]]] ne $sourceName} return
    rename $sourceName ::tcl::_test::stubs::RealSource
    rename ::tcl::_test::stubs::SourceStandIn $sourceName
}

proc ::tcl::_test::stubs::WithoutVendorFlags {words} {
    if {[llength $words] < 2} {return $words}
    lsearch -all -inline -not -regexp $words {^-(?:notrace|quiet|verbose|echo|e|v|continue_on_error)$}
}

# Runs under the name of `source`, so in that name's namespace: hence the qualified names.
proc ::tcl::_test::stubs::SourceStandIn {args} {
    ::set name $::tcl::_test::stubs::sourceName
    ::tcl::_test::rename $name ::tcl::_test::stubs::SourceStandIn
    ::tcl::_test::rename ::tcl::_test::stubs::RealSource $name
    ::set command [::list $name {*}[::tcl::_test::stubs::WithoutVendorFlags $args]]
    ::if {[::catch {::uplevel 1 $command} result options] == 1} {
        ::set stack [::dict get $options -errorinfo]
        ::set at [::string last "\n    invoked from within\n\"[::string range $command 0 40]" $stack]
        ::if {$at >= 0} {::dict set options -errorinfo [::string range $stack 0 $at-1]} else {::dict unset options -errorinfo}
    }
    ::dict incr options -level
    ::return -options $options $result
}

namespace eval ::tcl::_test::stubs {
    Intercept ::
    if {[namespace ensemble exists ::namespace]} {
        trace add execution ::tcl::namespace::unknown leave ::tcl::_test::stubs::HandlerSet
    } else {
        trace add execution ::namespace leave ::tcl::_test::stubs::NamespaceCalled
    }
    trace add execution [namespace origin source] enter ::tcl::_test::stubs::Sourcing
}
