# needs TclOO
# beyond traces
oo::class create Model {superclass oo::class}
oo::class create Table {
    superclass Model
    constructor {key script} {
        next $script
    }
}
oo::class create Lazy {
    superclass oo::class
    constructor {script} {
        interp alias {} [self namespace]::method {} oo::define [self] method
        my eval $script
    }
}
Lazy create Idle {
    method rest {} {                           ;# calls ::Idle rest 0
        return                                 ;# hits 0
    }
}
oo::class create Quoter {
    constructor {script} {puts [string length $script]}
}
proc ::oo::define::getter {name body} {
    uplevel 1 [list method $name {} $body]
}
Model create Account {
    method open {} {                           ;# calls ::Account open 1
        return opened                          ;# hits 1
    }
    getter balance {                           ;# calls ::Account balance 1
        return 0                               ;# hits 1
    }
}
Table create Orders id {
    method count {} {                          ;# calls ::Orders count 0
        return 0                               ;# hits 0
    }
    method each {body} {uplevel 1 $body}
    method show {} {
        my each {
            puts shown                         ;# hits 1
        }
    }
}
Quoter create text {
    method none {} {}                          ;# hits -
}
puts [[Account new] open][[Account new] balance]
[Orders new] show

oo::class create Base {
    constructor {} {puts built}
    destructor {puts gone}
}
oo::class create Heir {
    superclass Base
    constructor {} {}
    destructor {}
}
[Heir new] destroy
