# Makes wire.tcl safe on Windows.

namespace eval ::tcl::_test {
    # Tcl resolves a path once for each value that holds it.
    variable turn $folder/turn
    rename Append AppendAlone
    rename ReadFile ReadFileAtOnce
}

# Tcl appends by seeking to the end and then writing, so two processes or threads could write over each other's
# events. They take turns, by a file that only one can make.
proc ::tcl::_test::Append {args} {
    variable turn
    # After the wait, its holder has been killed, or the folder is gone, which the write will tell.
    Patiently {close [open $turn {WRONLY CREAT EXCL}]}
    set code [catch {AppendAlone {*}$args} result]
    Patiently {file delete $turn}
    return -code $code $result
}

# An answer has its name a moment before the runner, which renamed it, lets go of it. Until then it cannot be opened.
proc ::tcl::_test::ReadFile {path args} {
    variable folder
    if {[string first $folder/answer- $path] == 0} {Patiently {close [open $path]}}
    ReadFileAtOnce $path {*}$args
}

# Runs a script until it succeeds, for three seconds at most.
proc ::tcl::_test::Patiently {script} {
    set since [clock milliseconds]
    while {[Try {uplevel 1 $script}] && abs([clock milliseconds] - $since) < 3000} {after 1}
}
