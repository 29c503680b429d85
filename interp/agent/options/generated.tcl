# Notices the procs that measured files make as they load, under a computed name or with a computed body.

::tcl::_test::Load options/watch

proc ::tcl::_test::options::Generated {name} {
    variable news
    variable generating
    if {[lindex [info args $name] end] ne "args" || [string match *::Snit_* $name]} return
    # The nearest command that stands in a file made it, and the outermost in the file that is loading asked for it.
    variable sourcing
    set maker {}
    set line 1
    for {set depth [expr {[RealFrame] - 1}]} {$depth > 0} {incr depth -1} {
        if {![llength [set place [Locate [RealFrame $depth]]]]} continue
        if {$maker eq ""} {set maker [lindex $place 0]}
        if {[lindex $place 0] eq [lindex $sourcing end 0]} {set line [lindex $place 1]}
    }
    if {![info exists generating($maker)]} return
    lappend news generated $name [list [Parameters $name] [lindex $sourcing end 2] $line] [info body $name]
    TraceCalls $name [list ::tcl::_test::options::Entered $name] [list ::tcl::_test::options::Left $name]
}
