proc where {} {
    set frame [info frame -1]
    list [file tail [dict get $frame file]] [dict get $frame line] [dict get $frame cmd] [info level]
}
proc caller {a {b 2}} {
    if {$a} return
    switch $a {1 {} default list}
    set place [where]                          ;# hits 1
    list $place [lsort [info vars]] [lsort [info locals]]
}
puts [caller 0]
puts [info body caller]
puts [info args caller]
puts [file tail [info script]]
puts [list [info level] [info frame] [where]]
puts [apply {{} {if 1 {info level 0}}}]
namespace eval here {puts [info level 0]}
foreach wrong {{info body} {info body nosuch} {info level 9} {info level 1 2} {info frame 99} {info frame x}} {
    catch $wrong message
    puts "$message $errorCode"
}
puts [lsort [chan names]]
puts [interp aliases]
puts [lsearch -all -inline -not [lsort [info globals]] tcl_*]

set other [interp create -safe]
$other eval [list proc copy {a b} [info body caller]]
puts <[$other eval {copy 1 2}]>

set limited [interp create]
catch {$limited eval {eval {eval {interp recursionlimit {} 2}}}} message
puts $message
