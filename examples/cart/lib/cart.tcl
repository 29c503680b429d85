namespace eval cart {}

proc cart::total {items args} {
    set sum 0
    foreach item $items {
        incr sum [dict get $item price]
    }
    foreach {option value} $args {
        switch -- $option {
            -shipping {incr sum $value}
            default {error "unknown option $option"}
        }
    }
    return $sum
}

proc cart::export {items} {
    join $items \n
}
