# Finds each global and namespace variable, if it can just before it is made. Tcl has no hook for that, so:
#
#   the commands that link to a variable are traced for good
#   those that assign to one are too common for that, and are traced for a while: variables/listen.tcl
#   what is made otherwise is found by a search between tests, and its counts are marked as too low

proc ::tcl::_test::variables::Hook {action command hook {op enter}} {
    variable isRetired
    variable hooks
    if {[::tcl::namespace::which $command] eq ""} return
    trace remove execution $command $op ::tcl::_test::variables::$hook
    if {$action ne "add" || $isRetired} return
    trace add execution $command $op ::tcl::_test::variables::$hook
    set hooks([list $command $hook $op]) {}
}

# The program is deleting a command that our traces need, as it does to make an empty interpreter.
proc ::tcl::_test::variables::Retire {command args} {
    variable isRetired
    variable hooks
    variable watching
    if {$isRetired} return
    set isRetired 1
    foreach hook [array names hooks] {Hook remove {*}$hook}
    foreach real [array names watching] {Release $real}
    Send
    Emit fault "variables are no longer counted in an interpreter that deleted $command"
}

proc ::tcl::_test::variables::ArraySetting {words op} {
    # In Tcl 8.5 the trace is on the whole of `array`.
    if {[lindex $words 0] in {array ::array} && [lindex $words 1] ne "set"} return
    set name [lindex $words end-1]
    Expect [expr {[RealLevel] - 1}] $name
    # This array operation does not read.
    Note $name fill
}

# Waiting for a variable is a use of it, though no read.
proc ::tcl::_test::variables::Awaiting {words op} {
    if {[set real [Expect 0 [lindex $words end]]] ne ""} {Note $real wait}
}

proc ::tcl::_test::variables::Declaring {words op} {
    variable watching
    if {[llength $words] < 4 && [info exists watching([lindex $words 1])]} return
    set home [uplevel 1 ::tcl::namespace::current]
    if {$home eq "::tcltest"} return
    foreach {name value} [lrange $words 1 end] {
        if {![info exists watching(${home}::$name)]} {Adopt [Qualify $home $name]}
    }
}

proc ::tcl::_test::variables::Globalising {words op} {
    variable watching
    foreach name [lrange $words 1 end] {
        if {![info exists watching(::$name)] && ![info exists watching($name)]} {Adopt [Qualify :: $name]}
    }
}

proc ::tcl::_test::variables::Linking {words op} {
    set here [expr {[RealLevel] - 1}]
    set level [expr {$here - 1}]
    set pairs [lrange $words 1 end]
    if {[llength $pairs] % 2} {
        set pairs [lassign $pairs given]
        if {$given ne "1"} {
            set number [string trimleft $given #]
            if {![string is integer -strict $number]} return
            set level [expr {$number eq $given ? $here - $number : $number}]
        }
    }
    if {$level < 0 || $level > $here} return
    foreach {name link} $pairs {Link $here $link [Expect $level $name] $name}
}

# The trace is on the ensemble: one on a subcommand would change what `info level` says within `namespace eval`.
proc ::tcl::_test::variables::NamespaceCalled {words op} {
    variable watching
    variable isTcl8
    switch -glob -- [lindex $words 1] {
        up* {
            set level [expr {[RealLevel] - 1}]
            set home [lindex $words 2]
            if {![string match ::* $home]} {set home [Qualify [uplevel 1 ::tcl::namespace::current] $home]}
            foreach {name link} [lrange $words 3 end] {
                if {[info exists watching(${home}::$name)] && [IsLocal $level $link]} continue
                Link $level $link [Adopt [Qualify $home [Whole $name]]] $name
            }
        }
        w* {
            if {![string match -v* [lindex $words 2]]} return
            Vacate [Meanings [uplevel 1 ::tcl::namespace::current] [lindex $words end]]
        }
        ev* - ins* {
            if {!$isTcl8 || [lindex $words 2] eq "::"} return
            VacateAll {}
            VacateAll [string trimright [Qualify [uplevel 1 ::tcl::namespace::current] [lindex $words 2]] :]
        }
    }
}

# Makes way for a link, at a level, to what `name` spells: the variable `real` or an element of it.
proc ::tcl::_test::variables::Link {level link real name} {
    variable watching
    variable isTcl8
    if {![IsLocal $level $link]} {
        set taken [Qualify [uplevel #$level ::tcl::namespace::current] $link]
        if {[info exists watching($taken)]} {Release $taken}
    }
    if {!$isTcl8 || $real eq "" || [set whole [Whole $name]] eq $name} return
    set element $real[string range $name [string length $whole] end]
    set script [list ::tcl::_test::variables::ElementUsed [NumberIn [Traces 0 $real]]]
    if {[lsearch -exact -index 1 [Traces 0 $element] $script] >= 0} return
    # For a scalar this fails, as the link is about to.
    Try {trace add variable $element {read write unset} $script}
}

proc ::tcl::_test::variables::Which {level name} {
    uplevel #$level [list ::tcl::namespace::which -variable $name]
}

proc ::tcl::_test::variables::Qualify {home name} {
    if {[string first :: $name] < 0} {return [string trimright $home :]::$name}
    if {![string match ::* $name]} {set name [string trimright $home :]::$name}
    expr {[string first ::: $name] < 0 ? $name : [regsub -all {:::+} $name ::]}
}

# In Tcl 8 a relative name means a global variable, if there is one and the namespace has none.
proc ::tcl::_test::variables::Meanings {home name} {
    list [Qualify $home $name] [Qualify :: $name]
}

# A variable's name without that of an element.
proc ::tcl::_test::variables::Whole {name} {
    if {[string match *(*) $name]} {return [string range $name 0 [string first ( $name]-1]}
    return $name
}

proc ::tcl::_test::variables::IsLocal {level name} {
    expr {$level > 0 && [string first :: $name] < 0 && ![IsInNamespace $level]}
}

# Watches what a name is about to mean at a level, and returns its real name. For a local it returns nothing.
proc ::tcl::_test::variables::Expect {level name} {
    variable watching
    if {[info exists watching($name)]} {return $name}
    if {[IsLocal $level [set name [Whole $name]]]} return
    if {[string match ::* $name] || [set home [uplevel #$level ::tcl::namespace::current]] eq "::"} {
        return [Adopt [Qualify :: $name]]
    }
    Vacate [Meanings $home $name]
    set real [Which $level $name]
    Adopt [expr {$real eq "" ? [Qualify $home $name] : $real}]
}

# Watches a variable that is about to be made or linked to. Returns its name, or nothing if it is not to be watched.
proc ::tcl::_test::variables::Adopt {real} {
    variable foreign
    if {[string match ::tcltest::* $real]} return
    if {[IsWatched $real]} {return $real}
    if {[Whole $real] ne $real || [regexp $foreign $real]} return
    if {[IsListed $real]} {
        WatchLate $real
    } elseif {![WatchVacant $real]} {
        return
    }
    return $real
}

# Calls `watch` for each variable that is not yet watched, in a namespace and those below it.
proc ::tcl::_test::variables::Search {watch {home ::}} {
    variable listings
    variable watching
    variable foreign
    set prefix [string trimright $home :]
    set listing [info vars ${prefix}::*]
    if {![info exists listings($prefix)] || $listings($prefix) ne $listing} {
        set listings($prefix) $listing
        foreach real $listing {
            if {[info exists watching($real)] || [regexp $foreign $real]} continue
            if {![IsWatched $real] && [Whole $real] eq $real} {$watch $real}
        }
    }
    foreach child [::tcl::namespace::children $home] {
        if {$home ne "::" || ![regexp $foreign ${child}::]} {Search $watch $child}
    }
}

proc ::tcl::_test::variables::SearchAfter {path} {
    variable sourced $path
    Search WatchLate
    set sourced {}
}

# What the host did before the program began is no part of the record.
proc ::tcl::_test::variables::Begin {} {
    variable counts
    Search Watch
    unset -nocomplain counts
    Listen
}

::tcl::_test::Load variables/listen

namespace eval ::tcl::_test::variables {
    Begin
    apply {{} {
        foreach name {
            append array catch dict encoding expr fconfigure foreach if incr info lassign lindex list llength lrange
            lsearch open regexp return set split string switch trace unset uplevel variable
        } {trace add command ::$name delete ::tcl::_test::variables::Retire}
    }}
    Hook add ::variable Declaring
    Hook add ::global Globalising
    Hook add ::upvar Linking
    Hook add ::namespace NamespaceCalled
    Hook add ::trace Hide
    Hook add ::trace Unhide leave
    Hook add ::vwait Awaiting
    Hook add [expr {[namespace ensemble exists ::array] ? "::tcl::array::set" : "::array"}] ArraySetting
    if {$isTcl8} {Hook add ::namespace NamespaceLeft leave}
    Hook add [namespace origin source] Listen
    On ready ::tcl::_test::variables::Begin
    On test-start ::tcl::_test::variables::TestStarting
    On sourced ::tcl::_test::variables::SearchAfter
    On flush {::tcl::_test::variables::Search WatchLate}
    On flush ::tcl::_test::variables::CheckHearing
    On flush ::tcl::_test::variables::Send
}
