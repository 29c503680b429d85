proc condition {} {
    set a 1
    if {$missing} {set b 1}
}
proc long {} {
    foreach {first second} $missing {
        set aaaaaaaaaaaaaaaaaaaa 1; set bbbbbbbbbbbbbbbbbbbb 2
        set cccccccccccccccccccc \
            3
        set dddddddddddddddddddd 4; set eeeeeeeeeeeeeeeeeeee 5
    }
}
proc evaluated {} {
    namespace eval inner {
        eval {
            if 1 {error deep}                  ;# hits 2 2
        }
    }
}
proc lambda {} {
    apply {{a} {set b 1; if {$a} {error "from a lambda"}}} 1
}
proc timed {} {
    time {switch -glob a {b {} a* {error "from an arm"}}}
}
foreach name {condition long evaluated lambda timed} {
    catch $name
    puts $errorInfo
    catch $name message options
    puts [dict get $options -errorinfo]
}
