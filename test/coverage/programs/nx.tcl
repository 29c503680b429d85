# needs nx
# beyond traces
package require nx
nx::Class create Door {
    :public method open {-wide:switch} {       ;# calls ::Door open 1
        return $wide                           ;# hits 1
    }
    :public object method kinds {} {           ;# calls ::Door kinds 0
        return 2                               ;# hits 0
    }
}
Door public method shut {} {                   ;# calls ::Door shut 1
    return shut                                ;# hits 1
}
nx::Class create Gate -superclass Door
nx::Class create Hatch -superclass Door {
    :public method lift {} {                   ;# calls ::Hatch lift 0
        return up                              ;# hits 0
    }
    :method lift {} {}
}
puts [Hatch info methods]
nx::Object create latch -object-mixins {Gate}
puts [[Door new] open -wide][[Door new] shut]
