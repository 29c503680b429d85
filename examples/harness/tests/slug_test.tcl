# A harness of its own: it prints a line for each check, and exits with 0 whatever they came to. One check fails.
source slug.tcl

proc check {name actual expected} {
    if {$actual eq $expected} {
        puts "ok: $name"
    } else {
        puts "got $actual, wanted $expected"
        puts "FAILED: $name"
    }
}

check "two words" [slug "Hello World"] hello-world
check "three words" [slug "One Two Three"] one-two-three
