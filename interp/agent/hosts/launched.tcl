# Runs the job's script as tclsh would run its own, once the host has defined its commands.

proc ::tcl::_test::Launch {} {
    variable job
    set isTest [expr {[dict get $job launch] ne "none"}]
    set ::argv0 [dict get $job script]
    if {$isTest || ![info exists ::argv]} {set ::argv {}}
    if {[dict exists $job args]} {set ::argv [dict get $job args]}
    set ::argc [llength $::argv]
    if {[dict exists $job modules safe]} {
        safe::Run
    } else {
        Prepare
        RunScript [dict get $job script]
        Fire end
    }
    # Under `tcl-test cover` the host ends in its own way, as wish does once its window is closed.
    # Yosys does so without a word to Tcl.
    if {!$isTest} {return [Flush exit {} [MissedTcltest] 0]}
    if {[namespace which ::exit] ne ""} {catch {uplevel #0 {exit 0}}}
    # The file has replaced `exit`. Only a new interpreter is sure to have the real one.
    Flush exit {} [MissedTcltest] 0
    interp invokehidden [interp create -safe] exit 0
}
