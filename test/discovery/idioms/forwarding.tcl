#: ::target = -a _, -b _; leading 1, interleaved
proc target {name args} {
    array set opts {-a 0 -b 0}
    array set opts $args
}

#: ::expanded = -a _, -b _; interleaved
proc expanded {args} { target fixed {*}$args }

#: ::evaluated = -a _, -b _; leading 2, interleaved
proc evaluated {x y args} { eval [linsert $args 0 target $x] }

#: ::quoted = -a _, -b _; leading 1, interleaved
proc quoted {args} { eval "target $args" }

#: ::tail = -a _, -b _; interleaved
proc tail {args} { tailcall expanded -a 1 {*}$args }

#: ::upper = -a _, -b _; interleaved
proc upper {args} { uplevel 1 [list ::expanded] $args }

#: ::filtered = -own _, -a _, -b _; interleaved
proc filtered {args} {
    set rest {}
    foreach {key value} $args {
        switch -- $key {
            -own { set own $value }
            default { lappend rest $key $value }
        }
    }
    expanded {*}$rest
}

# What is left after its own options are checked is no longer options.
#: ::strict = -only
proc strict {args} {
    while {[string match -* [lindex $args 0]]} {
        switch -- [lindex $args 0] {
            -only { set args [lrange $args 1 end] }
            default { error "bad option" }
        }
    }
    expanded {*}$args
}

#: ::toCore = -trace; interleaved; unknown
proc toCore {args} {
    if {"-trace" in $args} { return }
    lsort {*}$args {}
}

proc Check {given allowed} {
    foreach {key value} $given {
        set found 0
        foreach pattern $allowed { if {[string match $pattern $key]} { set found 1 } }
        if {!$found} { error "bad option" }
    }
}

#: ::byValue = -bucket _, -meta-*/-meta-* _; interleaved
proc byValue {args} { Check $args {-bucket -meta-*} }

proc Counts {table words} {
    array set counts $table
    for {set i 0} {$i < [llength $words]} {incr i} {
        set name [string trimleft [lindex $words $i] -]
        if {![info exists counts($name)]} { error "bad option" }
        incr i $counts($name)
    }
}

#: ::byTable = -quick, -prefix _; interleaved, doubleDash
proc byTable {args} { Counts {quick 0 prefix 1} $args }

proc Take {listName} {
    upvar 1 $listName words
    if {[lindex $words 0] eq "-taken"} { set words [lrange $words 1 end] }
}

#: ::byName = -taken
proc byName {args} { Take args }

proc Reach {} {
    upvar 1 args words
    expr {"-reached" in $words}
}

#: ::reached = -reached; interleaved
proc reached {args} { Reach }

proc OneOf {choices word} {
    if {[lsearch -glob $choices $word*] == -1} { error "bad value" }
    return $word
}

#: ::checkedValue = -dir in|out~; interleaved
proc checkedValue {args} {
    foreach {key value} $args {
        if {$key eq "-dir"} { set dir [OneOf {in out} $value] }
    }
}

#: ::ping = -ping, -pong; interleaved
proc ping {args} { if {"-ping" ni $args} { pong {*}$args } }
#: ::pong = -pong, -ping; interleaved
proc pong {args} { if {"-pong" ni $args} { ping {*}$args } }

proc Wrapped {args} { dict exists [lindex $args 0] -wrapped }

#: ::wrapped = -wrapped _; interleaved
proc wrapped {args} { Wrapped $args }

#: ::api = -raw; interleaved; unknown
proc api {args} {
    set raw [expr {"-raw" in $args}]
    Query {*}$args
}
proc Query {args} {
    foreach {key value} $args { append query "$key=[string tolower $value]&" }
}

#: ::send = -raw; interleaved; unknown
proc send {args} {
    set raw [expr {"-raw" in $args}]
    Headers {*}$args
}
proc Headers {args} {
    foreach {key value} $args { append head "$key: $value\n" }
}
