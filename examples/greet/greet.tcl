namespace eval greet {}

proc greet::hello {name} {
    if {$name eq ""} {
        error "no name"
    }
    return "Hello, $name"
}

proc greet::goodbye {name} {
    return "Goodbye, $name"
}
