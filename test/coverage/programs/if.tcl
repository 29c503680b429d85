proc sign {n} {                                ;# calls ::sign 3
    if {$n < 0} {                              ;# hits 3, arms 0 1 2
        return -1                              ;# hits 0
    } elseif {$n == 0} then {
        return 0                               ;# hits 1
    }
    return 1                                   ;# hits 2
}
puts [list [sign 0] [sign 1] [sign 2]]         ;# hits 1

proc result {n} {
    if {$n} {set a yes}                        ;# hits 2 1, arms 1 1
}
puts "<[result 1]> <[result 0]>"

proc empty {n} {
    set a 1
    if {$n} {} else {set a no}                 ;# hits 3 1, arms 2 1
}
puts "<[empty 1]> <[empty 1]> <[empty 0]>"

if 0 {puts never} {puts "no else word"}        ;# hits 1 0 1, arms 0 1
foreach n {1 2 3} {
    if {$n == 2} continue                      ;# hits 3 1, arms 1 2
    if {$n == 3} "puts three"                  ;# hits 2 1, arms 1 1
}
