# Under Tk, work goes on after the script's last line, and errors and questions wait in dialogs that nobody sees.

# Tk would show the error in a dialog. A program that has a `bgerror` of its own keeps it.
proc ::tcl::_test::hosts::BackgroundError {previous message options} {
    if {[namespace which ::bgerror] eq ""} {Try {auto_load ::bgerror}}
    set isTks [expr {[namespace which ::bgerror] eq "" || [string match ::tk::* [namespace origin ::bgerror]]}]
    if {!$isTks || [llength [info procs ::tkerror]]} {
        catch {uplevel #0 [list {*}$previous $message $options]} result options
        dict incr options -level
        return -options $options $result
    }
    set stack $message
    if {[dict exists $options -errorinfo]} {set stack [Original [dict get $options -errorinfo]]}
    Emit error "background error: $message" $stack
    Try {puts stderr $stack}
}

# A test may answer a dialog from a timer, so it is left open. If the file times out, the run says why.
proc ::tcl::_test::hosts::DialogOpening {name command op} {
    Emit dialog $name
}

proc ::tcl::_test::hosts::DialogClosed {command code result op} {
    Emit dialog {}
}

proc ::tcl::_test::hosts::HasPendingEvents {} {
    if {[llength [after info]]} {return 1}
    foreach channel [chan names] {
        foreach event {readable writable} {
            if {![Try {chan event $channel $event} script] && $script ne ""} {return 1}
        }
    }
    return 0
}

# Stands for wish's main loop, which would run tests left to a timer. Unlike that loop, it ends when none is left.
proc ::tcl::_test::hosts::RunPendingEvents {} {
    Emit event-loop
    while {![Try {winfo exists .}]} {
        uplevel #0 update
        if {![HasPendingEvents]} return
        after 5
    }
}

namespace eval ::tcl::_test::hosts {
    interp bgerror {} [list ::tcl::_test::hosts::BackgroundError [interp bgerror {}]]
    apply {{} {
        foreach name {tk_messageBox tk_getOpenFile tk_getSaveFile tk_chooseDirectory tk_chooseColor tk_dialog} {
            if {[namespace which ::$name] eq "" && ![auto_load ::$name]} continue
            trace add execution ::$name enter [list ::tcl::_test::hosts::DialogOpening $name]
            trace add execution ::$name leave ::tcl::_test::hosts::DialogClosed
        }
    } ::tcl::_test::hosts}
    On end ::tcl::_test::hosts::RunPendingEvents
}
