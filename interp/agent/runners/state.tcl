# Tells what a test file has changed in its interpreter: by its first test, and by its end. Under a runner
# that sources every file into one interpreter, the next file would find those changes.

namespace eval ::tcl::_test::state {
    namespace path ::tcl::_test
    # What the file found, or nothing between files.
    variable found {}
    variable hasTested 0
    # Tcl's and Tk's own bookkeeping, and objects, whose namespaces are numbered as they come.
    variable hidden {::tcl ::tcltest ::oo ::tk ::ttk ::pkg ::msgcat ::itcl ::nsf ::nx ::snit ::auto_mkindex_parser}
    variable unsteady {::errorInfo ::errorCode ::auto_index ::auto_execs ::auto_oldpath ::auto_path ::env ::tcl_platform}
}

if {[namespace which ::zlib] ne ""} {
    proc ::tcl::_test::state::Digest {text} {::zlib crc32 $text}
} else {
    proc ::tcl::_test::state::Digest {text} {
        return [string length $text]:[string range $text 0 39][string range $text end-39 end]
    }
}

proc ::tcl::_test::state::AddVariables {namespace into} {
    variable unsteady
    upvar 1 $into state
    foreach name [info vars ${namespace}::*] {
        # Reading a traced variable would run the program's code.
        if {$name in $unsteady || [llength [trace info variable $name]]} continue
        if {[array exists $name]} {
            set value {}
            foreach key [lsort [array names $name]] {
                if {![llength [trace info variable ${name}($key)]]} {lappend value $key [set ${name}($key)]}
            }
        } elseif {[info exists $name]} {
            set value [set $name]
        } else continue
        Try {Digest $value} digest
        dict set state "variable $name" =$digest
    }
}

proc ::tcl::_test::state::Snapshot {} {
    variable hidden
    set state [dict create "folder ." =[pwd]]
    set namespaces {{}}
    for {set at 0} {$at < [llength $namespaces]} {incr at} {
        set namespace [lindex $namespaces $at]
        foreach child [namespace children ${namespace}::] {
            if {$child ni $hidden} {lappend namespaces $child}
        }
        AddVariables $namespace state
        foreach name [info commands ${namespace}::*] {dict set state "command $name" =}
        foreach name [info procs ${namespace}::*] {
            if {![Try {Digest [::tcl::info::body $name]} digest]} {dict set state "command $name" =$digest}
        }
    }
    foreach {name value} [array get ::env] {dict set state "environment $name" =$value}
    # Read like this, they start none of the work that tcltest puts off until they are needed.
    foreach name [array names ::tcltest::testConstraints] {
        set value $::tcltest::testConstraints($name)
        if {[string is true -strict $value]} {dict set state "constraint $name" =}
    }
    if {[array exists ::tcltest::Option] && ![string match *ProcessCmdLineArgs* [trace info variable ::tcltest::Option]]} {
        foreach {option default} {-skip {} -match * -limitconstraints 0 -load {}} {
            if {$::tcltest::Option($option) ne $default} {dict set state "option $option" =$::tcltest::Option($option)}
        }
    }
    return $state
}

proc ::tcl::_test::state::Report {moment} {
    variable found
    if {![dict size $found] || [Try Snapshot now]} return
    set changes {}
    dict for {name digest} $now {
        set isNew [expr {![dict exists $found $name]}]
        if {$isNew || [dict get $found $name] ne $digest} {lappend changes $name $isNew $digest}
    }
    foreach name [dict keys $found] {
        if {![dict exists $now $name]} {lappend changes $name 0 {}}
    }
    Emit runner-state $moment {*}$changes
}

proc ::tcl::_test::state::FileStarting {} {
    variable found
    variable hasTested 0
    if {[Try Snapshot found]} {set found {}}
}

proc ::tcl::_test::state::TestStarting {} {
    variable hasTested
    if {[incr hasTested] == 1} {Report first-test}
}

proc ::tcl::_test::state::FileEnded {} {
    Report end
    variable found {}
}

namespace eval ::tcl::_test::state {
    On runner-file-start ::tcl::_test::state::FileStarting
    On test-start ::tcl::_test::state::TestStarting
    On runner-file-end ::tcl::_test::state::FileEnded
}
