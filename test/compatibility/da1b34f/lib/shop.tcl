namespace eval shop {variable sold 0}
proc shop::price {amount args} {
    set rate 0
    foreach {option value} $args {
        switch -- $option {
            -tax {set rate $value}
            -currency {log $value}
            default {error "bad option \"$option\": must be -tax or -currency"}
        }
    }
    incr ::shop::sold
    expr {$amount + $amount * $rate / 100}
}
