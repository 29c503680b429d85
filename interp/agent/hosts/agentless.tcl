# Runs the job's script in a host that cannot take the agent, such as Jim or Tcl 8.4, with commands that those have.
# It reports only how the script ends, so the verdict comes from the script's TAP and exit code.

proc _tcl_test_emit {args} {
    set line "[pid]\tmain"
    foreach field $args {append line \t [string map {\\ \\\\ \t \\t \n \\n \r \\r} $field]}
    set channel [open [file join $::_tcl_test(folder) events] a]
    puts $channel $line
    close $channel
}

proc _tcl_test_fail {message {stack {}}} {
    if {$stack eq ""} {set stack $message}
    _tcl_test_emit error $message $stack
    puts stderr $stack
    _tcl_test_emit exit {} 0 0
    _tcl_test_exit 1
}

rename exit _tcl_test_exit

# Neither tcltest nor Jim's package of that name has to put a failure into the exit code.
proc exit {{status 0}} {
    if {[info exists ::testinfo(numfail)] && $::testinfo(numfail) > 0} {
        _tcl_test_fail "Jim's tcltest counted $::testinfo(numfail) failed"
    }
    if {[info exists ::tcltest::numTests]} {
        _tcl_test_fail "the verdicts of tcltest can be followed only in Tcl 8.5 or later, and this is [info patchlevel]"
    }
    _tcl_test_emit exit {} 0 1
    _tcl_test_exit $status
}

proc _tcl_test_prepare {} {
    set channel [open [file join $::_tcl_test(folder) job]]
    array set job [read $channel]
    close $channel
    array set modules $job(modules)
    _tcl_test_emit hello {} [info patchlevel] utf-8
    foreach {module feature} {safe --safe stubs "--stub or --stub-unknown" tracelog "tcl-test trace"} {
        if {[info exists modules($module)]} {_tcl_test_fail "$feature needs Tcl 8.5 or later, so the file was not run"}
    }
    _tcl_test_emit agentless [expr {[array size modules] > 1}]
    set ::argv0 $job(script)
    if {$job(launch) ne "none" || ![info exists ::argv]} {set ::argv {}}
    if {[info exists job(args)]} {set ::argv $job(args)}
    set ::argc [llength $::argv]
    if {[info exists ::auto_path]} {set ::auto_path [concat $job(lib) $::auto_path]}
    linsert $job(setup) end $job(script)
}

proc _tcl_test_run {paths} {
    foreach path $paths {
        if {[catch {uplevel #0 [list source $path]} message] == 0} continue
        set stack {}
        if {[info exists ::errorInfo]} {set stack $::errorInfo}
        _tcl_test_fail $message $stack
    }
    exit 0
}

_tcl_test_run [_tcl_test_prepare]
