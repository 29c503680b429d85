# Chooses tests in the two ways that tcltest has no option for: by their line, and none at all, to list them.
# It stands in front of the proc in which tcltest decides whether to skip a test.

namespace eval ::tcl::_test::choosing {
    namespace path ::tcl::_test
    variable isInstalled 0
}

proc ::tcl::_test::choosing::Install {args} {
    variable isInstalled
    if {$isInstalled || [namespace which ::tcltest::Skipped] eq "" || [InTest] || [Ask is-nested]} return
    set isInstalled 1
    rename ::tcltest::Skipped ::tcltest::SkippedByItsOwnRules
    interp alias {} ::tcltest::Skipped {} ::tcl::_test::choosing::Skipped
}

# A test that is defined within the chosen lines, or by a command that holds them.
proc ::tcl::_test::choosing::IsChosen {name} {
    set setting [Setting core/choosing]
    if {![dict exists $setting file]} {return 1}
    dict with setting {}
    lassign [Whereabouts $name] definedIn definedAt
    if {$definedIn in $file && $definedAt in $starts} {return 1}
    foreach {path line -} [RunningCommands] {
        foreach {first last} $ranges {
            if {$path in $file && $first <= $line && $line <= $last} {return 1}
        }
    }
    return 0
}

proc ::tcl::_test::choosing::Skipped {name constraints} {
    set decide [list ::tcltest::SkippedByItsOwnRules $name $constraints]
    if {$::tcltest::testLevel > 1} {return [uplevel 1 $decide]}
    if {![IsChosen $name]} {
        set skipping [::tcltest::skip]
        ::tcltest::skip *
        uplevel 1 $decide
        ::tcltest::skip $skipping
        return 1
    }
    if {[uplevel 1 $decide]} {return 1}
    if {![Setting core/choosing listsOnly]} {return 0}
    # It counts as passed, in the way that `test` itself would count it.
    uplevel 1 {set setupFailure 0; incr ::tcltest::numTests(Passed)}
    return 1
}

::tcl::_test::On sourced ::tcl::_test::choosing::Install
