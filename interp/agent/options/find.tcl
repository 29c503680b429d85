# Finds the commands that --api and --api-spec name, wherever they come from, and traces them.

::tcl::_test::Load options/watch

namespace eval ::tcl::_test::options {
    # The names, and the procs, that the runner has been told of.
    variable noticed
    variable described
    # The namespaces whose procs it must see, since they have no measured source.
    variable unread {}
    # The last list of options that each command complained with.
    variable complaints
}

proc ::tcl::_test::options::StartSearching {} {
    variable searching 1
    Search
}

proc ::tcl::_test::options::Search {args} {
    variable searching
    if {!$searching} return
    foreach pattern [Setting options patterns] {
        if {![regexp {^[^*?[\\]*(?=[*?[\\])} $pattern fixed]} {
            if {[namespace which $pattern] ne "" && ![IsPrivate $pattern $pattern]} {Notice $pattern $pattern}
        } elseif {[namespace exists [set namespace [namespace qualifiers $fixed]::]]} {
            SearchNamespace $namespace $pattern $fixed
        }
    }
}

proc ::tcl::_test::options::SearchNamespace {namespace pattern fixed} {
    foreach name [info commands $namespace*] {
        if {[string match $pattern $name] && ![IsPrivate $name $pattern]} {Notice $name $name}
    }
    foreach child [namespace children $namespace] {
        if {[string first $fixed $child] == 0} {SearchNamespace ${child}:: $pattern $fixed}
    }
}

# A wildcard does not reach into Tcl's own namespaces, and nothing reaches into the agent's.
proc ::tcl::_test::options::IsPrivate {name pattern} {
    if {![string match ::tcl* $name] && ![string match ::oo::* $name]} {return 0}
    if {[string match ::tcl::_test::* $name]} {return 1}
    expr {[regexp {^::(?:tcl|tcltest|oo)::} $name home] && [string first $home $pattern] != 0}
}

# Watches a command that has just been defined, if it is one of those sought.
proc ::tcl::_test::options::Consider {name} {
    variable searching
    if {!$searching} return
    foreach pattern [Setting options patterns] {
        if {[string match $pattern $name] && ![IsPrivate $name $pattern]} {return [Notice $name $name]}
    }
}

# `label` is how the user knows the command: by this name, or as a subcommand of an ensemble.
proc ::tcl::_test::options::Notice {label name {depth 0}} {
    variable noticed
    variable handles
    variable wanted
    variable news
    variable unread
    set origin [namespace origin $name]
    set isNew [expr {![info exists noticed($label)] || $noticed($label) ne $origin}]
    if {!$isNew && [info exists handles($origin)] || [StandsIn $name]} return
    # Methods are known by their classes.
    if {[set kind [Kind $origin]] eq "object" || [string match *::Snit_* $origin]} return
    if {$isNew} {
        set noticed($label) $origin
        lappend news command $label $origin $kind
        if {$kind eq "proc" && ![info exists wanted($origin)]} {dict set unread [namespace qualifiers $origin]:: {}}
    }
    if {$kind eq "proc" && [IsLoader $origin]} return
    if {$kind ne "ensemble"} {
        # tcltest and Tcl's library call C commands, and a host's own `source`.
        set isShared [expr {$kind eq "native" || [namespace tail $origin] eq "source"}]
        TraceCalls $origin [list ::tcl::_test::options::NamedEntered $origin $isShared] \
            [list ::tcl::_test::options::NamedLeft $origin $isShared]
    } elseif {$depth < 5} {
        dict for {subcommand target} [Targets $origin] {Notice "$label $subcommand" $target [expr {$depth + 1}]}
    }
}

# Whether a proc only sources the real one and repeats its call, as `clock format` does at first. That call counts.
proc ::tcl::_test::options::IsLoader {name} {
    regexp {\msource\s[^\n]*\n\s*(?:return\s+\[)?(?:uplevel\s+1\s+|tailcall\s+\{\*\})\[info level 0\]\]?\s*$} [info body $name]
}

proc ::tcl::_test::options::Kind {name} {
    if {[namespace ensemble exists $name]} {return ensemble}
    if {[IsProc $name]} {return proc}
    if {[namespace which ::oo::object] ne "" && [info object isa object $name]} {return object}
    if {[llength [interp alias {} $name]] || [llength [interp alias {} [string range $name 2 end]]]} {return alias}
    return native
}

# The commands behind an ensemble's subcommands, less those that it calls with words of its own.
proc ::tcl::_test::options::Targets {ensemble} {
    set configuration [namespace ensemble configure $ensemble]
    set namespace [dict get $configuration -namespace]
    set map [dict get $configuration -map]
    set subcommands [dict get $configuration -subcommands]
    if {![llength $subcommands]} {set subcommands [dict keys $map]}
    if {![llength $subcommands]} {
        foreach pattern [namespace eval $namespace {::namespace export}] {
            foreach name [info commands ${namespace}::$pattern] {lappend subcommands [namespace tail $name]}
        }
    }
    set targets {}
    foreach subcommand $subcommands {
        set target [list ${namespace}::$subcommand]
        if {[dict exists $map $subcommand]} {set target [dict get $map $subcommand]}
        if {[llength $target] == 1 && [namespace which [lindex $target 0]] ne ""} {
            dict set targets $subcommand [lindex $target 0]
        }
    }
    return $targets
}

# Adds to a question what the runner needs to work out options: the source of procs, and what a probe must load.
proc ::tcl::_test::options::WithContext {question} {
    variable unread
    variable described
    foreach namespace [dict keys $unread] {
        foreach name [info procs $namespace*] {
            if {[info exists described($name)] || [namespace origin $name] ne $name} continue
            set described($name) 1
            lappend question proc $name [Parameters $name] [info body $name]
        }
    }
    set unread {}
    if {[Setting options probe]} {
        set packages {}
        foreach package [package names] {
            if {[package provide $package] ne ""} {lappend packages $package [package provide $package]}
        }
        lappend question loaded $::auto_path [info loaded {}] $packages
    }
    return $question
}

# Whether the caller of a traced command is tcltest, the agent or Tcl's library, none of which is under test.
proc ::tcl::_test::options::IsHousekeeping {} {
    for {set level [expr {[RealLevel] - 2}]} {$level > 0} {incr level -1} {
        set namespace [uplevel #$level {::namespace current}]
        if {$namespace ne "::"} {return [regexp {^::(?:tcl|tcltest|testkit|msgcat)(?:::|$)} $namespace]}
        # They compare results, and load files, by `namespace eval ::`.
        set caller [lindex [RealLevel $level] 0]
        if {$caller ni {namespace ::namespace ::tcl::namespace::eval}} {
            return [regexp {^(?:::)?(?:unknown$|auto_|tclPkg|tcl_findLibrary$)} $caller]
        }
    }
    return 0
}

proc ::tcl::_test::options::NamedEntered {name isShared call op} {
    if {!$isShared || ![IsHousekeeping]} {Entered $name $call $op}
}

proc ::tcl::_test::options::NamedLeft {name isShared call code result op} {
    if {$code != 1 || $isShared && [IsHousekeeping]} return
    Left $name $call $code $result $op
    NoteComplaint $name $call $result
}

# Sends the list in `bad option "-x": must be ...`. The word complained of may be a value, so it stays here.
proc ::tcl::_test::options::NoteComplaint {name call message} {
    variable complaints
    set pattern {^(?:bad|unknown|ambiguous|invalid|illegal|unrecognized) (?:option|switch|flag) "([^"]*)"([^\n]*)}
    # A word that this call did not pass was refused by some command that it called.
    if {![regexp -nocase $pattern $message -> word rest] || $word ni $call} return
    if {[info exists complaints($name)] && $complaints($name) eq $rest} return
    set complaints($name) $rest
    Emit option-complaint $name $rest
}

namespace eval ::tcl::_test::options {
    # A host's own start is no part of the tests.
    On ready ::tcl::_test::options::StartSearching
    On process ::tcl::_test::options::StartSearching
    if {$::tcl::_test::interp ne "main"} StartSearching
    On sourced ::tcl::_test::options::Search
    On start ::tcl::_test::options::Search
    On test-start ::tcl::_test::options::Search
    if {[namespace which ::load] ne ""} {trace add execution ::load leave ::tcl::_test::options::Search}
}
