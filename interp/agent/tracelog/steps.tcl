# `tcl-test trace --steps`: logs each command of the program as Tcl steps into it and out of it.

# A step trace lasts until its command returns, and this one never does.
proc ::tcl::_test::tracelog::Hold {} {
    yield
}

# Whether a command is the program's own, in a proc that the filters let through.
proc ::tcl::_test::tracelog::IsWantedStep {depth words} {
    if {[regexp {^::(?:tcl::_test::|tcltest::[A-Z]|unknown ::tcl::tm::)|^namespace exists ::tcl::_test$} $words]} {return 0}
    # Stepping starts while Tcl is still setting the interpreter up.
    if {[RealLevel 1] eq "tclInit"} {return 0}
    set running {}
    for {set at $depth} {$at > 0} {incr at -1} {
        set frame [Frame $at]
        set name [Running $frame]
        set isPlaced [dict exists $frame file]
        if {![string match ::tcltest::* $name]} {
            if {$running eq ""} {set running $name}
        } elseif {!$isPlaced || ![IsProgram $frame]} {
            # These run the scripts of a test, by `uplevel`.
            set isScript [expr {!$isPlaced && ![dict exists $frame level] && [regexp {::(Eval|(Run|Setup|Cleanup)Test)$} $name]}]
            if {$at == $depth && !$isScript} {return 0}
            continue
        }
        if {$isPlaced && ![IsProgram $frame]} {return 0}
        if {$isPlaced || [dict get $frame type] in {proc unknown}} break
    }
    if {$running ne ""} {return [IsWanted $running]}
    # Outside any file, tclsh itself is starting or ending. A thread's script has no file either.
    expr {![llength [Setting tracelog filter]] && ($at > 0 || $::tcl::_test::eager)}
}

proc ::tcl::_test::tracelog::SteppedIn {depth words op} {
    if {![IsWantedStep $depth $words]} return
    lassign [Place $depth] file line
    # The runner looks for the text of a command that has no line.
    set written {}
    if {$line < 1} {set written [Cut [dict get [Frame $depth] cmd]]}
    Log trace-enter step [Cut $words] $depth $file $line $written
}

proc ::tcl::_test::tracelog::SteppedOut {depth words code result op} {
    if {[IsWantedStep $depth $words]} {Ended step [Cut $words] $depth $code $result}
}

proc ::tcl::_test::tracelog::StepWithin {command} {
    trace add execution $command enterstep {::tcl::_test::tracelog::Guarded SteppedIn}
    trace add execution $command leavestep {::tcl::_test::tracelog::Guarded SteppedOut}
}

namespace eval ::tcl::_test::tracelog {
    if {[namespace which ::coroutine] ne ""} {
        StepWithin Hold
        coroutine holder Hold
    } elseif {$isScript} {
        # Tcl 8.5 can only step within a call, so the script is run by one, even in tclsh.
        StepWithin ::tcl::_test::RunScript
    } else {
        Emit fault "Tcl 8.5 cannot log the steps of a child interpreter or process, only its calls"
    }
}
