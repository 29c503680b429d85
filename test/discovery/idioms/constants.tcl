# Tables that are computed from constants, or that reach their parser in a roundabout way.

#: ::mapped = -a _, -b _; interleaved
proc mapped args {
    set known [lmap name {a b} {string cat - $name}]
    foreach {option value} $args {
        if {$option ni $known} {error "bad option $option"}
    }
}

#: ::formatted = -a _, -b _; interleaved
proc formatted args {
    set known {}
    foreach name {a b} {lappend known [format -%s $name]}
    foreach {option value} $args {
        if {$option ni $known} {error "bad option $option"}
    }
}

#: ::quoted = -at _, -zone _; interleaved
proc quoted args {
    array set options "-at [clock seconds] -zone UTC"
    array set options $args
}

proc Defaults {} {
    set width 1
    set height 2
    set table {}
    lappend table -width $width
    lappend table -height $height
    return $table
}

#: ::built = -width _, -height _; interleaved
proc built args {
    array set options [Defaults]
    array set options $args
}

#: ::byVariables = -a _, -b _; interleaved; unknown
proc byVariables args {
    foreach {name default} {a 1 b 2} {set $name $default}
    foreach {option value} $args {set [string range $option 1 end] $value}
}

#: ::dashOrNot = -a _, -b _; interleaved
proc dashOrNot args {
    set options {a 1 b 2}
    foreach {option value} $args {
        if {[string index $option 0] eq "-"} {set option [string range $option 1 end]}
        dict set options $option $value
    }
}

proc Get {option default args} {
    if {[dict exists $args $option]} {return [dict get $args $option]}
    return $default
}

#: ::oneByOne = -a _, -b _; interleaved
proc oneByOne args {
    list [Get -a 1 {*}$args] [Get -b 2 {*}$args]
}

proc Override {name args} {
    upvar 1 $name table
    foreach {option value} $args {
        if {![info exists table($option)]} {error "bad option $option"}
        set table($option) $value
    }
}

#: ::byName = -a _, -b _; interleaved
proc byName args {
    array set options {-a 1 -b 2}
    Override options {*}$args
}

oo::class create Base {
    method Dashed {names} {
        set dashed {}
        foreach name $names {lappend dashed -$name}
        return $dashed
    }
}

oo::class create Shape {
    superclass Base
    #: ::Shape draw = -fill _, -line _; interleaved
    method draw args {
        set known [my Dashed {fill line}]
        foreach {option value} $args {
            if {$option ni $known} {error "bad option $option"}
        }
    }
}

#: ::drawn = -fill _, -line _; interleaved
proc drawn args {
    set shape [Shape new]
    $shape draw {*}$args
}

#: ::reflected = -a; interleaved; unknown
proc reflected args {
    if {"-a" in $args} {}
    [info commands list] {*}[lrange [info level 0] 1 end]
}
