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

proc ByPrefix {valued flags words} {
    for {set at 0} {$at < [llength $words]} {incr at} {
        set word [lindex $words $at]
        if {[string index $word 0] ne "-"} {error "bad word $word"}
        set word [string range $word 1 end]
        append word *
        set word [lindex [lsearch -all -inline [concat $valued $flags] $word] 0]
        if {$word in $valued} {incr at} elseif {$word ni $flags} {error "bad option"}
    }
}

#: ::prefixed = -part _, -quiet; interleaved, abbreviations
proc prefixed args {ByPrefix {part} {quiet} $args}

proc IntoCaller words {
    foreach {option value} $words {
        upvar 1 [string trimleft $option -] variable
        set variable $value
    }
}

#: ::ranged = -start _, -end _; interleaved, doubleDash; unknown
proc ranged args {
    set start 0
    set end 1
    IntoCaller $args
}

#: ::anyKey = -to _; interleaved; unknown
proc anyKey args {
    array set given $args
    foreach key [array names given] {lappend values $given($key)}
    info exists given(-to)
}

#: ::commented = -mode _?, -quick _?, -depth _?; interleaved; unknown
#
# commented ?-mode name? ?-option value ...?
#   -quick    skips the checks
#   -slow     is not supported
# Results:
#   -status   and its value
proc commented args {
    # -depth n
    [info commands list] {*}$args
}

#: ::staleComment = -a; interleaved
#   -gone     is no longer read
proc staleComment args {expr {"-a" in $args}}

oo::class create Locals {
    #: ::Locals constructor = -a _; interleaved
    constructor args {
        array set own {-a 1}
        array set own $args
    }
    #: ::Locals get = -b _; interleaved
    method get args {
        array set own {-b 1}
        array set own $args
    }
}

#: ::Parse = -flags _; leading 1, interleaved
proc Parse {words args} {
    array set told $args
    set flags {}
    if {[info exists told(-flags)]} {set flags $told(-flags)}
    foreach word $words {
        if {[string trimleft $word -] ni $flags} {error "bad option $word"}
    }
}

#: ::told = -fast, -safe; interleaved, doubleDash
proc told args {Parse $args -flags {fast safe}}

namespace eval session {
    variable defaults
    array set defaults {serial 0 -host localhost -port 80}

    #: ::session::config = -host _?, -port _?; leading 1, interleaved; unknown
    proc config {token args} {
        upvar #0 $token session
        foreach {option value} $args {
            if {$option in [array names session]} {set session($option) $value}
        }
    }
}

proc Shared {table words} {
    foreach {option value} $words {
        if {![dict exists $table $option]} {error "bad option $option"}
        if {$option eq "-do"} {set value [string tolower $value]}
    }
}

#: ::withoutDo = -key _, -value _; interleaved
proc withoutDo args {Shared {-key {} -value {}} $args}

#: ::headOfWord = -plain; interleaved; unknown
proc headOfWord args {
    foreach word $args {
        if {$word eq "-plain"} continue
        if {[lindex $word 0] in [info commands]} {incr count}
    }
}

namespace eval zoo::birds {
    namespace export Bird
    oo::class create Bird {
        #: ::zoo::birds::Bird constructor = -wings _; interleaved
        constructor args {dict exists $args -wings}
    }
}
namespace eval zoo {
    namespace import birds::Bird
    oo::class create Owl {
        superclass ::zoo::Bird
        #: ::zoo::Owl constructor = -night _, -wings _; interleaved
        constructor args {
            array set heard $args
            if {[info exists heard(-night)]} {}
            next {*}$args
        }
    }
}

#: ::twoLists = -modal _; leading 1, interleaved; unknown
proc twoLists {looks args} {
    foreach {option value} [lrange $looks 1 end] {
        if {$option eq "-color"} {set color $value}
    }
    dict exists $args -modal
}
