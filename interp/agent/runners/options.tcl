# Gives tcltest the options of --args. It would read them from argv itself, but not once a script has called `configure`.

proc ::tcl::_test::GiveTcltestOptions {args} {
    if {![array exists ::tcltest::CustomMatch] || [info exists ::tcl::_test::hasGivenOptions]} return
    variable hasGivenOptions 1
    if {[InTest] || [Ask is-nested]} return
    foreach {option value} [Setting runners/options] {
        # The others are the suite's own.
        if {$option ni [::tcltest::Configure]} continue
        if {[Try {::tcltest::Configure $option $value} message]} {::tcltest::Warn "--args $option: $message"}
    }
}

::tcl::_test::On sourced ::tcl::_test::GiveTcltestOptions
