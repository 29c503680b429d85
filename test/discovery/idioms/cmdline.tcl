# needs cmdline
package require cmdline

#: ::whole = -verbose, -out _, -debug; endMarker, doubleDash, equalsValue
proc whole {args} {
    set options {
        {verbose "say more"}
        {out.arg "" "where to write"}
        {debug.secret "hidden"}
    }
    array set given [cmdline::getoptions args $options]
}

#: ::stepwise = -mode retr|list, -a; leading 1, endMarker, doubleDash, equalsValue
proc stepwise {host args} {
    while {[set code [::cmdline::getopt args {mode.arg a} option value]]} {
        if {$code < 0} { error $value }
        switch -- $option {
            mode { if {$value ni {retr list}} { error "bad mode" } }
            a { set a 1 }
        }
    }
}

#: ::typed = -count _, -side left|right, -tag _?, -flag; endMarker, abbreviations
proc typed {args} {
    cmdline::typedGetoptions args {{count.integer 1 "n"} {side.(left|right) left "s"} {tag.arg? "" "t"} {flag "f"}}
}

#: ::known = -mine, -verbose, -out _, -debug; interleaved, endMarker, doubleDash, equalsValue
proc known {args} {
    cmdline::getKnownOptions args {{mine "its own"}}
    whole {*}$args
}

#: ::checked = -level low|high; endMarker, doubleDash, equalsValue
proc checked {args} {
    array set given [cmdline::getoptions args {{level.arg low "l"}}]
    if {$given(level) ni {low high}} { error "bad level" }
}

# Its other options are inside one argument, where they are not audited.
#: ::main = -help; width 1; unknown
proc main {argv} {
    if {$argv eq "-help"} return
    cmdline::getoptions argv {{depth.arg 1 "how deep"}}
}
