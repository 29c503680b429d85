# The agent: records what happens in the user's interpreter, and leaves the thinking to the runner.
# It needs only core Tcl 8.5 to run tests.
#
# Tcl compiles all of a proc at its first call, and that is most of what the agent costs a short process. So in a proc
# that every process calls, what is seldom needed stands in another.
#
# A measurement is a module: a folder beside this one, in namespace ::tcl::_test::NAME, loaded into every
# interpreter of a job that has a setting for it. With `namespace path ::tcl::_test`, a module has:
#
#   Setting NAME ?KEY ...?   its Recorder's `setting`
#   Emit TYPE ?FIELD ...?    sends an event; interp/protocol/ lists them, and the questions
#   Ask TYPE ?FIELD ...?     waits for its Recorder's `answer`
#   On HOOK COMMAND          runs a command at one of the moments below
#   Try SCRIPT ?VARIABLE?    catch, leaving errorInfo and errorCode as they were
#   Original TEXT            a script, or an error's stack, without the counters
#   RealFrame, RealLevel     `info frame` and `info level`, past the disguise of disguise.tcl
#   Locate FRAME             the file and line that a RealFrame stands for, or nothing
#   Load FOLDER/NAME         loads another file of the agent, once. FOLDER alone means FOLDER/FOLDER
#   $::tcl::_test::eager     true in a thread. No hook runs when a thread ends, so record there with Flush
#
# and private copies of open, puts, file and others, which a test's stubs do not reach.
#
#   ready                  the host's commands exist, and --setup is next (the test file's interpreter only)
#   start                  the test file is next (the test file's interpreter only)
#   end                    the test file has run to its last line (under launch.tcl only)
#   process                the script of any other process is next
#   setup                  the same, once every module has heard `process`
#   source PATH NOTES      a measured file is about to run; NOTES maps modules to what `describe` gave
#   sourced PATH           any file has been sourced, with or without an error
#   test-start, test-end   around each test that tcltest counts
#   exit                   `exit` has been called; a flush follows
#   adopted                this interpreter has turned out to be a child of another
#   flush                  send what has been recorded: around each test, and when the interpreter ends

namespace eval ::tcl::_test {
    variable hooks {}
    variable loaded {}
    variable interp main
    variable eager 0
    # Tcl 8 reads a file in a tenth of the time when it need not decode it.
    variable asciiEncoding [expr {[info tclversion] in {8.5 8.6} && ![interp issafe] ? "identity" : "utf-8"}]
}

# The steps that import commands. An import follows its command through a rename, so it still means the real one after
# a test's stub.
proc ::tcl::_test::Borrow {home names} {
    set exported [namespace eval $home [list namespace export]]
    foreach name $names {lappend patterns ${home}::$name}
    list [list namespace eval $home [list namespace export {*}$names]] \
        [list namespace import {*}$patterns] \
        [list namespace eval $home [list namespace export -clear {*}$exported]]
}

# Each step makes Tcl compile again whatever runs next, so all are worked out before any is taken.
proc ::tcl::_test::BorrowCommands {} {
    set steps {}
    # Instrumented procs count with these. An import is compiled as its original is.
    foreach {home name short} {:: incr _i ::tcl::dict incr _h ::tcl::namespace upvar _u} {
        if {[namespace which ${home}::$name] ne ""} {lappend steps {*}[Borrow $home $name] [list rename $name ::tcl::$short]}
    }
    lappend steps {*}[Borrow :: {
        after append catch encoding exit expr fconfigure file for foreach if incr interp lappend lindex list
        llength open pid proc rename return set source switch trace unset uplevel upvar variable while
    }]
    # A plain `proc puts` would take an import of ::puts with it.
    foreach name {close puts read} {
        lappend steps {*}[Borrow [expr {[namespace which ::tcl::chan::$name] eq "" ? "::" : "::tcl::chan"}] $name]
    }
    lappend steps {*}[Borrow ::tcl::info {frame level vars}] {rename vars RealVars} {rename frame RealFrame} {rename level RealLevel}
    # In Tcl 8.5 the first call of ::clock defines procs, which the program could miss or count.
    namespace ensemble create -command ::tcl::_test::clock -map {
        microseconds ::tcl::clock::microseconds milliseconds ::tcl::clock::milliseconds
    }
    # An import would otherwise read every tclIndex.
    if {[llength [info commands ::auto_import]]} {
        set steps [list {rename ::auto_import ::_tcl_test_auto_import} {*}$steps {rename ::_tcl_test_auto_import ::auto_import}]
    }
    foreach step $steps {{*}$step}
}

proc ::tcl::_test::Setting {args} {
    variable job
    dict get $job modules {*}$args
}

proc ::tcl::_test::On {hook command} {
    variable hooks
    dict lappend hooks $hook $command
    return
}

# For a command that has nothing to do in most interpreters, and is added each time that it gets some work.
proc ::tcl::_test::EnsureOn {hook command} {
    variable hooks
    if {![dict exists $hooks $hook] || $command ni [dict get $hooks $hook]} {On $hook $command}
}

# A fault in a module must not become an error in the user's program, nor pass unseen.
proc ::tcl::_test::Fire {hook args} {
    variable hooks
    if {![dict exists $hooks $hook]} return
    foreach command [dict get $hooks $hook] {
        if {[catch {{*}$command {*}$args} message] == 1} {Emit fault "$command: $message"}
    }
}

proc ::tcl::_test::Try {script {resultVariable {}}} {
    set saved {}
    foreach name {::errorInfo ::errorCode} {
        if {[info exists $name]} {lappend saved $name [set $name]}
    }
    set code [catch {uplevel 1 $script} result]
    if {$code == 1} {
        unset -nocomplain {*}[dict keys [dict remove {::errorInfo {} ::errorCode {}} {*}[dict keys $saved]]]
        foreach {name value} $saved {set $name $value}
    }
    if {$resultVariable ne ""} {uplevel 1 [list ::set $resultVariable $result]}
    return $code
}

proc ::tcl::_test::Load {name} {
    variable job
    variable loaded
    if {$name in $loaded} return
    variable asciiEncoding
    lappend loaded $name
    if {[string first / $name] < 0} {set name $name/$name}
    # The program's own `proc`, and its traces on Tcl's, must not see these definitions, nor run in the midst of them.
    if {[llength [set traces [trace info execution [namespace origin proc]]]]} {set traces [TakeTraces [namespace origin proc] 0]}
    uplevel #0 [list ::namespace eval ::tcl::_test [list source -encoding $asciiEncoding [dict get $job agent]/$name.tcl]]
    foreach trace $traces {trace add execution [namespace origin proc] {*}$trace}
}

# Takes off a command either our execution traces or all others, and returns them, oldest first.
proc ::tcl::_test::TakeTraces {command areOurs} {
    set traces {}
    foreach trace [trace info execution $command] {
        if {([string first ::tcl::_test:: $trace] >= 0) != $areOurs} continue
        trace remove execution $command {*}$trace
        set traces [linsert $traces 0 $trace]
    }
    return $traces
}

proc ::tcl::_test::IsOurs {path} {
    variable job
    expr {[string first [dict get $job agent]/ $path] == 0}
}

# Until counters are in use, text and frames are what they seem. disguise.tcl replaces these two.
proc ::tcl::_test::Original {text} {
    return $text
}

proc ::tcl::_test::RealPath {path} {
    return $path
}

proc ::tcl::_test::Locate {frame} {
    if {![dict exists $frame file] || [IsOurs [dict get $frame file]]} return
    list [RealPath [dict get $frame file]] [dict get $frame line]
}

# The file, line and first words of each command that is running now, outermost first.
proc ::tcl::_test::RunningCommands {} {
    set commands {}
    set depth [RealFrame]
    for {set at 1} {$at < $depth} {incr at} {
        set frame [RealFrame $at]
        if {![llength [set place [Locate $frame]]]} continue
        set words [string range [dict get $frame cmd] 0 86]
        # In a copy, they end before the first counter.
        if {[lindex $place 0] ne [dict get $frame file] && [set ours [string first ::tcl:: $words]] >= 0} {
            set words [string trimright [string range $words 0 $ours-1] "\{\["]
        }
        lappend commands {*}$place [string range $words 0 79]
    }
    return $commands
}

proc ::tcl::_test::Boot {} {
    variable job
    variable interp
    variable eager
    variable systemEncoding
    BorrowCommands
    foreach name {wire lifetime sourcing tcltest background children} {Load core/$name}
    if {$::tcl_platform(platform) eq "windows" && ![interp issafe]} {Load core/windows}

    set parent [ParentProcess]
    if {$parent eq [pid] || [info exists ::tcl::_test::isChild]} {
        set interp [clock microseconds]
        set eager 1
    } else {
        set ::env(TCL_TEST_PROCESS) [pid]
    }
    Identify
    # To rename or trace a command that Tcl compiles makes it compile every proc again. So that is done first.
    set isMain [expr {$interp eq "main"}]
    set isProcess [expr {$isMain && ($parent ne "" || [dict get $job launch] eq "none")}]
    if {$isMain && ![interp issafe]} WatchChannels
    if {$isMain && [dict exists $job modules coverage/counters]} {Load sources/disguise}
    if {$isProcess && [dict size [Setting]]} {Load core/waiting}
    Emit hello $parent [info patchlevel] $systemEncoding

    if {[llength [dict get $job lib]]} {Load core/libraries}
    apply {{dir} {::source $dir/pkgIndex.tcl}} [file dirname [dict get $job agent]]/testkit
    WatchLifetime
    WatchSourcing
    WatchBackground
    WatchChildProcesses
    foreach name [dict keys [dict get $job modules]] {Load $name}
    if {!$isMain} return

    if {$parent eq "" && [dict get $job launch] eq "direct"} {
        Prepare
        if {[dict exists $job modules sources measuresTests]} {Fire script}
    } elseif {$isProcess} {
        if {[llength [dict get $job setup]] && [Ask is-test-file]} Prepare
        Fire process
        Fire setup
        # sources.tcl may run the script from here and never return, so it goes last.
        if {!$::tcl::_test::isLate} {Fire script}
    }
}

# The nearest process that has an agent already, which may be this one.
proc ::tcl::_test::ParentProcess {} {
    variable folder
    if {[interp issafe]} return
    # A test may take the variable out of env, so each process leaves a file too.
    set mark $folder/process-[pid]
    if {[file exists $mark]} {return [pid]}
    Try {close [open $mark w]}
    On exit [list ::tcl::_test::Try [list ::tcl::_test::file delete $mark]]
    if {[info exists ::env(TCL_TEST_PROCESS)]} {return $::env(TCL_TEST_PROCESS)}
}

# All that comes between the host's start and the test file.
proc ::tcl::_test::Prepare {} {
    variable job
    Fire ready
    foreach path [dict get $job setup] {
        RunScript $path
    }
    Fire start
}

# Sources a file at global level. After an error it ends the process, as tclsh does with its script.
proc ::tcl::_test::RunScript {args} {
    set command [list [namespace origin source] {*}$args]
    if {[set code [catch {uplevel #0 $command} message]]} {ScriptFailed $command $code $message}
}

proc ::tcl::_test::ScriptFailed {command code message} {
    if {$code == 1} {
        set stack $::errorInfo
    } elseif {$code in {3 4}} {
        set stack [set message "invoked \"[dict get {3 break 4 continue} $code]\" outside of a loop"]
    } else {
        set stack [set message "command returned bad code: $code"]
    }
    set ours [string last "\"[string range $command 0 40]" $stack]
    if {$ours > 0} {regsub {\n[^\n]*\n$} [string range $stack 0 $ours-1] {} stack}
    Emit error $message $stack
    Try {puts stderr $stack}
    exit 1
}
