# Takes verdicts from tcltest itself, by a trace on the array in which it counts them.
#
# The trace runs in the frame of whichever proc counts, so it sees that test's locals however `test` was
# wrapped or renamed, and whatever tcltest prints.

namespace eval ::tcl::_test {
    # What numTests held at the last write.
    variable counted
    # When each open test began, innermost last.
    variable openTests {}
    variable bornInTest 0
    variable started 0
    # What Locate has made of the file of a frame.
    variable located
}

proc ::tcl::_test::InTest {} {
    variable openTests
    variable bornInTest
    expr {$bornInTest || [llength $openTests]}
}

# tcltest sources other files as it loads. It makes CustomMatch last.
proc ::tcl::_test::MissedTcltest {} {
    expr {
        [array exists ::tcltest::numTests] && [array exists ::tcltest::CustomMatch]
        && {write ::tcl::_test::Counted} ni [trace info variable ::tcltest::numTests]
    }
}

proc ::tcl::_test::WatchTcltest {path} {
    variable tcltestFile
    variable job
    variable counted
    set tcltestFile [file normalize $path]
    array set counted [array get ::tcltest::numTests]
    trace add variable ::tcltest::numTests write ::tcl::_test::Counted
    trace add variable ::tcltest::numTestFiles write ::tcl::_test::SuiteFileStarting
    Emit tcltest
    if {[dict get $job lockFiles]} {Load core/claims; WatchClaims}
    if {[dict size [dict get $job select]] && ![InTest] && ![Ask is-nested]} {
        # Unlike `configure`, this leaves tcltest to read argv when it would have.
        ::tcltest::Configure {*}[dict get $job select]
    }
}

proc ::tcl::_test::Counted {array key op} {
    variable counted
    variable openTests
    if {![info exists counted($key)] || ![string is integer -strict [set count $::tcltest::numTests($key)]]} return
    set added [expr {$count - $counted($key)}]
    incr counted($key) $added
    upvar 1 name name setupFailure hasRun
    if {[llength $openTests] && $key ne "Skipped" && ![info exists hasRun] && [IsInBody]} {
        if {$key eq "Failed" && $added != 0} {Emit failures-in-test $added [OutputSize] {*}[RunningCommands]}
        return
    }
    if {$added != 1 || ![info exists name] || [array exists name]} {return [CountedOtherwise $key $added]}
    if {$key eq "Total"} {
        if {[incr ::tcl::_test::started] == 12 && $::tcl::_test::canHold} {Load core/held}
        Fire test-start
        # The innermost frame is then tcltest's own call of that proc.
        set own [expr {[lindex [RealLevel -1] 0] eq "Skipped"}]
        Flush start $name [Description] {*}[Whereabouts $name $own] [OutputSize]
        lappend openTests [clock microseconds]
        return
    }
    set elapsed 0
    if {[llength $openTests]} {set elapsed [expr {[clock microseconds] - [lindex $openTests end]}]}
    set openTests [lrange $openTests 0 end-1]
    switch -- $key {
        Passed {Flush end $name passed $elapsed}
        Skipped {Flush end $name skipped $elapsed {*}[Locals {reason doTest constraints ok}]}
        Failed {
            Flush end $name failed $elapsed outputEnd [OutputSize] {*}[Locals {
                setupFailure setupMsg cleanupFailure cleanupMsg coreFailure match
                codeFailure returnCode returnCodes errorCodeFailure errorCode
                scriptFailure scriptCompare scriptMatch actualAnswer result
                outputFailure outputCompare outputMatch outData output
                errorFailure errorCompare errorMatch errData errorOutput
                errorInfo(setup) errorInfo(body) errorInfo(cleanup)
                errorCodeRes(setup) errorCodeRes(body) errorCodeRes(cleanup)
            }]
            BailOut
        }
    }
    Fire test-end
}

# A total that is reset, handed on from a child, or kept by hand.
proc ::tcl::_test::CountedOtherwise {key added} {
    variable counted
    if {$key eq "Total" && $counted(Total) == 0} {Emit summed-up}
    if {$key eq "Failed" && $added > 0} {Emit failures $added}
}

# Whether a count that tcltest does not make as it gives a verdict comes from the code of a running test.
proc ::tcl::_test::IsInBody {} {
    expr {[info exists ::tcltest::testLevel] && $::tcltest::testLevel > 0}
}

# Skipping the rest, unlike a kill, lets the file clean up after itself.
proc ::tcl::_test::BailOut {} {
    variable job
    if {![dict get $job bail] || [InTest] || [Ask is-nested]} return
    ::tcltest::Configure -skip *
    Emit bailed
}

# The named locals of the proc that counts, each cut to a size that a report can hold.
proc ::tcl::_test::Locals {names} {
    set found {}
    foreach name $names {
        if {![uplevel 2 [list ::info exists $name]] || [uplevel 2 [list ::array exists $name]]} continue
        set value [uplevel 2 [list ::set $name]]
        if {[string length $value] > 65536} {
            set value "[string range $value 0 65535]\u2026 ([string length $value] characters in all)"
        }
        lappend found $name $value
    }
    return $found
}

proc ::tcl::_test::Description {} {
    foreach up {2 3} {
        if {$up > [RealLevel]} break
        upvar $up description description
        if {[info exists description] && ![array exists description]} {return $description}
    }
}

# The file and line of the command that names this test; failing that, of the nearest call outside tcltest.
proc ::tcl::_test::Whereabouts {name {skipped 0}} {
    variable tcltestFile
    variable located
    set nearest {}
    set depth [RealFrame]
    for {set at [expr {$depth - 3 - $skipped}]} {$at > 0 && $at > $depth - 16} {incr at -1} {
        set frame [RealFrame $at]
        if {![dict exists $frame file] || [set file [dict get $frame file]] eq $tcltestFile} continue
        if {![info exists located($file)]} {set located($file) [lindex [Locate $frame] 0]}
        if {$located($file) eq ""} continue
        set place [list $located($file) [dict get $frame line]]
        if {![llength $nearest]} {
            if {![dict exists $frame proc]} {return $place}
            set nearest $place
        }
        if {[string first $name [dict get $frame cmd]] >= 0} {return $place}
        # A name that is computed stands in no frame.
        if {![dict exists $frame proc]} break
    }
    if {[llength $nearest]} {return $nearest}
    list {} {}
}

# runAllTests is about to run a file. It notes the files that fail in a local, and only prints them.
proc ::tcl::_test::SuiteFileStarting {args} {
    upvar 1 file path testFileFailures failures
    if {$::tcltest::numTestFiles == 0} {return [Emit suite-file {}]}
    if {![info exists path]} return
    if {![llength [trace info variable failures]]} {
        trace add variable failures write ::tcl::_test::SuiteFileFailed
    }
    Emit suite-file $path
}

proc ::tcl::_test::SuiteFileFailed {args} {
    upvar 1 file path msg message
    Emit suite-file-failed $path $message
}
