# not for 8.5
proc fails {} {                                ;# calls ::fails 3
    set a 1                                    ;# hits 3
    error boom                                 ;# hits 3
    set a 2                                    ;# hits 0
}
if {[catch {
    set x [fails]                              ;# hits 1
    set x unreached                            ;# hits 0
} message]} {
    puts $message                              ;# hits 1
}
proc unset-variable {} {                       ;# calls ::unset-variable 1
    set a $missing                             ;# hits 1
    set a 2                                    ;# hits 0
}
catch unset-variable                           ;# hits 1 1
catch {fails with too many arguments}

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

proc leaves {} {
    exit 0                                     ;# hits 1
    puts never                                 ;# hits 0
}
leaves                                         ;# hits 1
puts never                                     ;# hits 0
