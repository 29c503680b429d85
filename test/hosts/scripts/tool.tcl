proc greeting {name} {return "Hello, $name"}

proc usage {} {
    puts usage
    exit 2
}

if {[file normalize $argv0] eq [file normalize [info script]]} {
    if {$argc == 0} {
        if {[catch {if {$tcl_version eq "8.5"} usage; try usage on error {} {puts handled}}]} {puts caught}
        puts survived
    } elseif {$argv eq "-later"} {
        after 0 {exit 3}
        vwait forever
        puts survived
    } elseif {$argv eq "-fail"} {
        error broken
    }
    puts [greeting [lindex $argv 0]]
} else {
    set isLibrary 1
}
