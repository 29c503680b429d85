# The lambda with which an option mutant takes one option out of a call's words. ignored-options.ts joins its lines,
# so each line is whole commands.
#
# `options` has three items for each spelling: a glob pattern, how many values follow (-1: one, unless that is an
# option), and whether it is the option to drop. `rules` names those of a Reading's switches that are on.
{words at trailing rules options} {
    while {$at < [llength $words] - $trailing && [set word [lindex $words $at]] ne "--"} {
        set name $word
        if {"equalsValue" in $rules} {set name [lindex [split $name =] 0]}
        set hasValue [expr {$name ne $word}]
        if {"ignoreCase" in $rules} {set name [string tolower $name]}
        if {"doubleDash" in $rules && $name ni $options} {regsub {^--} $name - name}
        set found {}
        foreach {pattern takes drops} $options {
            if {[string match $pattern $name]} {set found [list $takes $drops]; break}
            if {"abbreviations" in $rules && [string match -?* $name] && [string first $name $pattern] == 0} {set found [list $takes $drops]}
        }
        if {$found eq "" && "interleaved" ni $rules} break
        lassign [concat $found 0 0] takes drops
        if {$takes < 0} {set takes [expr {$at + 1 < [llength $words] - $trailing && ![string match -?* [lindex $words $at+1]]}]}
        if {$hasValue} {set takes 0}
        if {$drops && $at + $takes < [llength $words]} {set words [lreplace $words $at $at+$takes]} else {incr at [expr {1 + $takes}]}
    }
    return $words
}
