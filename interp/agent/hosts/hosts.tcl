# Follows what a host does differently from tclsh. Each difference has a file, loaded only where it applies.

namespace eval ::tcl::_test::hosts {
    namespace path ::tcl::_test
    # This interpreter runs a test file, or a script that the launcher was given.
    variable isPrepared 0
    variable isSetupDue 0
    variable isScriptNamed 0
}

proc ::tcl::_test::hosts::Survey {args} {
    variable isPrepared
    if {[package provide Expect] ne ""} {Load hosts/expect}
    if {[package provide Tk] ne "" && $isPrepared && [dict get $::tcl::_test::job launch] ne "none"} {Load hosts/tk}
}

proc ::tcl::_test::hosts::Ready {} {
    variable isPrepared 1
    Survey
    if {[namespace which ::yosys] ne ""} {Load hosts/yosys}
    if {[info exists ::sta::sdc_line]} {Load hosts/opensta}
    if {[namespace origin ::source] ne [namespace origin source]} {Load hosts/source}
    if {[dict get $::tcl::_test::job launch] ne "none" && [namespace which ::exit] ne ""} {
        trace add execution ::exit leave ::tcl::_test::hosts::ExitReturned
    }
}

# OpenSTA's `exit` returns, and its status is lost. A test file that ends with `exit 1` would pass.
proc ::tcl::_test::hosts::ExitReturned {call code result op} {
    set status [lindex [linsert $call end 0] 1]
    if {$code == 0 && [string is integer -strict $status]} {interp invokehidden [interp create -safe] exit $status}
}

# What sources.tcl would do with a file. It is empty when the file is not to be measured.
proc ::tcl::_test::hosts::PlanFor {path} {
    if {![dict exists [Setting] sources] || [string match *pkgIndex.tcl $path]} return
    sources::Plan $path [sources::DefaultEncoding] ::
}

proc ::tcl::_test::hosts::Unmeasured {path where} {
    if {[dict exists [set plan [PlanFor $path]] id]} {Emit unmeasured [dict get $plan path] $where}
}

# The rest is for a host that was started without the launcher, and so gives no sign when it is ready.
proc ::tcl::_test::hosts::Starting {} {
    upvar #0 ::tcl::_test::job job
    variable isSetupDue [expr {[dict get $job launch] eq "none" && $::tcl::_test::isFirst && ![dict exists $job script]}]
    if {$::tcl::_test::isLate} {return [CameLate]}
    if {![info exists ::argv0]} {return [AwaitScript]}
    if {[string match -nocase wish* [file tail [info nameofexecutable]]]} {RanByItself wish}
}

proc ::tcl::_test::hosts::AwaitScript {} {
    trace add variable ::argv0 write ::tcl::_test::hosts::ScriptNamed
    trace add command ::source rename ::tcl::_test::hosts::AwaitOwnSource
    On source ::tcl::_test::hosts::Sourcing
    if {![dict exists $::tcl::_test::job script]} YosysScript
}

# `cover --setup`, for a script that the launcher does not run. In a host it waits for the host's own commands.
proc ::tcl::_test::hosts::RunSetup {} {
    variable isSetupDue
    if {!$isSetupDue} return
    set isSetupDue 0
    foreach path [dict get $::tcl::_test::job setup] {RunScript $path}
}

proc ::tcl::_test::hosts::ScriptIsNext {} {
    if {[info exists ::argv0] || $::tcl::_test::isLate} RunSetup
}

# The program is running already, and what it has done so far is lost. The launcher comes before the program.
proc ::tcl::_test::hosts::CameLate {} {
    if {$::tcl::_test::isFirst && [dict exists $::tcl::_test::job script]} return
    set script {}
    if {[info exists ::argv0] && [file isfile $::argv0]} {
        set script [file normalize $::argv0]
        Unmeasured $script "it ran with a TCL_LIBRARY of its own"
    }
    Emit came-late $script
}

# Yosys reads the script of -c in C. Its command line is all that tells of it.
proc ::tcl::_test::hosts::YosysScript {} {
    if {[Try {split [ReadFile /proc/self/cmdline -encoding $::tcl::_test::systemEncoding] \0} words]} return
    if {![string match yosys* [file tail [lindex $words 0]]] || [set at [lsearch -exact $words -c]] < 0} return
    Unmeasured [lindex $words $at+1] "another program started Yosys on it. Put `tcl-test cover --` right before `yosys`"
    variable isScriptNamed 1
    # Nothing will mark its end, and from the first measured file on, yosys.tcl sends each count as it is made.
    if {$::tcl::_test::isFirst} {Flush exit {} 0 0}
}

proc ::tcl::_test::hosts::RanByItself {host} {
    Unmeasured $::argv0 "$host ran it as its script. Measure it with `tcl-test cover -- $host FILE` or testkit::load"
}

proc ::tcl::_test::hosts::ScriptNamed {args} {
    trace remove variable ::argv0 write ::tcl::_test::hosts::ScriptNamed
    if {[package provide Expect] eq ""} return
    Survey
    RanByItself expect
}

proc ::tcl::_test::hosts::Sourcing {path notes} {
    if {[namespace which ::yosys] ne ""} {Load hosts/yosys}
}

proc ::tcl::_test::hosts::AwaitOwnSource {args} {
    trace remove command [namespace origin source] rename ::tcl::_test::hosts::AwaitOwnSource
    # A program that wraps `source` is no host.
    if {[info script] ne ""} return
    foreach definer {::proc ::tcl::namespace::import} {
        trace add execution $definer leave ::tcl::_test::hosts::Defined
    }
}

proc ::tcl::_test::hosts::Defined {args} {
    if {[namespace which ::source] eq ""} return
    foreach definer {::proc ::tcl::namespace::import} {
        trace remove execution $definer leave ::tcl::_test::hosts::Defined
    }
    Load hosts/source
}

namespace eval ::tcl::_test::hosts {
    On ready ::tcl::_test::hosts::Ready
    On process ::tcl::_test::hosts::Starting
    On setup ::tcl::_test::hosts::ScriptIsNext
    # tclsh becomes a host by `package require Tk` or Expect.
    trace add execution ::load leave ::tcl::_test::hosts::Survey
}
