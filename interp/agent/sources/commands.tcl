# Tells the runner how commands are defined, so that it can learn which of their arguments are scripts.
# Each fact is seven fields: see interp/protocol/sources.ts. Nothing is loaded or called to find out.

namespace eval ::tcl::_test::commands {
    namespace path ::tcl::_test
}

proc ::tcl::_test::commands::PackageFolders {} {
    set folders {}
    if {[info exists ::tcl::tm::paths]} {set folders $::tcl::tm::paths}
    if {[info exists ::auto_path]} {lappend folders {*}$::auto_path}
    set facts {}
    foreach folder $folders {
        if {![Try {file normalize $folder} path]} {lappend facts folder $path {} {} {} {} {}}
    }
    return $facts
}

# `name` may be an ensemble and its subcommand.
proc ::tcl::_test::commands::Describe {name home} {
    if {[Try {Definition [Find $name $home]} found] || ![llength $found]} {set found {absent {} {} {} {}}}
    linsert $found 1 $name $home
}

proc ::tcl::_test::commands::Find {name home} {
    lassign [split $name " "] first subcommand
    if {![namespace exists $home]} {set home ::}
    set command [namespace origin [namespace eval $home [list ::namespace which $first]]]
    if {$subcommand eq ""} {return $command}
    set map [namespace ensemble configure $command -map]
    if {![dict size $map]} {return [namespace origin [namespace ensemble configure $command -namespace]::$subcommand]}
    if {[llength [dict get $map $subcommand]] == 1} {namespace origin [lindex [dict get $map $subcommand] 0]}
}

proc ::tcl::_test::commands::Definition {command} {
    if {$command in [info procs $command]} {return [list proc $command [info args $command] [info body $command] {}]}
    foreach alias [list $command [string trimleft $command :]] {
        if {$alias in [interp aliases] && [lindex [interp target {} $alias] 0] eq ""} {
            return [list proc ::[namespace tail $command] args "[interp alias {} $alias] {*}\$args" {}]
        }
    }
    if {![info object isa class $command]} return
    set constructor [info class constructor $command]
    if {![llength $constructor]} {set constructor {args {next {*}$args}}}
    list class $command {*}$constructor [lindex [info class superclasses $command] 0]
}
