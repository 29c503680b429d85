# The script of the scratch process of --api-probe. It is no part of the agent, and no test runs beside it.
#
# It learns a command's options from the complaints that wrong ones draw. Every call that it makes holds a wrong
# option. It reads `request`, and appends to `findings`, in the folder that TCL_TEST_PROBE names; probe.ts has the rest.

namespace eval ::tcl::_probe {
    variable folder $::env(TCL_TEST_PROBE)
    variable wrong {-tcl-test-probe-a -tcl-test-probe-b -tcl-test-probe-c -tcl-test-probe-d}
}

# Each line is written at once, since the next call may end the process.
proc ::tcl::_probe::Report {args} {
    variable folder
    set channel [open $folder/findings a]
    fconfigure $channel -encoding utf-8 -translation lf
    set fields {}
    foreach field $args {lappend fields [string map {\t " " \n " "} $field]}
    puts $channel [join $fields \t]
    close $channel
}

# The word that a call complains of, and the rest of the complaint's first line. Nothing, if it does not complain.
proc ::tcl::_probe::Complaint {command words} {
    if {[catch {uplevel #0 [list $command {*}$words]} message] != 1} return
    if {[string match "wrong # args*" $message]} {return #args}
    if {[regexp {^[^"\n]*"([^"]*)"([^\n]*)} $message -> word rest] && $word in $words} {list $word $rest}
}

# Adds wrong options until one lands where an option belongs. Those before and after it stand for positional words.
proc ::tcl::_probe::Probe {command} {
    variable wrong
    for {set last 0} {$last < [llength $wrong]} {incr last} {
        set words [lrange $wrong 0 $last]
        lassign [Complaint $command $words] word list
        set options [regexp -all -inline {\s--?[A-Za-z][\w-]*} $list]
        if {![llength $options]} continue
        set at [lsearch -exact $words $word]
        Report $command options $at [expr {$last - $at}] $list
        ProbeOptions $command [concat {*}$options] $list \
            [lrange $words 0 $at-1] [lrange $words $at+1 end]
        return
    }
}

# After a flag, the next wrong word draws the complaint about options. After any other option, it is a value.
proc ::tcl::_probe::ProbeOptions {command options list before after} {
    set tail [list -tcl-test-probe-value -tcl-test-probe-next {*}$after]
    set abbreviated 0
    foreach option $options {
        lassign [Complaint $command [list {*}$before $option {*}$tail]] word rest
        if {$word eq "#args"} {
            Report $command unsure $option
        } elseif {$word ne [lindex $tail 0]} {
            Report $command takes $option {}
        } elseif {$rest ne $list} {
            Report $command takes $option $rest
        }
        set prefix [string range $option 0 end-1]
        if {$abbreviated || [string length $prefix] < 3 || [llength [lsearch -all -glob $options $prefix*]] > 1} continue
        if {[lindex [Complaint $command [list {*}$before $prefix {*}$tail]] 0] ni $tail} continue
        set abbreviated 1
        Report $command abbreviations
    }
}

proc ::tcl::_probe::AllExist {commands} {
    foreach command $commands {
        if {[namespace which $command] eq ""} {return 0}
    }
    return 1
}

# Loads what the tests had loaded, and no more of it than it takes.
proc ::tcl::_probe::LoadCommands {request} {
    dict with request {}
    lassign $loaded ::auto_path libraries packages
    set steps {}
    foreach path $setup {catch {uplevel #0 [list source $path]}}
    foreach library $libraries {lappend steps [list load {*}$library]}
    foreach path $sources {lappend steps [list source $path]}
    foreach {package version} $packages {lappend steps [list package require -exact $package $version]}
    foreach step $steps {
        if {[AllExist $commands]} return
        catch {uplevel #0 $step}
    }
}

proc ::tcl::_probe::Main {} {
    variable folder
    set channel [open $folder/request]
    fconfigure $channel -encoding utf-8
    set request [read $channel]
    close $channel
    rename ::exit ::tcl::_probe::Exit
    proc ::exit {args} {error exit}
    LoadCommands $request
    foreach command [dict get $request commands] {
        Report $command begun
        if {[namespace which $command] ne ""} {Probe $command}
        Report $command done
    }
    Exit 0
}

::tcl::_probe::Main
