# needs snit
# beyond traces
package require snit
snit::type dog {
    option -name Rex                           ;# hits 1
    typeconstructor {                          ;# calls ::dog typeconstructor 1
        puts ready                             ;# hits 1
    }
    constructor {args} {                       ;# calls ::dog constructor 1
        $self configurelist $args              ;# hits 1
    }
    method bark {} {                           ;# calls ::dog bark 2
        if {[loud]} {                          ;# hits 2, arms 2 0
            return WOOF                        ;# hits 2
        }
    }
    proc loud {} {                             ;# calls ::dog::loud 2
        return 1
    }
    typemethod breeds {} {                     ;# calls ::dog breeds 0
        return many                            ;# hits 0
    }
}
snit::method dog sit {} {                      ;# calls ::dog sit 1
    return $options(-name)                     ;# hits 1
}
dog spot -name Spot                            ;# hits 1
puts [list [spot bark] [spot bark] [spot sit]]
puts [spot info body bark]
