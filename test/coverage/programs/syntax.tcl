# A comment that goes on \
puts "is not a statement"                      ;# hits -
proc continued {a} {
    list $a \
        b \
        c                                      ;# hits -
    if {$a} \
        {set r "\}"} \
    else \
        {set r {\{}}
    set {odd name} [list "a;b" {#c}]; return ${odd name} ;# hits 1 1
}
puts [continued 1]                             ;# hits 1
{*}{puts expanded}                             ;# hits 1
set a(x\ y) 1; puts $a([list x] y)             ;# hits 1 1
puts [
    # A comment within brackets.
    if 1 {
        list inner                             ;# hits 1
    }
]
puts [expr {[catch {
    error x                                    ;# hits 1
}] + 1}]
