# beyond traces
proc repeat {count body} {
    for {set i 0} {$i < $count} {incr i} {uplevel 1 $body}
}
proc twice {body} {
    uplevel 1 [list foreach round {1 2} $body]
}
proc maybe {condition yes {no {}}} {
    if {$condition} {uplevel 1 $yes} elseif {$no ne ""} {uplevel 1 $no} else {return nothing}
}
proc logged {name parameters body} {
    proc $name $parameters "incr ::calls\n$body"
}
proc within {args} {
    namespace eval [lindex $args 0] [lindex $args end]
}
proc each {function items} {
    foreach item $items {apply $function $item}
}
proc shown {script} {
    puts "running $script"
    uplevel 1 $script
}
interp alias {} thrice {} repeat 3

twice {
    incr n                                     ;# hits 2
}
thrice {
    maybe 1 {
        incr n                                 ;# hits 3
    }
}
maybe 0 {
    puts never                                 ;# hits 0
} {
    puts $n                                    ;# hits 1
}
puts [maybe 0 {puts never} {}]                 ;# hits 1 0
logged half {x} {                              ;# calls ::half 1
    return [expr {$x / 2}]                     ;# hits 1
}
puts [half 4]$calls
within ::shop {
    proc open {} {}                            ;# calls ::shop::open 0
}
each {{item} {
    puts $item                                 ;# hits 2
}} {a b}
shown {
    incr n                                     ;# hits -
}
uplevel #0 [list foreach item {a b c} {
    incr n                                     ;# hits 3
}]
catch {twice {error stop}}
puts $errorInfo
catch {twice {set aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa 1; set bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb 2; set c 3; error stop}}
puts $errorInfo
