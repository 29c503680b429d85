set data {                                     ;# hits 1
    if {1} {puts no}                           ;# hits -
}
set body {puts built}                          ;# hits 1
if 1 $body                                     ;# hits 1
eval lappend list {a b}                        ;# hits 1
set command {lappend list}
uplevel #0 $command {c d}                      ;# hits 1
puts $list

namespace eval own {
    proc incr {args} {error "the counter called incr"}
    proc set {args} {error "the counter called set"}
    proc if {a b} {return "<$b>"}
    proc use {} {
        if 1 {just words}                      ;# hits 1
    }
    proc time {clock} {return $clock}
    puts [time {12 30}]                        ;# hits 1
}
puts [own::use]
proc method {name arguments body} {puts $body}
method m {} {not a script}                     ;# hits 1
