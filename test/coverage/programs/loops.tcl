for {set i 0} {$i < 3} {incr i} {              ;# hits 1 1 3
    set last $i                                ;# hits 3
}
set n 0
while {[incr n] < 10} {                        ;# hits 1
    if {$n > 2} break                          ;# hits 3 1
    set last $n                                ;# hits 2
}
foreach a {1 2} b {3 4 5} {
    append all $a$b                            ;# hits 3
}
foreach x {} {
    puts never                                 ;# hits 0
}
set d {a 1 b 2}
dict for {k v} $d {
    puts $k                                    ;# hits 2
}
dict with d {
    incr a                                     ;# hits 1
}
dict update d b local {
    incr local                                 ;# hits 1
}
puts [dict filter $d script {k v} {
    expr {$v > 2}                              ;# hits 2
}]
incr n; incr n; incr n                         ;# hits 1 1 1
