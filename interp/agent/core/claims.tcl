# Keeps test files that run at once from making, or removing, the same file.
#
# A test may open by relative name what it made, so the file must stay in the working folder. The second
# test file to want a name waits until the first has ended.

proc ::tcl::_test::WatchClaims {} {
    foreach name {makeFile makeDirectory removeFile removeDirectory} {
        if {[namespace which ::tcltest::$name] eq ""} continue
        trace add execution ::tcltest::$name enter [list ::tcl::_test::Claim [expr {$name eq "makeFile" ? 2 : 1}]]
    }
}

proc ::tcl::_test::Claim {nameAt command op} {
    variable claimed
    if {[llength $command] <= $nameAt} return
    lassign [lrange $command $nameAt end] name folder
    if {[llength $command] == $nameAt + 1} {set folder [::tcltest::temporaryDirectory]}
    if {[Try {file normalize [file join $folder $name]} path] || [info exists claimed($path)]} return
    set claimed($path) 1
    while {![Ask claim $path]} {after 20}
}
