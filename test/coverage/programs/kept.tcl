# beyond traces
proc request {} {
    after cancel {incr ::redraws; incr ::total}
    after idle {incr ::redraws; incr ::total}  ;# hits 3 1 1
}
request; request; request
update
puts $redraws

set id [after 100000 {
    puts late                                  ;# hits 0
}]
puts [after info $id]
after cancel [lindex [after info $id] 0]
puts [llength [after info]]
catch {after info nosuch} message
puts "$message $errorCode"

after 0 [list apply {{value} {
    set ::done $value                          ;# hits 1
}} 1]
vwait done
after 0 [namespace code {
    set done 2                                 ;# hits 1
}]
vwait done

set file [open [info script]]
fileevent $file readable {
    set done 3                                 ;# hits 1
    fileevent $file readable {}                ;# hits 1
}
puts [fileevent $file readable][chan event $file readable]
vwait done
puts <[fileevent $file readable]>
close $file
