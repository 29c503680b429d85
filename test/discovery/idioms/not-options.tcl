#: ::fixed = none
proc fixed {a {b 1}} { lsort -integer -unique [list $a $b] }

#: ::sum = unknown
proc sum {args} {
    foreach n $args {
        switch -- $n { -1 - -Inf - -1.5e3 { return 0 } }
    }
}

#: ::keyword = none
proc keyword {item} {
    if {$item ni {FLAGS +FLAGS -FLAGS}} { error "bad item" }
}

# The switches of other commands, and words that are not the caller's.
#: ::others = unknown
proc others {args} {
    array set settings {-blocking 0 -buffering line}
    foreach {key value} [array get settings] {
        switch -- $key { -blocking { set blocking $value } }
    }
    puts -nonewline [join $args]
}

#: ::valueWithDash = -order -increasing|-decreasing; interleaved
proc valueWithDash {args} {
    foreach {key value} $args {
        switch -- $key {
            -order {
                switch -- $value {
                    -increasing - -decreasing {}
                    default { error "bad order" }
                }
            }
        }
    }
}

#: ::withdrawn = -new _; interleaved
proc withdrawn {args} {
    foreach {key value} $args {
        switch -- $key {
            -old { error "-old is gone: use -new" }
            -new { set new $value }
            default { error "must be -new or -stale" }
        }
    }
}

# These values are only some of those that it takes.
#: ::openValues = -size _, -unit _; interleaved
proc openValues {args} {
    array set opts {-size auto -unit px}
    array set opts $args
    if {$opts(-size) ni {auto none} && ![string is integer $opts(-size)]} { error "bad size" }
    switch -- $opts(-unit) {
        px - pt { set scale 1 }
        default { set scale $opts(-unit) }
    }
}

#: ::sigils = unknown
proc sigils {args} {
    foreach word $args {
        switch -- [string range $word 1 end] { home { return 1 } work { return 2 } }
    }
}

# The options of the proc that it defines are not its own.
#: ::maker = unknown
#: ::made = -inner; width 1
proc maker {args} {
    proc made {args} { if {[lindex $args 0] eq "-inner"} { return 1 } }
}
maker

#: ::computed = -known _; interleaved; unknown
proc computed {args} {
    foreach {key value} $args {
        switch -- $key {
            -known { set known $value }
            default { set ::store($key) $value }
        }
    }
}

namespace eval own {
    proc lsearch {list word} { return -1 }
    #: ::own::hidden = unknown
    proc hidden {args} { lsearch $args -x }
}

#: ::someHandled = -matching _; interleaved
proc someHandled {args} {
    set options [dict merge {-matching none} $args]
    switch -- [dict get $options -matching] {
        exact { set strict 1 }
        loose { set strict 0 }
    }
}

proc pin_or_error {name} { return $name }

#: ::notExclusive = -from _, -to _; interleaved
proc notExclusive {args} {
    if {[dict exists $args -from] && [dict exists $args -to]} {
        set from [pin_or_error [dict get $args -from]]
    }
}
