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
puts [[Door new] open -wide][[Door new] shut]
