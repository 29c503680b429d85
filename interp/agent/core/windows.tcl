# On Windows, Tcl appends by seeking to the end and then writing, so two processes or threads could write over each
# other's events. They take turns, by a file that only one can make.

# Tcl resolves a path once for each value that holds it.
set ::tcl::_test::turn $::tcl::_test::folder/turn

rename ::tcl::_test::Append ::tcl::_test::AppendAlone

proc ::tcl::_test::Append {path bytes} {
    variable turn
    set since [clock milliseconds]
    while {[Try {close [open $turn {WRONLY CREAT EXCL}]}]} {
        # Its holder has been killed, or the folder is gone, which the write will tell.
        if {abs([clock milliseconds] - $since) > 3000} break
        after 1
    }
    set code [catch {AppendAlone $path $bytes} result]
    Try {file delete $turn}
    return -code $code $result
}
