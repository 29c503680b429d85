#: ::chain = -all/-a, -level low|high, -name _; endMarker
proc chain {args} {
    while {[llength $args]} {
        set word [lindex $args 0]
        if {$word eq "-a" || $word eq "-all"} {
            set all 1
        } elseif {[string equal $word -level]} {
            set level [lindex $args 1]
            if {$level ni {low high}} { error "bad level" }
            set args [lrange $args 1 end]
        } elseif {![string compare -name $word]} {
            set name [lindex $args 1]
            set args [lrange $args 1 end]
        } elseif {$word == "--"} {
            break
        } else {
            break
        }
        set args [lrange $args 1 end]
    }
}

#: ::first = -encoding _; leading 1
proc first {file args} {
    if {[lindex $args 0] eq "-encoding"} {
        set name [lindex $args 1]
        set args [lrange $args 2 end]
    }
}

#: ::abbreviated = -key _; abbreviations, width 1
proc abbreviated {args} {
    lassign $args flag key
    if {![string match $flag* -key]} { error "bad option" }
}

#: ::afterOptional = -deep; interleaved
proc afterOptional {args} {
    if {![string match -* [lindex $args 0]]} { set args [lassign $args name] }
    if {[lindex $args 0] eq "-deep"} { set deep 1 }
}

#: ::deferred = -through _, -rise _; interleaved
proc deferred {args} {
    while {$args ne ""} {
        set edge ""
        if {[lindex $args 0] eq "-through"} { set edge any } elseif {[lindex $args 0] eq "-rise"} { set edge rise }
        if {$edge ne ""} { set args [lrange $args 1 end] }
        set args [lrange $args 1 end]
    }
}

#: ::sought = -force, -depth _, -mode r|w; interleaved
proc sought {args} {
    set force [expr {"-force" in $args}]
    set at [lsearch -exact $args -depth]
    if {$at >= 0} { set depth [lindex $args [expr {$at + 1}]] }
    if {[set at [lsearch $args -mode]] != -1} {
        if {[lsearch -exact {r w} [lindex $args $at+1]] < 0} { error "bad mode" }
    }
}

#: ::listed = -red, -green, -size _; interleaved
proc listed {args} {
    set flags {-red -green}
    for {set i 0} {$i < [llength $args]} {incr i} {
        set word [lindex $args $i]
        if {$word in $flags} {
            set on($word) 1
        } elseif {[lsearch -exact {-size} $word] >= 0} {
            incr i
        }
    }
}

#: ::completed = -order up|down~, -unique _; interleaved, abbreviations
proc completed {args} {
    foreach {key value} $args {
        switch [tcl::prefix match -message option {-order -unique} $key] {
            -order { set order [tcl::prefix match {up down} $value] }
            -unique { set unique $value }
        }
    }
}

#: ::joined = -type _, -query _; interleaved
proc joined {args} {
    set names [string map {- ""} {-type -query}]
    set pattern ^-(?:[join $names |])$
    foreach {flag value} $args {
        if {[regexp -- $pattern $flag]} { set state($flag) $value } else { error "bad option" }
    }
}

#: ::spelled = -width _, -force/-force*, -all; interleaved, abbreviations
proc spelled {args} {
    foreach {key value} $args {
        if {[string first $key "-width"] == 0} { set width $value }
    }
    set force [expr {[lsearch -regexp $args {^-force}] >= 0}]
    set message "use -force, or -all"
    if {$args eq "-all"} { set all 1 }
}

#: ::inParameter = -inline; leading 1, width 1
proc inParameter {channel {option ""}} {
    if {$option eq "-inline"} { return }
}

#: ::oneParameter = -read, -write; width 1; one of -read -write
proc oneParameter {option} {
    if {$option ni {-read -write}} { error "bad option" }
}
