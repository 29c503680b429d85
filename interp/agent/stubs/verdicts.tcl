# The undefined commands that --stub-unknown must not turn into nothing, because a verdict would go with them.

namespace eval ::tcl::_test::stubs {
    # Test libraries, error handlers, and the parts of later Tcl that hold or raise errors.
    variable reserved {^(?:(?:tcltest|testkit)::.*|cleanupTests|runAllTests|bgerror|tkerror|try|throw|lmap|tailcall|coroutine|oo::.*)$}
    # A check, by a word anywhere in its name, as in `do_test`, `assertEqual` or `tap::not_ok`.
    variable checkWord {(?:^|_)(?:assert[a-z]*|should|must|fail|failed|failure|xfail|xpass|unresolved|die|fatal|panic)(?:_|$)}
    # A check, by its whole name or how that ends. `check_timing` and `create_test_protocol` are vendors' commands.
    variable checkName {^(?:(?:.*_)?(?:tests?|test_?(?:case|suite)|ok)|pass|passed|check|verify|ensure|expect|require|is|isnt|is_deeply|like|unlike|eq|equals?|describe|it|(?:check|verify|expect|ensure|require|test)_(?:eq|ne|equals?|not|true|false|that|match(?:es)?|same|results?|values?|errors?|throws|output)(?:_.*)?|(?:.*_)?(?:raise|throw)(?:_.*)?|(?:[a-z]+_)?error|p?error|finish_test)$}
    # Vendors' commands that only get, set or report something named like a check.
    variable accessor {^(?:get|set|report|all|remove|reset|write|read|create)_}
}

proc ::tcl::_test::stubs::IsCheckName {name} {
    variable checkWord
    variable checkName
    variable accessor
    set words [string tolower [regsub -all {([a-z0-9])([A-Z])} [namespace tail $name] {\1_\2}]]
    set words [string map {- _ . _ ! {} ? {}} $words]
    expr {![regexp $accessor $words] && ([regexp $checkWord $words] || [regexp $checkName $words])}
}

# Whether a call is a test or a check, or holds a script with one in it, which a stub would never run.
proc ::tcl::_test::stubs::CarriesVerdict {name words} {
    variable reserved
    if {[regexp $reserved $name] || [IsCheckName $name]} {return 1}
    if {"-body" in $words && ("-result" in $words || "-returnCodes" in $words || "-output" in $words)} {return 1}
    foreach word $words {
        foreach {- command} [regexp -all -inline {(?:^|[\n;\[\{])\s*([A-Za-z:][\w:.-]*)[ \t]+[^\s]} $word] {
            # A word of one line may be a message or a list of names, so it needs more than a likely name.
            if {![regexp {[\n$\[]} $word] && ![regexp {^assert|^fail$} $command]} continue
            # A callback's `error` or `throw` is for when things go wrong, which no stub makes them do.
            if {![regexp {error$|throw|^(?:is|it)$} $command] && [IsCheckName $command]} {return 1}
        }
    }
    return 0
}

# What to run for a tool's command that ends the script, fails it, prints its result or runs more of it. Or nothing.
proc ::tcl::_test::stubs::Imitation {name words} {
    if {[set status [ExitStatus $name $words]] ne ""} {return [list ::exit $status]}
    if {[set message [ErrorMessage $name $words]] ne ""} {return [list ::error $message]}
    if {$name eq "echo" && ">" ni $words && ">>" ni $words} {return [list ::puts [join $words]]}
    if {$name eq "do" && [file isfile [lindex $words 0]]} {return [list ::tcl::_test::stubs::Do {*}$words]}
}

# ModelSim's `do` sources a file, with its arguments in $1, $2 and so on, and their number in $argc.
proc ::tcl::_test::stubs::Do {path args} {
    set given [list argc [llength $args]]
    foreach value $args {lappend given [incr position] $value}
    set saved {}
    foreach {name value} $given {
        if {[info exists ::$name]} {lappend saved $name [set ::$name]}
        set ::$name $value
    }
    catch {uplevel #0 [list source $path]} result options
    foreach name [dict keys $given] {unset -nocomplain ::$name}
    foreach {name value} $saved {set ::$name $value}
    return -options $options $result
}

# The status with which a tool's command would end the script, or nothing.
proc ::tcl::_test::stubs::ExitStatus {name words} {
    if {$name ni {quit quit! qexit abort exit!}} return
    # ModelSim's `quit -sim` ends only the simulation.
    if {"-sim" in $words} return
    if {[set at [lsearch -exact $words -code]] >= 0} {
        set status [lindex $words $at+1]
        return [expr {[string is integer -strict $status] ? $status : 1}]
    }
    foreach word $words {
        if {[string is integer -strict $word]} {return $word}
    }
    expr {$name eq "abort" || "-error" in $words}
}

# The text of a message that a tool would count as an error, or nothing. Vivado raises these, and Quartus fails on them.
proc ::tcl::_test::stubs::ErrorMessage {name words} {
    set severity [switch -- [namespace tail $name] {
        send_msg_id {lindex $words 1}
        send_gid_msg {lindex $words [lsearch -exact $words -severity]+1}
        post_message {if {"-type" in $words} {lindex $words [lsearch -exact $words -type]+1}}
        send_message {lindex $words 0}
    }]
    if {[string equal -nocase $severity error]} {return "ERROR: [lindex $words end]"}
}
