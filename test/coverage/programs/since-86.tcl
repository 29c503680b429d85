# not for 8.5
puts [lmap x {1 2} {
    expr {$x * 2}                              ;# hits 2
}]
set d {a 1 b 2}
puts [dict map {k v} $d {
    incr v                                     ;# hits 2
}]

proc fails {} {error boom}
proc guarded {script} {
    try {
        eval $script                           ;# hits 3
        set r fine                             ;# hits 1
    } trap {ARITH} {} - on break {} {
        set r arithmetic                       ;# hits 0
    } on error {message} {
        set r $message                         ;# hits 2
    } finally {
        puts done                              ;# hits 3
    }
}
puts [list [guarded fails] [guarded fails] [guarded list]]

proc target {} {return reached}                ;# hits 1 1
proc jumps {} {
    tailcall target                            ;# hits 1
    puts never                                 ;# hits 0
}
puts [jumps]                                   ;# hits 1

proc generator {} {
    yield                                      ;# hits 1
    yield 1                                    ;# hits 1
    puts never                                 ;# hits 0
}
coroutine next generator                       ;# hits 1
puts [next]                                    ;# hits 1

proc nested {} {
    namespace eval inner {
        apply {{a} {set b 1; if {$a} {error deep}}} 1
    }
}
try {nested} on error {message details} {puts [dict get $details -errorinfo]}
