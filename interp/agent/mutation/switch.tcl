# Tries many mutants in one process. The sources are those of interp/mutate/switches.ts, in which a proc runs the body
# that `bodies` holds for it, if any.
#
# The file runs unchanged. At a test that mutants can affect, the state is saved, and the test runs once unchanged and
# once with each mutant, the state being put back each time. So each starts from the state that it would have had in a
# process of its own. A mutant goes on to its next test only if it also leaves the state that the unchanged code does.
# Where anything is in doubt the mutant is given up, and the runner gives it a process.

namespace eval ::tcl::_test::switch {
    namespace path ::tcl::_test
    variable bodies
    # By mutant, for those with no verdict yet: how many tests are left, how many it has had, and the time they took.
    variable left
    variable tries
    variable spent
    # The body of each, which is kept so that Tcl compiles it once.
    variable written
    # How many tests have begun.
    variable index -1
    variable isBusy 0
    variable isWatching 0
    # The locals of tcltest's last failure.
    variable failure {}
    # What the last run of a test printed, where a runner reads that.
    variable printed {}
}

proc ::tcl::_test::switch::Watch {args} {
    variable isWatching
    variable left
    if {$isWatching || ![array exists ::tcltest::CustomMatch] || [info procs ::tcltest::test] eq ""} return
    set isWatching 1
    # The project's runner may give the test file a process of its own.
    if {[InTest] || (!$::tcl::_test::isFirst && [Ask is-nested])} return
    if {!$::tcl::_test::isFirst} {
        foreach name {::puts ::tcl::chan::puts} {trace add execution $name enter ::tcl::_test::switch::Printing}
    }
    foreach name {mutants procs tests names} {variable $name [Setting mutation/switch $name]}
    dict for {id mutant} $mutants {set left($id) [dict get $mutant tests]}
    proc ::tcltest::test [info args ::tcltest::test] "if {\[::tcl::_test::switch::Take \$name \[info level 0\]\]} return;[info body ::tcltest::test]"
    # The runner has no use for the verdict of each test here.
    proc ::tcl::_test::Counted {array key op} {
        if {$key ne "Failed" || !$::tcltest::numTests(Failed)} return
        set ::tcl::_test::switch::failure [list name {} {*}[Locals {
            setupFailure setupMsg cleanupFailure cleanupMsg match codeFailure returnCode returnCodes errorCodeFailure
            errorCode scriptFailure scriptCompare scriptMatch actualAnswer result outputFailure errorFailure
        }]]
    }
}

# runAllTests fails a file that writes to stderr, and another runner may judge by any of its output.
proc ::tcl::_test::switch::Printing {call op} {
    variable printed
    set channel [lindex $call end-1]
    if {$channel in {stdout stderr} || $channel ni [chan names]} {lappend printed $call}
}

# Runs the test in its caller's frame. True if it passed.
proc ::tcl::_test::switch::Passes {level call} {
    variable failure {}
    variable printed {}
    variable isBusy 1
    set code [catch {uplevel #$level $call}]
    set isBusy 0
    expr {$code == 0 && ![llength $failure]}
}

proc ::tcl::_test::switch::Settle {id outcome args} {
    variable left
    variable written
    unset -nocomplain left($id) written($id)
    Emit switch-verdict $id $outcome {*}$args
}

# Ends the process at once: what the rest of the file does is of no use, and may rest on a state that is unsound.
proc ::tcl::_test::switch::Stop {why} {
    Emit switch-stop $why
    exit 0
}

# Stands at the start of `tcltest::test`. True if the test has been run from here.
proc ::tcl::_test::switch::Take {name call} {
    variable isBusy
    variable index
    variable names
    variable tests
    variable left
    if {$isBusy} {return 0}
    if {[incr index] == 0} ::tcl::_test::state::Watch
    if {$name ne [lindex $names $index]} {Stop lost}
    set level [expr {[RealLevel] - 2}]
    set ids {}
    if {[dict exists $tests $index]} {
        foreach id [dict get $tests $index] {if {[info exists left($id)]} {lappend ids $id}}
    }
    if {[llength $ids]} {
        Emit switch-test $index
        if {[catch {Compare $level $call $ids} message]} {Stop lost}
    } elseif {![Passes $level $call]} {
        Stop lost
    }
    if {![array size left]} {Stop done}
    return 1
}

proc ::tcl::_test::switch::GiveUp {ids} {
    variable left
    foreach id $ids {if {[info exists left($id)]} {Settle $id unsure}}
}

# Runs one test with each of these mutants, and last unchanged, to leave the state that the next test expects.
proc ::tcl::_test::switch::Compare {level call ids} {
    variable bodies
    variable mutants
    variable procs
    variable left
    variable printed
    if {[uplevel #$level {::namespace current}] eq "::tcltest" || ![::tcl::_test::state::Save $level]} {
        GiveUp $ids
        if {![Passes $level $call]} {Stop lost}
        return
    }
    # The procs run their own bodies through the switch first, since a test could notice the switch itself.
    foreach id $ids {
        set proc [dict get $mutants $id proc]
        set bodies($proc) [dict get $procs $proc]
    }
    set hasPassed [Passes $level $call]
    array unset bodies
    set expected [::tcl::_test::state::Changes]
    if {$hasPassed && $::tcl::_test::state::hazard} {return [GiveUp $ids]}
    if {!$hasPassed || ![::tcl::_test::state::Undo $expected]} {
        GiveUp $ids
        Stop again
    }

    set output $printed
    foreach id $ids {TryMutant $level $call $id $expected $output}

    Emit switch-try {}
    if {![Passes $level $call] || ![::tcl::_test::state::AreAlike [::tcl::_test::state::Changes] $expected]} {Stop unsteady}
    foreach id $ids {if {[info exists left($id)] && [incr left($id) -1] == 0} {Settle $id survived}}
}

proc ::tcl::_test::switch::TryMutant {level call id expected output} {
    variable bodies
    variable mutants
    variable procs
    variable failure
    variable printed
    variable left
    variable tries
    variable spent
    variable written
    set mutant [dict get $mutants $id]
    dict with mutant {}
    if {![info exists written($id)]} {
        set original [dict get $procs $proc]
        set written($id) [string range $original 0 $start-1]$replacement[string range $original $end end]
    }
    set body $written($id)
    Emit switch-try $id
    set began [clock microseconds]
    # A failure has to repeat.
    foreach round {first second} {
        set bodies($proc) $body
        set hasPassed [Passes $level $call]
        unset bodies($proc)
        set changes [::tcl::_test::state::Changes]
        if {$round eq "second" && $hasPassed} {Stop unsteady}
        if {$hasPassed ? $printed ne $output || ![::tcl::_test::state::AreAlike $changes $expected] : ![llength $failure]} {
            Settle $id unsure
        } elseif {$round eq "second"} {
            Settle $id killed {*}$failure
        }
        if {![::tcl::_test::state::Undo $changes]} {
            GiveUp [list $id]
            Stop again
        }
        if {$hasPassed || ![info exists left($id)]} break
    }
    if {![info exists left($id)]} return
    # With many tests to go, a process of its own is the quicker way.
    set time [incr spent($id) [expr {[clock microseconds] - $began}]]
    if {$time * ($left($id) - 1) / [incr tries($id)] > $budget && $time > $budget / 4} {Settle $id unsure}
}

if {$::tcl::_test::interp eq "main" && [package vsatisfies [info tclversion] 8.6-]} {
    ::tcl::_test::Load mutation/state
    ::tcl::_test::On sourced ::tcl::_test::switch::Watch
}
