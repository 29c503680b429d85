# Keeps the events file and the output pipe open while many tests run: to open them takes longer than most tests do.
#
# The program must not come upon these channels. They are closed before it lists its channels, and their numbers are
# far above those that it gets, or may still have in a variable.

namespace eval ::tcl::_test {
    # By path.
    variable held {}
    # How many more writes are to open their file.
    variable untilHeld 0
    rename Append AppendOnce
}

proc ::tcl::_test::Append {path text args} {
    variable held
    if {[dict exists $held $path] && [string length $text] < 16000} {
        if {![catch {puts -nonewline [dict get $held $path] $text}]} return
        LetGo
    }
    AppendOnce $path $text {*}$args
    if {[incr ::tcl::_test::untilHeld -1] == -1 && [Try Hold]} LetGo
}

proc ::tcl::_test::Hold {} {
    variable held
    variable eventsFile
    variable outputPipe
    set fillers {}
    set code [catch {
        while {[llength $fillers] < 64} {lappend fillers {*}[::tcl::chan::pipe]}
        dict set held $eventsFile [open $eventsFile {WRONLY APPEND BINARY}]
        if {$outputPipe ne ""} {dict set held $outputPipe [open $outputPipe {WRONLY BINARY}]}
        dict for {- channel} $held {fconfigure $channel {*}$::tcl::_test::asText -buffering none -buffersize 65536}
    }]
    foreach channel $fillers {close $channel}
    return -code $code
}

proc ::tcl::_test::LetGo {{command {}} {op {}}} {
    variable held
    variable untilHeld 60
    dict for {- channel} $held {Try {close $channel}}
    set held {}
}
