# Spares a process the wait for an answer that another has had. runner/measure/shared-answers.ts leaves such answers
# in a folder, each with its question and with what it takes to tell that the files which it depends on are the same.

namespace eval ::tcl::_test {
    rename Ask AskRunner
    # The runner must hear of it before the next process takes an answer that it has made untrue.
    On shadowed {::tcl::_test::Ask shared-check}
}

proc ::tcl::_test::Ask {topic args} {
    if {$topic in [Setting core/shared topics] && ![Try {SharedAnswer $topic $args} found] && [llength $found]} {
        return [lindex $found 0]
    }
    AskRunner $topic {*}$args
}

# A list of the answer, or an empty one.
proc ::tcl::_test::SharedAnswer {topic fields} {
    variable encoder
    variable systemEncoding
    set question [encoding convertto {*}$encoder [Line [linsert $fields 0 $topic]]]
    binary scan $question\0\0\0 iu* words
    set path [Setting core/shared folder]/[::tcl::mathop::+ {*}$words]
    if {![file exists $path]} return
    set entry [ReadFile $path -translation binary]
    set at [string length $question\n]
    if {[string range $entry 0 $at-1] ne "$question\n"} return
    set end [string first \n $entry $at]
    foreach {file kind proof} [encoding convertfrom $systemEncoding [string range $entry $at $end]] {
        if {![Same$kind $file {*}$proof]} return
    }
    list [encoding convertfrom $systemEncoding [string range $entry $end+1 end]]
}

proc ::tcl::_test::SameStamp {path args} {
    file stat $path stat
    expr {"$stat(dev) $stat(ino) $stat(size) $stat(mtime) $stat(ctime)" eq [join $args]}
}

# From the second `until` on, the runner can give a stamp instead, so it is asked again.
proc ::tcl::_test::SameContent {path copy until} {
    expr {[clock milliseconds] / 1000 < $until && [ReadFile $path -translation binary] eq [ReadFile $copy -translation binary]}
}
