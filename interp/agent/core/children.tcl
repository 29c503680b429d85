# Notes a Tcl that is started in a way that keeps the agent out, so that the report can say what it missed.

proc ::tcl::_test::WatchChildProcesses {} {
    if {[namespace which ::exec] ne ""} {trace add execution ::exec enter ::tcl::_test::ChildStarting}
}

proc ::tcl::_test::ChildStarting {command op} {
    variable folder
    set words [join [lrange $command 1 end]]
    set isCleared [expr {
        ![info exists ::env(TCL_LIBRARY)] || $::env(TCL_LIBRARY) ne $folder
        || ([string match *env* $words] || [string match *sudo* $words] || [string match *TCL_LIBRARY* $words])
        && [regexp {\menv\s+(-i|-|--ignore-environment)\s|\m(TCL_LIBRARY|sudo)\M} $words]
    }]
    if {$isCleared && [StartsTcl [split $words]]} {Emit unreachable-child [string range $words 0 199]}
}

proc ::tcl::_test::StartsTcl {words} {
    foreach word [lrange $words 0 19] {
        if {[regexp -nocase {(^|[/\\])(tclsh|wish|expect)[\d.]*t?(\.exe)?$} $word]} {return 1}
        if {[Try {expr {[file isfile $word] && [file executable $word]}} isProgram] || !$isProgram} continue
        if {[Try {set channel [open $word {RDONLY BINARY}]}]} continue
        set head [read $channel 400]
        close $channel
        if {[regexp {^#!.*\m(tclsh|wish|expect)} $head]} {return 1}
    }
    return 0
}
