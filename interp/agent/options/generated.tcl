# Notices the procs that measured files make under a computed name, with a computed body, or in code that is not measured.
#
# It goes by `info level`, since `info frame` can crash Tcl while a proc that has replaced itself is running.

::tcl::_test::Load options/watch

namespace eval ::tcl::_test::options {
    # By file: the names, less their namespaces, of procs that stand in its unmeasured code; and the level that sources it.
    variable unmeasured
    variable sourceLevels
    # The file of each proc or method that makes procs, by its last name.
    variable makers
    # For each word of the lists that those loop over: the files that have it.
    variable spelled {}
}

proc ::tcl::_test::options::Generating {path file tails makerNames words} {
    variable spelled
    foreach word $words {dict set spelled $word $file {}}
    variable generating
    variable unmeasured
    variable sourceLevels
    variable makers
    set generating($path) 1
    set unmeasured($file) $tails
    set sourceLevels($file) [ProgramLevel]
    foreach name $makerNames {set makers($name) $file}
}

proc ::tcl::_test::options::ProgramLevel {} {
    set level [RealLevel]
    while {$level > 0 && [string match ::tcl::_test* [uplevel #$level {::namespace current}]]} {incr level -1}
    return $level
}

proc ::tcl::_test::options::Generated {name} {
    variable news
    variable unmeasured
    variable sourcing
    lassign [lindex $sourcing end] loading - file
    set tail [namespace tail $name]
    set isExpected [expr {[info exists unmeasured($file)] && $tail in $unmeasured($file)}]
    if {!$isExpected} {
        # Once the files have loaded, most new procs are the commands of objects, which a test has named.
        if {$loading eq "" && ![llength [set spellers [Spellers $tail]]]} return
        if {[lindex [info args $name] end] ne "args" || [string match *::Snit_* $name]} return
        if {[set maker [Maker $loading $file]] eq ""} return
        if {$loading eq "" && [set file $maker] ni $spellers} return
    }
    lappend news generated $name [list [Parameters $name] $file] [info body $name]
    TraceCalls $name [list ::tcl::_test::options::Entered $name] [list ::tcl::_test::options::Left $name]
}

# The files that have a name, or its last part, in such a list.
proc ::tcl::_test::options::Spellers {tail} {
    variable spelled
    set files {}
    foreach word [list $tail [lindex [split $tail _] end]] {
        if {[dict exists $spelled $word]} {lappend files {*}[dict keys [dict get $spelled $word]]}
    }
    return $files
}

# The number of the measured file whose code has just made a proc, or nothing.
proc ::tcl::_test::options::Maker {loading file} {
    variable sourceLevels
    variable makers
    set isGenerating [info exists sourceLevels($file)]
    for {set level [ProgramLevel]} {$level > ($isGenerating ? $sourceLevels($file) : 0)} {incr level -1} {
        lassign [RealLevel $level] command second
        set command [namespace tail $command]
        if {[string match Snit_* $command]} {regsub {^Snit_(?:type)?(?:method)?} $command {} command}
        if {[info exists makers($command)]} {return $makers($command)}
        if {[info exists makers($second)]} {return $makers($second)}
        if {$command ni {namespace eval apply}} return
    }
    if {$isGenerating && ![Try {Resolve [info script] [list [file dirname $loading]]} script] && $script eq $loading} {return $file}
}
