# A statement in a loop has a counter of another kind. Every way out of the loop keeps its count, and none of it shows.
proc walk {rows} {
    set seen {}                                 ;# hits 4
    foreach row $rows {                         ;# hits 4
        if {$row eq "stop"} {return $seen}      ;# hits 5 1, arms 1 4
        for {set at 0} {1} {incr at} {          ;# hits 4 4 7
            if {$at == [llength $row]} break    ;# hits 11 3, arms 3 8
            lappend seen [expr {1 / [lindex $row $at]}] ;# hits 8
            lappend seen ok                     ;# hits 7
        }
    }
    lsort [info vars]                           ;# hits 2
}
puts [walk {{1 2} {3 4 5}}]
puts [walk {}]
puts [walk {6 stop}]
catch {walk {{7 0 8}}} message options
puts [lrange [split [dict get $options -errorinfo] \n] 0 4]
puts [info body walk]

proc tree {depth} {
    while {[incr depth -1] > 0} {               ;# hits 8
        tree $depth                             ;# hits 7
    }
}
tree 4

# The end of a test sends the counts while the loop goes on.
package require tcltest
proc tests {} {
    foreach n {1 2 3} {
        set twice [expr {2 * $n}]               ;# hits 3
        tcltest::test loop-$n {} {} {}          ;# hits 3
        unset twice                             ;# hits 3
    }
}
tests

# A program may have an `incr` of its own.
proc sum {numbers} {
    set sum 0
    foreach n $numbers {
        set sum [expr {$sum + $n}]              ;# hits 4
    }
    return $sum
}
sum {1 2}
rename incr realIncr
proc incr {args} {puts "incr $args"}
puts [sum {3 4}]
rename incr {}
rename realIncr incr

# The result of an `if` that takes no arm is empty wherever it can be seen.
proc last {} {
    if {0} {return 1}
    if {0} {return 2}
}
puts <[last]>[info body last]
