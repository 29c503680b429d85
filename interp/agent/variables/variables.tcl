# Counts the use of global and namespace variables, by a trace on each. variables/find.tcl finds them.
#
# A trace keeps a variable that has no value in its namespace's table. `info` does not list such a vacancy, but
# `namespace which` finds it, `upvar` will not make a link of it, and Tcl 8 takes it for the global variable of that
# name in a `namespace eval`. So a vacancy is given up before any of these can meet it.

::tcl::_test::Load core/tcl85

namespace eval ::tcl::_test::variables {
    namespace path ::tcl::_test
    # Accesses since they were last sent, by a variable's number and the operation.
    variable counts
    # The number of each name, and the reverse.
    variable numbers
    variable names {}
    # The names that have our traces now.
    variable watching
    # The names that the runner has yet to hear of, by the file that was loading when each was found.
    variable made {}
    variable sourced {}
    # The watched variables that may have no value, by their namespace.
    variable vacancies {}
    # The variables that have been unset, and those of them that have no traces now.
    variable ended
    variable abandoned {}
    # What `info vars` gave for each namespace when it was last searched.
    variable listings
    # The execution traces that have been added, and whether all traces have been taken off for good.
    variable hooks
    variable isRetired 0
    variable isTcl8 [expr {![package vsatisfies [info tclversion] 9-]}]
    # What belongs to Tcl, Tk, tcltest or an object system.
    variable foreign {^::(?:(?:tcl|tcltest|testkit|oo|itcl|tk|ttk|pkg|auto_mkindex_parser)::|(?:env|error(?:Info|Code)|arg(?:c|v|v0)|unknown_pending|auto_(?:path|index|oldpath|execs|noexec|noload)|tcl_(?:library|version|patchLevel|pkgPath|platform|interactive|rcFileName|precision|wordchars|nonwordchars)|tclDefaultLibrary|tk_(?:library|version|patchLevel|strictMotif))$)}
}

proc ::tcl::_test::variables::Used {number name element op} {
    variable counts
    incr counts($number,$op)
    if {$::tcl::_test::eager} Send
}

# Counts what no trace reports, for a name as the caller's caller sees it.
proc ::tcl::_test::variables::Note {name op} {
    set number [NumberIn [Traces [expr {[RealLevel] - 2}] $name]]
    if {$number ne ""} {Used $number $name {} $op}
}

# Tcl 8 does not tell an array's traces of an access through a link to one of its elements.
proc ::tcl::_test::variables::ElementUsed {number name element op} {
    if {$element eq "" || [NumberIn [Traces [expr {[RealLevel] - 1}] $name]] eq ""} {
        Used $number $name $element $op
    }
}

# Unsetting a variable takes its traces with it.
proc ::tcl::_test::variables::Unset {number name element op} {
    variable names
    variable ended
    Used $number $name $element $op
    set real [lindex $names $number]
    if {$element ne "" || [NumberIn [Traces 0 $real]] ne ""} return
    set ended($real) {}
    Forget $real
    if {![IsInNamespace [expr {[RealLevel] - 1}]]} {WatchVacant $real}
}

# Whether a level is that of a `namespace eval`, or the like.
proc ::tcl::_test::variables::IsInNamespace {level} {
    expr {$level > 0 && [lindex [RealLevel $level] 0] in {namespace ::namespace ::tcl::namespace::eval ::tcl::namespace::inscope}}
}

proc ::tcl::_test::variables::IsBelowNamespace {level} {
    while {$level > 0 && ![IsInNamespace $level]} {incr level -1}
    expr {$level > 0}
}

proc ::tcl::_test::variables::NumberIn {traces} {
    lindex [lsearch -inline -index 1 $traces {::tcl::_test::variables::Used *}] 1 1
}

# Only Tcl knows whether a name is a link to a watched variable.
proc ::tcl::_test::variables::IsWatched {real} {
    variable watching
    expr {[info exists watching($real)] || [NumberIn [Traces 0 $real]] ne ""}
}

# Unlike `info exists`, this sets off none of the program's traces.
proc ::tcl::_test::variables::IsListed {real} {
    set pattern [::tcl::namespace::qualifiers $real]::[string map {* \\* ? \\? [ \\[ \\ \\\\} [::tcl::namespace::tail $real]]
    llength [info vars $pattern]
}

# The file that is being sourced, or that just has been.
proc ::tcl::_test::variables::Loading {} {
    variable sourced
    variable paths
    if {[set script $sourced] eq ""} {set script [info script]}
    if {![info exists paths($script)]} {set paths($script) [expr {$script eq "" ? "" : [file normalize $script]}]}
    return $paths($script)
}

# False if the variable's namespace does not exist.
proc ::tcl::_test::variables::Watch {real} {
    variable numbers
    variable names
    variable watching
    variable abandoned
    variable made
    variable isRetired
    dict unset abandoned $real
    if {$isRetired || ![::tcl::namespace::exists [::tcl::namespace::qualifiers $real]::]} {return 0}
    if {![info exists numbers($real)]} {
        set numbers($real) [llength $names]
        lappend names $real
        dict lappend made [Loading] $real
    }
    trace add variable $real {read write array} [list ::tcl::_test::variables::Used $numbers($real)]
    trace add variable $real unset [list ::tcl::_test::variables::Unset $numbers($real)]
    set watching($real) {}
    return 1
}

proc ::tcl::_test::variables::WatchVacant {real} {
    variable vacancies
    variable isTcl8
    if {![Watch $real]} {return 0}
    if {!$isTcl8} {return 1}
    set home [::tcl::namespace::qualifiers $real]
    dict set vacancies $home $real {}
    # A `namespace eval` that is already running could meet it, so its assignments have to be heard.
    if {$home eq "" && [IsBelowNamespace [RealLevel]]} Listen
    return 1
}

# For a variable that got its value unseen: by one write at least, and it may have been read.
proc ::tcl::_test::variables::WatchLate {real} {
    variable numbers
    if {![Watch $real]} return
    Used $numbers($real) $real {} write
    Used $numbers($real) $real {} late
}

proc ::tcl::_test::variables::Release {real} {
    variable numbers
    trace remove variable $real {read write array} [list ::tcl::_test::variables::Used $numbers($real)]
    trace remove variable $real unset [list ::tcl::_test::variables::Unset $numbers($real)]
    Forget $real
}

proc ::tcl::_test::variables::Forget {real} {
    variable watching
    variable listings
    variable ended
    variable abandoned
    unset -nocomplain watching($real) listings([::tcl::namespace::qualifiers $real])
    if {[info exists ended($real)]} {dict set abandoned $real {}}
}

# Gives up those of these names that only our traces keep. One that a running proc has a link to stays.
proc ::tcl::_test::variables::Vacate {reals} {
    variable watching
    variable vacancies
    foreach real $reals {
        if {![info exists watching($real)] || [IsListed $real]} continue
        Release $real
        if {[Which 0 $real] ne "" && [Watch $real]} {dict set vacancies [::tcl::namespace::qualifiers $real] $real {}}
    }
}

# The same for all the vacancies of a namespace, named without its last colons.
proc ::tcl::_test::variables::VacateAll {home} {
    variable vacancies
    if {![dict exists $vacancies $home]} return
    set reals [dict keys [dict get $vacancies $home]]
    dict unset vacancies $home
    Vacate $reals
}

# Assignments have gone unheard, so a variable with no traces may have been made, used and unset again.
proc ::tcl::_test::variables::DoubtAbandoned {} {
    variable abandoned
    variable numbers
    foreach real [dict keys $abandoned] {Used $numbers($real) $real {} late}
    set abandoned {}
}

proc ::tcl::_test::variables::Send {} {
    variable counts
    variable names
    variable made
    dict for {path found} $made {Emit variables-made $path {*}$found}
    set made {}
    set fields {}
    foreach {key count} [array get counts] {
        lassign [split $key ,] number op
        lappend fields [lindex $names $number] $op $count
    }
    unset -nocomplain counts
    if {[llength $fields]} {Emit variables {*}$fields}
}

::tcl::_test::Load variables/hide
::tcl::_test::Load variables/find
