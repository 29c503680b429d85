# needs Itcl
# beyond traces
package require Itcl
itcl::class Counter {
    public variable step 1 {                   ;# calls ::Counter step 1
        puts "step $step"                      ;# hits 1
    }
    private variable count 0                   ;# hits 1
    constructor {} {                           ;# calls ::Counter constructor 1
        set count 10                           ;# hits 1
    }
    public method bump {} {                    ;# calls ::Counter bump 2
        incr count $step                       ;# hits 2
    }
    protected {
        method hidden {} {                     ;# calls ::Counter hidden 0
            return 1                           ;# hits 0
        }
    }
    method later {}
    proc shared {} {                           ;# calls ::Counter::shared 1
        return shared
    }
}
itcl::body Counter::later {} {                 ;# calls ::Counter later 1
    return $count                              ;# hits 1
}
Counter c                                      ;# hits 1
c configure -step 2
puts [list [c bump] [c bump] [c later] [Counter::shared]]
puts [c info body bump]
puts [c info function bump -body]
puts [c info variable step -config]
itcl::class Heir {
    inherit Counter
    constructor {} {
        Counter::constructor                   ;# hits 0
    } {}
}
