proc kind {x} {
    # next: hits 4, arms 2 0 1 1
    switch -glob -- $x {
        a - b {
            return letter                      ;# hits 2
        }
        [0-9] {
            return digit                       ;# hits 0
        }
        "x y" return
    }
}
foreach x {a b ? "x y"} {puts [kind $x]}

proc inline {x} {
    switch $x a {set r 1} b - c {set r 2} default {set r 3} ;# hits 2 0 1 1, arms 0 1 1
}
puts [inline c][inline z]

proc captures {x} {
    set found none
    # next: hits 3, arms 1 2
    switch -regexp -matchvar found -- $x {
        {^(\d+)$} {
            set x number                       ;# hits 1
        }
    }
    return $found
}
puts [list [captures 12] [captures a] [captures b]]

set mode -exact
switch $mode a {a {puts computed-mode}}        ;# hits 1
