# needs TclOO
oo::class create Stack {
    variable items                             ;# hits 1
    constructor {} {                           ;# calls ::Stack constructor 1
        set items {}                           ;# hits 1
    }
    destructor {                               ;# calls ::Stack destructor 1
        puts gone                              ;# hits 1
    }
    method push {item} {                       ;# calls ::Stack push 2
        lappend items $item                    ;# hits 2
    }
    method pop {} {                            ;# calls ::Stack pop 0
        lindex $items end                      ;# hits 0
    }
    self method make {} {                      ;# calls ::Stack make 1
        my new                                 ;# hits 1
    }
}
oo::define Stack method size {} {              ;# calls ::Stack size 1
    llength $items                             ;# hits 1
}
oo::define Stack {
    method top {} {                            ;# calls ::Stack top 0
        return none                            ;# hits 0
    }
}
set stack [Stack make]
$stack push 1; $stack push 2
puts [$stack size]
puts [info class definition Stack push]
puts [info class constructor Stack][info class destructor Stack]
$stack destroy
