namespace eval outer {                         ;# hits 1
    variable count 0                           ;# hits 1
    namespace eval inner {
        proc deep {} {}                        ;# calls ::outer::inner::deep 1
    }
    proc ::top {} {                            ;# calls ::top 1
        proc made {} {return made}             ;# calls ::made 0
    }
    proc inner::other {} {                     ;# calls ::outer::inner::other 1
        # Only a comment.
    }
}
puts <[outer::inner::deep][outer::inner::other][top]>

puts [apply {{x} {                             ;# calls (lambda) 1
    incr x                                     ;# hits 1
    return $x                                  ;# hits 1
} outer} 1]

proc sets {} {
    uplevel 1 {
        set there 1                            ;# hits 1
    }
    eval {
        set here 1                             ;# hits 1
    }
    uplevel #0 {set global 1}                  ;# hits 1 1
    lsort [info vars]
}
puts [sets]

proc twice {} {return first}                   ;# calls ::twice 1
twice
proc twice {} {return second}                  ;# calls ::twice 2
twice; puts [twice]
