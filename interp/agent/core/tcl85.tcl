# Makes up for two things that Tcl 8.5 lacks. In later versions it changes nothing.

namespace eval ::tcl::_test::tcl85 {
    namespace path ::tcl::_test
    variable isNeeded [expr {![package vsatisfies [info tclversion] 8.6-]}]
    # Globs over the callbacks of the traces that imports are to have too.
    variable shared {}
}

# A call through an import does not set off the traces of the real command. So each new import gets copies of those
# whose callback matches the glob.
proc ::tcl::_test::tcl85::ShareWithImports {glob} {
    variable isNeeded
    variable shared
    if {!$isNeeded} return
    if {![llength $shared]} {trace add execution ::namespace leave ::tcl::_test::tcl85::NamespaceCalled}
    lappend shared $glob
}

proc ::tcl::_test::tcl85::NamespaceCalled {words code result op} {
    variable shared
    if {![string match im* [lindex $words 1]] || [llength $words] < 3} {return $result}
    set home [uplevel 1 {::namespace current}]
    foreach name [uplevel 1 {::namespace import}] {
        set import [string trimright $home :]::$name
        set own [trace info execution $import]
        foreach one [lreverse [trace info execution [namespace origin $import]]] {
            foreach glob $shared {
                if {[string match $glob [lindex $one 1]] && $one ni $own} {trace add execution $import {*}$one}
            }
        }
    }
    return $result
}

# `namespace` is no ensemble yet. These are those of its subcommands that the agent calls directly.
if {$::tcl::_test::tcl85::isNeeded && [namespace which ::tcl::namespace::current] eq ""} {
    namespace eval ::tcl::namespace {}
    apply {{} {
        foreach name {children current exists qualifiers tail unknown which} {
            proc ::tcl::namespace::$name args "::uplevel 1 \[::linsert \$args 0 ::namespace $name\]"
        }
    }}
}
