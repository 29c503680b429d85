proc partly {n} {
    if {$n < 0} { ##nagelfar nocover
        error negative                         ;# hits -
    }
    # next: hits 1, arms 1
    if {$n > 9} { # tcl-test ignore
        error large                            ;# hits -
    }
    # tcl-test ignore
    if {$n == 5} {                             ;# hits -
        error five                             ;# hits -
    }
    # next: hits -
    set n 1 ;# tcl-test ignore
    # tcl-test ignore start
    set n 2                                    ;# hits -
    set n 3                                    ;# hits -
    # tcl-test ignore stop
    return $n                                  ;# hits 1
}
puts [partly 1]
# tcl-test ignore
proc debugging {} {                            ;# hits -
    puts here                                  ;# hits -
}
