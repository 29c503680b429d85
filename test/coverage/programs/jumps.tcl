proc fails {} {                                ;# calls ::fails 1
    set a 1                                    ;# hits 1
    error boom                                 ;# hits 1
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

proc leaves {} {
    exit 0                                     ;# hits 1
    puts never                                 ;# hits 0
}
leaves                                         ;# hits 1
puts never                                     ;# hits 0
