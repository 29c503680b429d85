# beyond traces
after 0 {
    set fired 1                                ;# hits 1
}
after 100000 {
    puts never                                 ;# hits 0
}
after cancel {not a script}                    ;# hits 1
vwait fired                                    ;# hits 1
time {
    incr n                                     ;# hits 3
} 3
if {$n} {set twin 1} else {set twin 1}         ;# hits 1 1 0, arms 1 0
if {$n} {} elseif {$fired} {}                  ;# hits 1, arms 1 0 0
