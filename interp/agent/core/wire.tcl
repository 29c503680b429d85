# The agent's way to the runner: files in the job's folder, which only this user can open.
#
# Each write opens its file and closes it, so a test can neither see nor close a channel of ours: but see held.tcl. Each is
# one append, which keeps the events of several processes whole and in order.

namespace eval ::tcl::_test {
    variable unsent {}
    variable holding 0
    variable asked 0
    variable canHold 0
    variable processId [pid]
    variable encoder utf-8
    variable asText {-encoding utf-8}
    if {[package vsatisfies [info tclversion] 8.7-]} {
        set encoder {-profile replace utf-8}
        lappend asText -profile replace
    }
    # Tcl resolves a path once for each value that holds it, and that costs more than the write.
    variable eventsFile $folder/events
    variable outputFile $folder/output
    variable outputPipe $folder/pipe
    if {[interp issafe] || ![file exists $outputPipe]} {set outputPipe {}}
}

# Works out how each event starts.
proc ::tcl::_test::Identify {} {
    variable sender $::tcl::_test::processId\t$::tcl::_test::interp\t
}

proc ::tcl::_test::Emit {args} {
    variable unsent
    variable holding
    variable sender
    append unsent $sender[Line $args]\n
    if {!$holding} Send
}

# For a list of numbers. It may be long, and has nothing to escape.
proc ::tcl::_test::EmitNumbers {type numbers} {
    variable unsent
    variable holding
    variable sender
    append unsent $sender$type\t$numbers\n
    if {!$holding} Send
}

proc ::tcl::_test::Line {fields} {
    set all [join $fields {}]
    if {[string first \\ $all] < 0 && [string first \t $all] < 0 && [string first \n $all] < 0 && [string first \r $all] < 0} {
        return [join $fields \t]
    }
    foreach field $fields {lappend escaped [string map {\\ \\\\ \t \\t \n \\n \r \\r} $field]}
    join $escaped \t
}

# Sends what the modules have recorded, then this event if there is one, in a single write.
proc ::tcl::_test::Flush {args} {
    variable hooks
    variable holding
    if {[dict exists $hooks flush]} {
        incr holding
        Fire flush
        incr holding -1
    }
    if {[llength $args]} {Emit {*}$args} elseif {!$holding} Send
}

proc ::tcl::_test::Send {} {
    variable unsent
    variable eventsFile
    if {$unsent eq ""} return
    set events $unsent
    # Emptied first: the write may set off a trace that asks a question, and so comes back here.
    set unsent {}
    if {[catch {Append $eventsFile $events} message]} {GiveUp $message}
    return
}

proc ::tcl::_test::Append {path text {access {WRONLY APPEND BINARY}}} {
    variable asText
    set channel [open $path $access]
    # Room for all of it, as far as Tcl allows.
    set length [string length $text]
    fconfigure $channel {*}$asText -buffersize [expr {$length < 250000 ? 4 * $length + 64 : 1048576}]
    puts -nonewline $channel $text
    close $channel
}

# Whether held.tcl may be loaded: that needs a way to hear of each listing of channels.
proc ::tcl::_test::WatchChannels {} {
    variable canHold [expr {$::tcl_platform(platform) eq "unix" && [namespace which ::tcl::file::channels] ne ""}]
    if {!$canHold} return
    foreach name {::tcl::file::channels ::tcl::chan::names} {trace add execution $name enter ::tcl::_test::LetGo}
}

proc ::tcl::_test::LetGo {{command {}} {op {}}} {}

# A verdict that cannot be sent must not pass for a success.
proc ::tcl::_test::GiveUp {reason} {
    variable holding 1
    catch {puts stderr "tcl-test cannot record this process: $reason"}
    exit 70
}

proc ::tcl::_test::ReadFile {path args} {
    set channel [open $path]
    fconfigure $channel -buffersize 65536 {*}$args
    set content [read $channel]
    close $channel
    return $content
}

# It sleeps rather than enter the event loop, which would run the program's timers.
proc ::tcl::_test::Ask {topic args} {
    variable job
    variable folder
    variable asked
    variable processId
    variable interp
    variable systemEncoding
    set answer $folder/answer-$processId-$interp-[incr asked]
    Emit ask $asked $topic {*}$args
    Send
    Append $folder/bell .
    if {[dict exists $job spin] && [dict get $job spin]} {
        set asking [clock microseconds]
        while {![file exists $answer] && abs([clock microseconds] - $asking) < 2000} {}
    }
    for {set waited 0} {![file exists $answer]} {incr waited} {
        if {$waited > 600000 || ![file exists $folder/events]} {GiveUp "the runner does not answer"}
        after 1
    }
    return [ReadFile $answer -encoding $systemEncoding][file delete $answer]
}

# How much the job has printed so far. A pipe has no size, so a mark is written into it, and the runner takes that
# out again. The negative number that names the mark then stands for the size.
proc ::tcl::_test::OutputSize {} {
    variable outputPipe
    if {$outputPipe eq ""} {return [file size $::tcl::_test::outputFile]}
    set mark -[clock microseconds]
    if {[catch {Append $outputPipe "\0tcl-test$mark\0" {WRONLY BINARY}} message]} {GiveUp $message}
    return $mark
}
