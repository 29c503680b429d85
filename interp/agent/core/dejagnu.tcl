# Takes results from DejaGnu as it writes its summary file. It prints only some of them.

proc ::tcl::_test::DejaGnuWriting {command op} {
    set message [lindex $command 1]
    if {![regexp {^\s*([A-Z]+:|Running) } $message]} return
    # The line of the test file itself comes first, before those of its helpers.
    set place {{} {}}
    foreach {file line -} [RunningCommands] {
        if {[string match *.exp $file] && [file tail $file] ni {runtest.exp framework.exp}} {
            set place [list $file $line]
            break
        }
    }
    Flush dejagnu [string range $message 0 65535] [clock microseconds] {*}$place
}

proc ::tcl::_test::WatchDejaGnu {} {
    if {[namespace which ::clone_output] eq "" || [namespace which ::record_test] eq ""} return
    if {{enter ::tcl::_test::DejaGnuWriting} in [trace info execution ::clone_output]} return
    trace add execution ::clone_output enter ::tcl::_test::DejaGnuWriting
}
