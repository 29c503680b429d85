# Reads a call as its command does, by a grammar from grammar.ts, and counts it by its signature.
#
# It runs inside the user's calls. So it raises no error, and asks nothing of a word that would change its
# internal form or copy it, unless the word stands where the command would look at it too.

namespace eval ::tcl::_test::options {
    # Calls by signature, since they were last sent.
    variable counts {}
    # The undeclared words that each command has had.
    variable strays
}

# Counts the signature of a call, and that of each subcommand that its words choose. The arguments start at `first`.
# `outcome` is ! for a call that is counted again for having raised an error. Returns the marks of the last of them.
proc ::tcl::_test::options::Count {arm call first {outcome {}}} {
    variable counts
    lassign $arm command optional syntax subcommands
    set given [expr {[llength $call] - $first}]
    set marks {}
    if {[llength $syntax] && $given > [lindex $syntax 0]} {set marks [Marks $command $syntax $call $first]}
    dict incr counts "$outcome$command [expr {$given < $optional ? $given : $optional}] $marks"
    if {$::tcl::_test::eager || [dict size $counts] > 500} Send
    if {![llength $subcommands]} {return $marks}

    lassign $subcommands at abbreviations arms
    if {$at >= $given} return
    set word [lindex $call [incr first $at]]
    if {[dict exists $arms $word]} {
        set arm [dict get $arms $word]
    } elseif {!$abbreviations || ![llength [set arm [Completion $arms $word]]]} {
        return
    }
    Count $arm $call [incr first] $outcome
}

# What stands for the options, listed values and undeclared options of a call, each once.
proc ::tcl::_test::options::Marks {command syntax call first} {
    lassign $syntax leading trailing positionals interleaved endMarker width oneList spellings rules
    incr first $leading
    if {$oneList == 2 || ($oneList && [llength $call] - $first == 1 && [string is list [lindex $call end]])} {
        set call [lindex $call $first]
        if {![string is list $call]} {set call {}}
        set first 0
    }
    set end [expr {[llength $call] - $trailing}]
    set last [expr {$width && $first + $width < $end ? $first + $width : $end}]
    set marks {}
    # The place after an undeclared option, where its value would stand.
    set doubtful -1
    for {set at $first} {$at < $last - $positionals} {incr at} {
        set word [lindex $call $at]
        set option {}
        set attached {}
        if {[set hasDash [string match -?* $word]]} {
            if {[dict exists $spellings $word]} {
                set option [dict get $spellings $word]
            } elseif {$word eq "--"} {
                if {$endMarker || !$interleaved} break
                continue
            } else {
                set option [Variant $spellings $rules word attached]
            }
        }
        if {[llength $option]} {
            lassign $option mark takes valueOptional valuePrefixes stops values
            if {$mark ni $marks} {lappend marks $mark}
            if {$stops} break
            if {[llength $attached]} {
                set value [lindex $attached 0]
            } else {
                if {!$takes || $at + 1 >= [llength $call] || $valueOptional && $at + 1 >= $end} continue
                set value [lindex $call [expr {$at + 1}]]
                if {$valueOptional && [IsOptionLike $value]} continue
                incr at $takes
            }
            if {![dict size $values]} continue
            if {[dict exists $values $value]} {
                set mark [dict get $values $value]
            } elseif {!$valuePrefixes || [set mark [Completion $values $value]] eq ""} {
                continue
            }
            if {$mark ni $marks} {lappend marks $mark}
        } elseif {$at == $doubtful && (!$hasDash || [dict get $rules afterUndeclared] ne "anything" || ![IsPlain $word])} {
            continue
        } elseif {$hasDash && [IsOptionLike $word]} {
            if {[set mark [Stray $command $word]] ni $marks} {lappend marks $mark}
            if {[llength $attached]} continue
            if {[dict get $rules afterUndeclared] eq "value"} {incr at} else {set doubtful [expr {$at + 1}]}
        } elseif {!$interleaved} {
            break
        } elseif {$positionals} {
            incr positionals -1
        }
    }
    join $marks
}

# The option that a word stands for without being spelled like it, or nothing. Splits `-name=value`.
proc ::tcl::_test::options::Variant {spellings rules wordVariable attachedVariable} {
    upvar 1 $wordVariable word $attachedVariable attached
    if {[dict get $rules equalsValue] && [set at [string first = $word]] > 0} {
        set attached [list [string range $word $at+1 end]]
        set word [string range $word 0 $at-1]
    }
    set name $word
    if {[dict get $rules ignoreCase]} {set name [string tolower $name]}
    if {[dict get $rules doubleDash] && [string match --?* $name] && ![dict exists $spellings $name]} {
        set name [string range $name 1 end]
    }
    if {[dict exists $spellings $name]} {return [dict get $spellings $name]}
    foreach {pattern option} [dict get $rules patterns] {
        if {[string match $pattern $name]} {return $option}
    }
    if {[dict get $rules abbreviations] eq "no" || ![IsOptionLike $name]} return
    set option [Completion $spellings $name]
    if {[llength $option] && [dict get $rules abbreviations] eq "maybe"} {lset option 0 [lindex $option 0]~$name}
    return $option
}

# The one meaning that a table gives to all its keys that start with this prefix, or nothing.
proc ::tcl::_test::options::Completion {table prefix} {
    if {$prefix eq ""} return
    set found {}
    dict for {key meaning} $table {
        if {[string first $prefix $key] != 0} continue
        if {[llength $found] && [lindex $found 0] ne [lindex $meaning 0]} return
        set found $meaning
    }
    return $found
}

proc ::tcl::_test::options::IsOptionLike {word} {
    # Tcl's regexp takes many times as long, and longer still to compile.
    if {![string match -?* $word] || [string length $word] > 42} {return 0}
    set name [string range $word [expr {[string match --* $word] ? 2 : 1}] end]
    expr {
        [string match {[A-Za-z]*} $name] && [string length $name] <= 40 && [string is ascii $name]
        && [string is wordchar [string map {. _ : _ - _} $name]]
    }
}

# Where a word may as well be a value, it is kept only if it looks like nothing but an option.
proc ::tcl::_test::options::IsPlain {word} {
    expr {[string match -?* $word] && [regexp {^--?[a-z][a-z_-]{0,29}[0-9]?$} $word]}
}

# An undeclared word stands for itself, until a command has had too many.
proc ::tcl::_test::options::Stray {command word} {
    variable strays
    if {![info exists strays($command)]} {set strays($command) {}}
    if {![dict exists $strays($command) $word]} {
        if {[dict size $strays($command)] >= [Setting options maxUndeclared]} {return ?}
        dict set strays($command) $word {}
    }
    return $word
}

# How many words of a call come before the arguments.
proc ::tcl::_test::options::PrefixLength {prefix call} {
    if {[llength $prefix] == 1} {return $prefix}
    lassign $prefix kind name
    set command [namespace tail [lindex $call 0]]
    switch -- $kind {
        itcl {expr {$command eq $name && [lindex $call 1] ne $name ? 1 : 2}}
        method {expr {$command eq "next" || $name eq "unknown" && $command ne "nextto" ? 1 : 2}}
        constructor {
            if {$command eq "next"} {return 1}
            switch -- [lindex $call 1] {
                create {return 3}
                createWithNamespace {return 4}
                default {return 2}
            }
        }
    }
}
