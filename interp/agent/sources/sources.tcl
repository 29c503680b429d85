# Tells the runner of each file to be measured as it is sourced, and runs the copy that it hands back.
#
# `source` stays the real command. For a measured file, its enter trace puts a stand-in under its name for
# that one call: Tcl looks a command up again when a trace has renamed it.

namespace eval ::tcl::_test::sources {
    namespace path ::tcl::_test
    # For each way in which a file has been loaded: the number that it got, and what the runner was told of its commands.
    variable told
    # The measured files of this interpreter, by the number that the runner gave them.
    variable files {}
    # The call that the stand-in is about to take over.
    variable pending {}
    # The script that is being taken over, with its plan, until it is sourced.
    variable scriptPlan {}
    # What `info script` must say in the copy that is about to start.
    variable script {}
    # Names that outlines take to be free, and the files that do.
    variable assumed {}
}

# Tcl compiles a proc at its first call, so the trace itself is a small one.
proc ::tcl::_test::sources::Entering {command op} {
    set path [lindex $command end]
    if {[string match *pkgIndex.tcl $path] || [llength $command] < 2 || [IsOurs $path]} return
    uplevel 1 [list ::tcl::_test::sources::Divert $command $path]
}

proc ::tcl::_test::sources::Divert {command path} {
    variable pending
    variable scriptPlan
    # The stubs have put a stand-in in place, which is about to call `source` without the vendor's flags.
    if {[string match ::tcl::_test::* [namespace origin source]]} return
    set encoding [DefaultEncoding]
    # Vendors add flags of their own, such as -notrace, to Tcl's command.
    set flags [lrange $command 1 end-1]
    if {[set at [lsearch -exact $flags -encoding]] >= 0} {
        if {$at == [llength $flags] - 1} return
        set encoding [lindex $flags $at+1]
        set flags [lreplace $flags $at $at+1]
    }
    if {[lsearch -not $flags -*] >= 0} return
    if {[dict exists $scriptPlan $path]} {
        set plan [dict get $scriptPlan $path]
    } else {
        set plan [Plan $path $encoding [uplevel 1 {::namespace current}]]
    }
    set scriptPlan {}
    if {![dict exists $plan id]} return
    if {[dict exists $plan copy] && [lsearch -regexp $flags {^-(e|echo|v|verbose)$}] >= 0} {
        return [Emit unmeasured [dict get $plan path] "it was sourced with a flag that would have printed the counters"]
    }
    set name [namespace origin source]
    if {[dict exists $plan copy] && [uplevel 1 [list ::namespace which [lindex $command 0]]] ne $name} {
        return [Emit unmeasured [dict get $plan path] "it was sourced through a hidden or imported command"]
    }
    Announce $plan
    if {![dict exists $plan copy]} return
    if {[dict get $plan isAscii] && ![llength $flags] && $encoding in {utf-8 iso8859-1} && $::tcl::_test::asciiEncoding eq "identity"} {
        set command [list [lindex $command 0] -encoding identity $path]
    }
    set pending [list $name [lreplace $command end end [dict get $plan copy]] $path]
    rename $name ::tcl::_test::sources::RealSource
    rename ::tcl::_test::sources::StandIn $name
}

proc ::tcl::_test::sources::DefaultEncoding {} {
    expr {[package vsatisfies [info tclversion] 8.7-] ? "utf-8" : [encoding system]}
}

# What to do with a file: a dict that is empty when the file is not measured.
proc ::tcl::_test::sources::Plan {path encoding namespace} {
    variable told
    if {[IsOurs $path] || [string first [file dirname $::tcl::_test::folder]/ $path] == 0} return
    if {[set real [Resolve $path [Setting sources folders]]] eq ""} return
    if {![file isfile $real] || ![file readable $real] || [lindex [file system $real] 0] ne "native"} return
    set key [list $real $encoding $namespace]
    # The same facts give the same plan, unless the file has changed.
    if {[info exists told($key)]} {
        lassign $told($key) id facts
        set plan [Ask source-plan $real $encoding $namespace [info tclversion] {*}$facts]
        if {[dict exists $plan id] && [dict get $plan id] == $id} {return [dict set plan path $real]}
    }
    set facts {}
    while 1 {
        set plan [Ask source-plan $real $encoding $namespace [info tclversion] {*}$facts]
        if {[dict exists $plan wants]} {
            Load sources/commands
            if {[incr rounds] == 1} {lappend facts {*}[::tcl::_test::commands::PackageFolders]}
            foreach {name home} [dict get $plan wants] {lappend facts {*}[::tcl::_test::commands::Describe $name $home]}
        } elseif {[dict exists $plan assumes] && [llength [set taken [Taken [dict get $plan assumes]]]]} {
            foreach name $taken {lappend facts taken $name {} {} {} {} {}}
        } else break
    }
    if {[dict exists $plan id]} {set told($key) [list [dict get $plan id] $facts]}
    dict set plan path $real
}

# Those of these names that are someone's own command, where a core command was expected.
proc ::tcl::_test::sources::Taken {names} {
    set taken {}
    foreach name $names {
        if {[namespace which $name] eq ""} continue
        set origin [namespace origin $name]
        if {[llength [info procs $origin]] || $origin ne "::[namespace tail $name]"} {lappend taken $name}
    }
    return $taken
}

proc ::tcl::_test::sources::Announce {plan} {
    variable files
    variable assumed
    dict with plan {}
    if {![dict exists $files $id]} {Emit measuring $id}
    dict set files $id $path
    foreach name $assumes {dict set assumed $name $path {}}
    if {[info exists copy]} {
        foreach name {disguise stacks kept} {Load sources/$name}
        ::tcl::_test::disguise::Cover $copy $path
        foreach name $assumes {::tcl::_test::kept::Watch $name}
    }
    Fire source $path $notes
}

# A command that turns up later than the file that uses it could not be allowed for. The runner tries again.
proc ::tcl::_test::sources::CheckAssumptions {args} {
    variable assumed
    foreach name [Taken [dict keys $assumed]] {Shadowed $name}
}

proc ::tcl::_test::sources::Shadowed {name} {
    variable assumed
    if {![dict exists $assumed $name]} return
    foreach path [dict keys [dict get $assumed $name]] {Emit shadowed $path $name}
    dict unset assumed $name
    Fire shadowed
}

# Runs under the name of `source`, so in that name's namespace: hence the qualified names.
proc ::tcl::_test::sources::StandIn {args} {
    ::lassign $::tcl::_test::sources::pending name command ::tcl::_test::sources::script
    ::set given $::tcl::_test::sources::script
    ::tcl::_test::rename $name ::tcl::_test::sources::StandIn
    ::tcl::_test::rename ::tcl::_test::sources::RealSource $name
    ::incr ::tcl::_test::disguise::sourcing
    ::catch {::uplevel 1 $command} result options
    ::incr ::tcl::_test::disguise::sourcing -1
    ::return {*}[::tcl::_test::sources::Outcome $options $result $command $given]
}

# The arguments of the `return` that ends the stand-in as the real command would have ended.
proc ::tcl::_test::sources::Outcome {options result command given} {
    dict incr options -level
    if {[dict get $options -code] != 1 || [dict get $options -level] != 1} {return [list -options $options $result]}
    Failure $options $result $command $given
}

proc ::tcl::_test::sources::Failure {options result command given} {
    set copy [lindex $command end]
    dict unset options -errorline
    set result [string map [list $copy $given] $result]
    set stack [dict get $options -errorinfo]
    set at [string last "\n    (file \"[Shortened $copy]\" line " $stack]
    if {$at >= 0} {
        regexp -start $at {" line (\d+)\)} $stack -> line
        dict set options -errorinfo "[string range $stack 0 $at]    (file \"[Shortened $given]\" line $line)"
    } elseif {[set at [string last "\n    invoked from within\n\"[string range $command 0 40]" $stack]] >= 0} {
        # The file's `return` gave a stack of its own.
        dict set options -errorinfo [string range $stack 0 $at-1]
    } else {
        dict unset options -errorinfo
    }
    list -options $options $result
}

proc ::tcl::_test::sources::Shortened {path} {
    expr {[string length $path] > 150 ? "[string range $path 0 149]..." : $path}
}

# The first command of every copy.
proc ::tcl::_test::Begin {} {
    info script $sources::script
    return
}

# tclsh does not `source` its script, so a script that is to be measured is run from here instead.
proc ::tcl::_test::sources::TakeOverScript {} {
    set shell [file tail [info nameofexecutable]]
    if {![info exists ::argv0] || ![string match -nocase tclsh* $shell] || $::tcl_interactive} return
    if {[file tail $::argv0] eq $shell || [string match tclsh* [file tail $::argv0]] && [file executable $::argv0] && [file extension $::argv0] ne ".tcl"} return
    set encoding [ScriptEncoding]
    if {![dict exists [set plan [Plan $::argv0 $encoding ::]] id]} return
    variable scriptPlan [dict create $::argv0 $plan]
    unset -nocomplain ::tclDefaultLibrary
    set ::tcl_rcFileName ~/.tclshrc
    RunScript -encoding $encoding $::argv0
    if {[namespace which ::tkwait] ne "" && ![Try {winfo exists .}]} {tkwait window .}
    if {[namespace which ::exit] ne ""} {catch {uplevel #0 {exit 0}}}
    exit 0
}

# Tcl keeps no note of `tclsh -encoding NAME`, but Linux does.
proc ::tcl::_test::sources::ScriptEncoding {} {
    if {[file readable /proc/self/cmdline]} {
        lassign [split [ReadFile /proc/self/cmdline -translation binary] \0] - flag name
        if {$flag eq "-encoding"} {return $name}
    }
    DefaultEncoding
}

namespace eval ::tcl::_test::sources {
    trace add execution [namespace origin source] enter ::tcl::_test::sources::Entering
    On sourced ::tcl::_test::sources::CheckAssumptions
    On exit ::tcl::_test::sources::CheckAssumptions
    On script ::tcl::_test::sources::TakeOverScript
}
