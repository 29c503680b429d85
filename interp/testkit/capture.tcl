# testkit::capture. A transform on the channel takes what is written, whichever command writes it.

namespace eval ::testkit {
    # The bytes that each running capture has taken, and the captures whose transform is still in place.
    variable captured
    variable transforming
    variable captureCount 0
    # In Tcl 8.5: the name that each wrapper has now, by the name under which the real command waits.
    variable wrappers
}

proc ::testkit::capture {args} {
    variable captured
    variable captureCount
    if {[llength $args] ni {1 2}} {Fail USAGE {wrong # args: should be "testkit::capture ?channel? script"}}
    lassign [lrange [linsert $args 0 stdout] end-1 end] channel script
    set id [incr captureCount]
    set captured($id) {}
    set finish [[expr {[package vsatisfies [info tclversion] 8.6-] ? "PushTransform" : "WrapPuts"}] $id $channel]
    set kept [string length [KeptByTcltest $channel]]

    set code [catch {uplevel 1 $script} result options]

    {*}$finish
    set text [encoding convertfrom utf-8 $captured($id)][KeptByTcltest $channel $kept]
    unset captured($id)
    if {$code == 0} {return $text}
    dict incr options -level
    return -options $options $result
}

# Returns the command that undoes it.
proc ::testkit::PushTransform {id channel} {
    set configuration {}
    foreach option {-translation -encoding} {lappend configuration $option [chan configure $channel $option]}
    chan flush $channel
    chan push $channel [list ::testkit::Transform $id]
    chan configure $channel -translation lf -encoding utf-8
    list PopTransform $id $channel $configuration
}

proc ::testkit::PopTransform {id channel configuration} {
    variable transforming
    # The script may have closed the channel, which ends the transform.
    if {![info exists transforming($id)]} return
    chan flush $channel
    chan pop $channel
    chan configure $channel {*}$configuration
}

# Tcl 8.5 has no transforms, so there `puts` and `chan puts` are wrapped. Returns the command that undoes it.
proc ::testkit::WrapPuts {id channel} {
    variable wrappers
    # An error if there is no such channel.
    eof $channel
    foreach name {::puts ::tcl::chan::puts} {
        set real $name<capture$id>
        rename $name $real
        proc $name args "[list ::testkit::Put $id $channel $real] \$args"
        set wrappers($real) $name
        trace add command $name rename [list ::apply {{real old new op} {set ::testkit::wrappers($real) $new}} $real]
    }
    list UnwrapPuts $id
}

# A stub may have moved a wrapper aside since. The real command goes to where the wrapper is now.
proc ::testkit::UnwrapPuts {id} {
    variable wrappers
    foreach {real name} [array get wrappers *<capture$id>] {
        unset wrappers($real)
        if {[namespace which $name] ne ""} {rename $name {}}
        rename $real $name
    }
}

proc ::testkit::Put {id channel real words} {
    variable captured
    set ending \n
    set rest $words
    if {[llength $rest] > 1 && [lindex $rest 0] eq "-nonewline"} {lassign [list {} [lrange $rest 1 end]] ending rest}
    if {[llength $rest] == 1} {set rest [linsert $rest 0 stdout]}
    if {[llength $rest] != 2 || [lindex $rest 0] ne $channel} {return [uplevel 2 [list $real {*}$words]]}
    append captured($id) [encoding convertto utf-8 [lindex $rest 1]$ending]
    return
}

proc ::testkit::Transform {id method channel args} {
    variable captured
    variable transforming
    switch -- $method {
        initialize {
            set transforming($id) 1
            return {initialize finalize read write}
        }
        finalize {unset transforming($id)}
        read {return [lindex $args 0]}
        write {append captured($id) [lindex $args 0]}
    }
    return
}

# In a test with -output or -errorOutput, tcltest keeps what `puts` is given, and it never reaches the channel.
# This gives what it has kept; or, with an index, takes from it what comes after.
proc ::testkit::KeptByTcltest {channel {from {}}} {
    if {$channel ni {stdout stderr} || [namespace which ::tcltest::Replace::Puts] eq ""} return
    upvar #0 ::tcltest::[dict get {stdout outData stderr errData} $channel] kept
    if {$from eq ""} {return $kept}
    return [string range $kept $from end][set kept [string range $kept 0 $from-1]; list]
}
